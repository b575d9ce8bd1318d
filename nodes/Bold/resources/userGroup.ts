import { parseFlag } from '../input/simple';
import { LISTS } from '../pickers/lists';
import type { Endpoint } from '../transport/endpoint';
import {
	description,
	externalId,
	groupAdmin,
	name,
	newName,
	organizationId,
	remarks,
	search,
} from './shared/commonFields';
import { additionalFields, filters, optional, options, updateFields } from './shared/field';
import { userGroupId, userId } from './shared/locators';
import { merged, requireChange } from './shared/merge';
import { confirmed, list, request, type Resource, steps } from './shared/operation';
import { secretsOption, shown } from './shared/output';

const GROUP = { path: '/v1/user-groups/{userGroupId}', grade: 'reference' } as const;
const MEMBER = { path: `${GROUP.path}/users/{userId}`, grade: 'reference' } as const;
const GET: Endpoint = { method: 'GET', ...GROUP };
const UPDATE: Endpoint = { method: 'PUT', ...GROUP };

const readOptions = {
	...secretsOption,
	...options({
		includeUsers: optional(
			{
				displayName: 'Include Users',
				name: 'includeUsers',
				type: 'boolean',
				default: true,
				description: "Whether to return each group's members too",
			},
			parseFlag,
		),
	}),
};

const create = request({
	name: 'Create',
	value: 'create',
	action: 'Create a user group',
	description: 'Make a group, to give several people the same doors',
	endpoint: { method: 'POST', path: '/v1/user-groups', grade: 'reference', repeat: 'doubles' },
	fields: { name, ...additionalFields({ description, remarks, externalId, organizationId }) },
	query: ({ organizationId }) => ({ organizationId }),
	body: ({ name, description, remarks, externalId }) => ({
		name,
		description,
		remarks,
		externalId: externalId && { value: externalId },
	}),
	output: (reply, { name }) => ({ userGroupId: reply.id('userGroupId'), name }),
});

const get = request({
	name: 'Get',
	value: 'get',
	action: 'Get a user group',
	description: 'Retrieve one user group',
	endpoint: GET,
	fields: { userGroupId, ...readOptions },
	query: ({ includeUsers }) => ({ includeUsers }),
	output: (reply, input) => shown(reply.record(), input),
});

const getAll = list({
	action: 'Get many user groups',
	description: "Retrieve the organization's user groups",
	endpoint: LISTS.userGroups,
	fields: { ...filters({ search, organizationId }), ...readOptions },
	query: ({ organizationId, search, includeUsers }) => ({ organizationId, search, includeUsers }),
	output: shown,
});

const update = steps({
	name: 'Update',
	value: 'update',
	action: 'Update a user group',
	description: 'Change some details of a user group, and keep the others',
	endpoints: [UPDATE],
	fields: { userGroupId, ...updateFields({ name: newName, description, remarks }) },
	check: ({ name, description, remarks }) => requireChange({ name, description, remarks }),
	subjects: ({ userGroupId }) => [`group ${userGroupId}`],
	async perform(bold, { userGroupId, name, description, remarks }) {
		const path = { userGroupId };
		const group = (await bold.send({ endpoint: GET, path })).record();
		const body = merged(group, { name, description, remarks });
		return confirmed(await bold.send({ endpoint: UPDATE, path, body }), { ...path, updated: true });
	},
});

const remove = request({
	name: 'Delete',
	value: 'delete',
	action: 'Delete a user group',
	description: 'Remove a user group',
	endpoint: { method: 'DELETE', ...GROUP },
	fields: { userGroupId },
	output: (reply) => confirmed(reply, { deleted: true }),
});

const addUser = request({
	name: 'Add User',
	value: 'addUser',
	action: 'Add a user to a group',
	description: "Put a user in a group, which gives them the group's doors",
	endpoint: { method: 'POST', ...MEMBER },
	fields: { userGroupId, userId, ...additionalFields({ groupAdmin }) },
	query: ({ groupAdmin }) => ({ groupAdmin }),
	output: (reply, { userGroupId, userId }) =>
		confirmed(reply, { userGroupId, userId, added: true }),
});

const removeUser = request({
	name: 'Remove User',
	value: 'removeUser',
	action: 'Remove a user from a group',
	description: "Take a user out of a group, and so take the group's doors away",
	endpoint: { method: 'DELETE', ...MEMBER },
	fields: { userGroupId, userId },
	output: (reply, { userGroupId, userId }) =>
		confirmed(reply, { userGroupId, userId, removed: true }),
});

export const userGroup: Resource = {
	name: 'User Group',
	value: 'userGroup',
	operations: [getAll, create, get, update, remove, addUser, removeUser],
};
