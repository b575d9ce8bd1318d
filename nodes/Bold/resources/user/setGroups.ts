import { setGroups as set } from '../../access/groups/setGroups';
import { aboutMemberOf } from '../../access/subjects';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import type { Field } from '../../form/field';
import { groupsIn, groupTable } from '../../form/groupTable';
import { userId } from '../../form/locators';
import { operation } from '../../form/operation';
import { hasFields, InvalidValue } from '../../input/value';

const value: Field<unknown> = {
	property: {
		displayName: 'Value',
		name: 'value',
		type: 'string',
		default: '',
		placeholder: 'e.g. Flex',
		description:
			"The person's plan, team or site. It can hold several values, with commas between them.",
	},
	read(entry) {
		if (![entry.value].flat().some(hasFields)) return entry.value;
		throw new InvalidValue(
			'has several parts',
			'Map the part that holds the name of the plan, team or site.',
		);
	},
};

export const setGroups = operation({
	name: 'Set Groups',
	value: 'setGroups',
	action: 'Set groups of user',
	description:
		'Put a user in the groups that their plan, team or site leads to, and take them out of the other listed groups',
	endpoints: [
		USERS.get,
		USER_GROUPS.list,
		USER_GROUPS.get,
		USER_GROUPS.addUser,
		USER_GROUPS.removeUser,
	],
	fields: { userId, value, ...groupTable },
	claim: (input) => aboutMemberOf(input.userId, groupsIn(input.groups)),
	perform: set,
});
