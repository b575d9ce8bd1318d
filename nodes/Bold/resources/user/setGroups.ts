import { setGroups as set } from '../../access/members/setGroups';
import { aboutMemberOf } from '../../access/subjects';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import type { Field } from '../../form/field';
import { groupsIn, groupTable, groupValue, VALUE_IS_MISSING } from '../../form/groupTable';
import { userId } from '../../form/locators';
import { operation } from '../../form/operation';

const value: Field<unknown> = {
	...groupValue,
	read(input) {
		if (input.value === undefined) throw VALUE_IS_MISSING;
		return groupValue.read(input);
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
		USER_GROUPS.addUsers,
		USER_GROUPS.removeUsers,
	],
	fields: { userId, value, ...groupTable },
	claim: (input) => aboutMemberOf(input.userId, groupsIn(input.groups)),
	perform: set,
});
