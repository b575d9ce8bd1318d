import { syncPerson } from '../../access/members/onePerson';
import { aboutPerson } from '../../access/subjects';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { notice } from '../../form/field';
import { groupsIn, groupTable } from '../../form/groupTable';
import { operation } from '../../form/operation';
import { userKind } from '../../form/userKind';
import { person } from './person';

export const upsert = operation({
	name: 'Create or Update',
	value: 'upsert',
	action: 'Create or update user',
	description: 'Create a new record, or update the current one if it already exists (upsert)',

	endpoints: [
		USER_GROUPS.list,
		USER_GROUPS.get,
		USERS.createManaged,
		USERS.create,
		USERS.get,
		USERS.update,
		USER_GROUPS.addUsers,
		USER_GROUPS.removeUsers,
	],
	fields: {
		help: notice({
			displayName:
				"Send the person's present state, with all their plans. Map only contacts that they have proved to be their own, because a contact can find an existing user.",
			name: 'personNotice',
			type: 'notice',
			default: '',
		}),
		...person,
		...groupTable,
		userKind,
	},
	claim: ({ row, groups }) => aboutPerson(row.details, groupsIn(groups)),
	perform: syncPerson,
});
