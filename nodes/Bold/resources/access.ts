import { explainAccess, listAccess } from '../access/holders/organization';
import { DEVICE_GROUPS } from '../api/deviceGroups';
import { DEVICES } from '../api/devices';
import { LIST_EVENTS } from '../api/events';
import { SHARES } from '../api/shares';
import { USER_GROUPS } from '../api/userGroups';
import { USERS } from '../api/users';
import { paging } from '../form/commonFields';
import { dateField } from '../form/dates';
import {
	type Field,
	filters,
	refusingEmptyExpression,
	notice,
	optional,
	options,
} from '../form/field';
import { deviceId, idFilters, person } from '../form/locators';
import { operation, type Resource } from '../form/operation';
import { parseDateAndTime } from '../input/moment';
import { wholeNumber } from '../input/simple';
import type { Moment } from '../input/timeZone';

const ENDPOINTS = [SHARES.list, USER_GROUPS.list, DEVICE_GROUPS.list, DEVICES.list, USERS.list];

const unseen = notice({
	displayName:
		"This reads Bold's records, and does not ask the lock. Bold does not show PINs, key fobs, or keys on a phone that is offline. If it has no list of users, a super user with no group or share is missing too.",
	name: 'accessNotice',
	type: 'notice',
	default: '',
});

const atWith = (description: string): Field<Moment | undefined> =>
	dateField<Moment | undefined>(
		refusingEmptyExpression,
		{
			displayName: 'At',
			name: 'at',
			type: 'dateTime',
			default: '',
			hint: 'By the clock at the door',
			description,
		},
		parseDateAndTime,
	);

const unusedDays = optional(
	{
		displayName: 'Unused Days',
		name: 'unusedDays',
		type: 'number',
		typeOptions: { minValue: 1, maxValue: 3650 },
		default: 90,
		description:
			"Reads this many days of the doors' events, to show each person's last use and flag those who had none",
	},
	wholeNumber(1, 3650),
);

const getAll = operation({
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many access rights to see who can open which door',
	description:
		'Retrieve the access of each person to each door, with the shares and groups that give it',
	endpoints: [...ENDPOINTS, LIST_EVENTS],
	fields: {
		unseen,
		...paging,
		...filters({
			deviceId: idFilters.deviceId,
			userId: idFilters.userId,
			at: atWith(
				'Keeps only those who can get in at this moment, or of whom Bold leaves that open',
			),
		}),
		...options({ unusedDays }),
	},
	perform: listAccess,
});

const check = operation({
	name: 'Check',
	value: 'check',
	action: 'Check if person has access to open door',
	description: 'Say whether someone has access to a door, and explain why or why not',
	endpoints: ENDPOINTS,
	fields: {
		unseen,
		userId: person,
		deviceId,
		...options({ at: atWith('The moment to check. By default it is now.') }),
	},
	perform: async (bold, { userId, deviceId, at = Date.now() }) =>
		await explainAccess(bold, userId, deviceId, at),
});

export const access: Resource = {
	name: 'Access',
	value: 'access',
	description: 'Who can open which door, and why',
	operations: [getAll, check],
};
