import { deleteOneUser } from '../../access/revoke/erase';
import { aboutAllAccessOf } from '../../access/subjects';
import { USERS } from '../../api/users';
import { userId } from '../../form/locators';
import { operation, type Resource } from '../../form/operation';
import { create } from './create';
import { createManaged } from './createManaged';
import { get, getAll } from './get';
import { invite } from './invite';
import { revoke } from './revokeAccess';
import { setGroups } from './setGroups';
import { update } from './update';
import { upsert } from './upsert';

const remove = operation({
	name: 'Delete',
	value: 'delete',
	action: 'Delete user',
	description: 'Remove a user from the organization',
	endpoints: [USERS.delete],
	fields: { userId },
	claim: ({ userId }) => aboutAllAccessOf([userId]),
	async perform(bold, { userId }) {
		await deleteOneUser(bold, userId);
		return { deleted: true };
	},
});

export const user: Resource = {
	name: 'User',
	value: 'user',
	operations: [
		createManaged,
		create,
		upsert,
		get,
		getAll,
		update,
		invite,
		setGroups,
		revoke,
		remove,
	],
};
