import { userId } from '../shared/locators';
import { confirmed, request, type Resource } from '../shared/operation';
import { create } from './create';
import { createManaged } from './createManaged';
import { get, getAll } from './get';
import { invite } from './invite';
import { update } from './update';

const remove = request({
	name: 'Delete',
	value: 'delete',
	action: 'Delete a user',
	description: 'Remove a person from the organization',
	endpoint: { method: 'DELETE', path: '/v2/users/{userId}', grade: 'assumed' },
	fields: { userId },
	output: (reply) => confirmed(reply, { deleted: true }),
});

export const user: Resource = {
	name: 'User',
	value: 'user',
	operations: [createManaged, create, get, getAll, update, invite, remove],
};
