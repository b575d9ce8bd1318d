import { fieldsOf } from '../../access/facts';
import {
	addToGroup,
	changeGroup,
	deleteGroup,
	removeFromGroup,
} from '../../access/groups/singleChanges';
import { aboutMember, aboutRecord, aboutWholeGroup } from '../../access/subjects';
import { readAll } from '../../api/paging';
import { createUserGroup, getUserGroup, USER_GROUPS, userGroupList } from '../../api/userGroups';
import { requireChange } from '../../form/changes';
import {
	description,
	externalId,
	groupAdmin,
	name,
	newName,
	organizationId,
	remarks,
	search,
} from '../../form/commonFields';
import { additionalFields, filters, optional, options, updateFields } from '../../form/field';
import { userGroupId, userId } from '../../form/locators';
import { list, operation, type Resource } from '../../form/operation';
import { secretsOption, shown } from '../../form/output';
import { parseFlag } from '../../input/simple';
import { sync, syncMany } from './sync';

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

const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create user group',
	description: 'Make a user group, to give several people the same doors',
	endpoints: [USER_GROUPS.create],
	fields: { name, ...additionalFields({ description, remarks, externalId, organizationId }) },
	unordered: 'It makes a new group, which no other call knows of',
	perform: async (bold, input) => ({
		userGroupId: await createUserGroup(bold, input),
		name: input.name,
	}),
});

const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get user group',
	description: 'Retrieve one user group',
	endpoints: [USER_GROUPS.get],
	fields: { userGroupId, ...readOptions },
	perform: async (bold, input) =>
		shown(await getUserGroup(bold, input.userGroupId, input.includeUsers), input),
});

const getAll = list({
	action: 'Get many user groups',
	description: "Retrieve the organization's user groups",
	endpoint: USER_GROUPS.list,
	fields: { ...filters({ search, organizationId }), ...readOptions },
	read: async (bold, { organizationId, search, includeUsers }, limit) =>
		await readAll(bold, userGroupList({ organizationId, search, includeUsers }), { limit }),
	output: shown,
});

const update = operation({
	name: 'Update',
	value: 'update',
	action: 'Update user group',
	description: 'Change some details of a user group, and keep the others',
	endpoints: [USER_GROUPS.update],
	fields: { userGroupId, ...updateFields({ name: newName, description, remarks }) },
	check: ({ name, description, remarks }) => requireChange({ name, description, remarks }),
	claim: ({ userGroupId }) => aboutRecord('user group', userGroupId),
	sets: ({ userGroupId, name, description, remarks }) =>
		fieldsOf(`group ${userGroupId}`, { name, description, remarks }),
	async perform(bold, { userGroupId, name, description, remarks }) {
		await changeGroup(bold, userGroupId, {
			name,
			description,
			remarks,
		});
		return { userGroupId, updated: true };
	},
});

const remove = operation({
	name: 'Delete',
	value: 'delete',
	action: 'Delete user group',
	description: 'Remove a user group',
	endpoints: [USER_GROUPS.delete],
	fields: { userGroupId },
	claim: ({ userGroupId }) => aboutWholeGroup(userGroupId),
	async perform(bold, { userGroupId }) {
		await deleteGroup(bold, userGroupId);
		return { deleted: true };
	},
});

const addUser = operation({
	name: 'Add User',
	value: 'addUser',
	action: 'Add user to user group',
	description: "Put a user in a user group, which gives them the group's doors",
	endpoints: [USER_GROUPS.addUser],
	fields: { userGroupId, userId, ...additionalFields({ groupAdmin }) },
	claim: aboutMember,

	async perform(bold, { userGroupId, userId, groupAdmin }) {
		await addToGroup(bold, userGroupId, userId, groupAdmin);
		return { userGroupId, userId, added: true };
	},
});

const removeUser = operation({
	name: 'Remove User',
	value: 'removeUser',
	action: 'Remove user from user group',
	description: "Take a user out of a user group, and so take the group's doors away",
	endpoints: [USER_GROUPS.removeUser],
	fields: { userGroupId, userId },
	claim: aboutMember,

	async perform(bold, { userGroupId, userId }) {
		await removeFromGroup(bold, userGroupId, userId);
		return { userGroupId, userId, removed: true };
	},
});

export const userGroup: Resource = {
	name: 'User Group',
	value: 'userGroup',
	operations: [getAll, create, get, update, remove, addUser, removeUser, sync, syncMany],
};
