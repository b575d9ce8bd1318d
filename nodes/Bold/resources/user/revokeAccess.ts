import { aboutAllAccessOf } from '../../access/subjects';
import { findPeople, revokePerson } from '../../access/revoke/person';
import { SHARES } from '../../api/shares';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { defaulted, options } from '../../form/field';
import { person } from '../../form/locators';
import { operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';

export const revoke = operation({
	name: 'Revoke Access',
	value: 'revokeAccess',
	action: 'Revoke all access of user',
	description: 'Take a user out of every group, revoke all their shares, and check the result',
	endpoints: [
		USERS.get,
		SHARES.list,
		USER_GROUPS.removeUser,
		SHARES.delete,
		SHARES.update,
		USERS.delete,
	],
	fields: {
		userId: person,
		...options({
			deleteUser: defaulted(
				{
					displayName: 'Delete User',
					name: 'deleteUser',
					type: 'boolean',
					default: false,
					description: 'Whether to delete the user too, once all their access is gone',
				},
				parseFlag,
			),
		}),
	},
	claim: ({ userId }) =>
		aboutAllAccessOf([typeof userId === 'string' ? { contact: userId } : userId]),
	lookUpClaim: async (bold, { userId }) =>
		aboutAllAccessOf((await findPeople(bold)).people.withContact(String(userId))),
	perform: async (bold, { userId, deleteUser }) => await revokePerson(bold, userId, deleteUser),
});
