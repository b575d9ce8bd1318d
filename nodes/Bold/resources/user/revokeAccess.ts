import { revokePerson, usersOf } from '../../access/revoke/person';
import { aboutAllAccessOf, aboutLeaver } from '../../access/subjects';
import { SHARES } from '../../api/shares';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { defaulted, options } from '../../form/field';
import { leaver } from '../../form/locators';
import { operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { badInput } from '../../transport/failure';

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
		USER_GROUPS.list,
		USER_GROUPS.create,
		USER_GROUPS.addUser,
	],
	fields: {
		userId: leaver,
		...options({
			block: defaulted(
				{
					displayName: 'Block',
					name: 'block',
					type: 'boolean',
					default: false,
					description:
						'Whether to put the person in the group "Blocked (n8n)" too. No list or plan then gives them a group again, until someone takes them out of that one.',
				},
				parseFlag,
			),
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
	check({ block, deleteUser }) {
		if (block && deleteUser)
			throw badInput(
				"'Block' and 'Delete User' are both on, and a block needs its user",
				'Switch one of them off.',
			);
	},
	claim: ({ userId, block }) => aboutLeaver(userId, block),
	lookUpClaim: async (bold, { userId }) =>
		aboutAllAccessOf(typeof userId === 'number' ? [userId] : await usersOf(bold, userId)),
	perform: async (bold, { userId, deleteUser, block }) =>
		await revokePerson(bold, userId, { deleteUser, block }),
});
