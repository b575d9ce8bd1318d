import { hasShare } from '../../access/facts';
import {
	assertNotOver,
	atTheLock,
	checkNotLongOver,
	checkOrder,
} from '../../access/lookups/window';
import { shareOnce } from '../../access/shares/shareOnce';
import { aboutRecord } from '../../access/subjects';
import { organizationOr } from '../../api/accounts';
import { organizationOfLocks } from '../../api/locks';
import { SHARES } from '../../api/shares';
import { type Terms, windowFields } from '../../api/terms';
import { organizationId } from '../../form/commonFields';
import { doorDate, endAfter, writtenAs, zoneOption } from '../../form/dates';
import { additionalFields, onlyIf, refusingEmptyExpression, required } from '../../form/field';
import { userGroupId, userId } from '../../form/locators';
import { operation } from '../../form/operation';
import { parseEnd, parseStart } from '../../input/moment';
import { oneOf } from '../../input/simple';
import { withNulls } from '../../transport/json';
import { door, hours, REQUIRED_END, rights, schedule, START_OR_NOW } from './fields';

const receiver = required(
	{
		displayName: 'For',
		name: 'receiver',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'One User', value: 'user' },
			{ name: 'A Group of Users', value: 'userGroup' },
		],
		default: 'user',
	},
	oneOf(['user', 'userGroup']),
);

const duration = required(
	{
		displayName: 'Duration',
		name: 'duration',
		type: 'options',
		options: [
			{ name: 'Temporary', value: 'temporary', description: 'Until the end that you set' },
			{ name: 'Permanent', value: 'permanent', description: 'Until someone deletes the share' },
		],
		default: 'temporary',
	},
	oneOf(['temporary', 'permanent']),
);

const start = doorDate(refusingEmptyExpression, START_OR_NOW, parseStart, hours.checkInTime);

const end = doorDate(
	(property, parse) =>
		required(
			property,
			parse,
			"Give an end. For access that never ends, set 'Duration' to 'Permanent'.",
		),
	REQUIRED_END,
	parseEnd,
	hours.checkOutTime,
);

export const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create share',
	description: 'Make a share, which gives a user or group access to a door',
	endpoints: [SHARES.create],
	fields: {
		...door,
		receiver,
		userId: onlyIf(receiver, 'user', userId),
		userGroupId: onlyIf(receiver, 'userGroup', userGroupId),
		duration,
		start: onlyIf(duration, 'temporary', start),
		end: onlyIf(duration, 'temporary', endAfter(start, end, hours.checkOutTime)),

		endIs: onlyIf(duration, 'temporary', writtenAs(end)),
		schedule,
		...additionalFields({ ...rights, chosenOrganization: organizationId }),
		...zoneOption,
		...hours,
	},
	check(input) {
		checkOrder(input);
		checkNotLongOver(input);
	},
	claim: ({ userId, userGroupId = 0 }) =>
		userId ? aboutRecord('user', userId) : aboutRecord('user group', userGroupId),
	async perform(bold, input) {
		const { deviceId, deviceGroupId, userId, userGroupId } = input;
		const { administrate = false, remoteActivate = false, assignKeyfob = false } = input;
		const { meant, window } = await atTheLock(bold, { deviceId, deviceGroupId }, input);
		checkOrder({ ...input, ...window });

		await assertNotOver(bold, { deviceId, deviceGroupId }, meant);
		const terms: Terms = {
			source: { deviceId, deviceGroupId },
			receiver: { userId, userGroupId },
			...windowFields(window.start, window.end),
			schedule: input.schedule?.length ? input.schedule : undefined,
			permissions: { administrate, remoteActivate, assignKeyfob },
			personalSettings: { notifications: input.notifications ?? false },
		};

		bold.facts.decide([hasShare(terms, true)]);

		// An access token acts for one organization, so only a sign-in has to ask the locks.
		const owner =
			input.chosenOrganization ??
			(bold.host.authentication === 'oAuth2'
				? await organizationOfLocks(bold, terms.source)
				: await organizationOr(bold));
		const result = await shareOnce(bold, owner, terms);
		return withNulls({ ...result, ...window, note: null });
	},
});
