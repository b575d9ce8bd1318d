import { aboutUser, exists, noAccess } from '../../access/facts';
import { deletionEndsBlock, isBlockGroup } from '../../access/people/blocks';
import { aboutAllAccessOf } from '../../access/subjects';
import { deleteUser, findUser, USERS } from '../../api/users';
import { userId } from '../../form/locators';
import { operation, type Resource } from '../../form/operation';
import { attempt, Failure } from '../../transport/failure';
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
		// The user is read first, so that no retry of an earlier call makes them again.
		const read = await attempt(findUser(bold, userId));
		const user = read instanceof Failure ? undefined : read;
		if (user?.groups?.some(isBlockGroup)) throw deletionEndsBlock(userId);
		bold.facts.decide([...noAccess(aboutUser(userId), user), exists(aboutUser(userId), false)]);
		await deleteUser(bold, userId);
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
