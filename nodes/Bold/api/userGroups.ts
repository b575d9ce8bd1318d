import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { objectOf, objectsIn, textIn } from '../transport/json';
import { incompleteReply } from '../transport/reply';
import { merged } from './merge';
import type { Listing } from './paging';
import { type BoldRecord, isOf, type Named, organizationIdOf, recordOf } from './record';
import { type User, userOf } from './users';

const ALL = { path: '/v1/user-groups', grade: 'reference' } as const;
const ONE = { ...ALL, path: `${ALL.path}/{userGroupId}` };
const MEMBER = { ...ALL, path: `${ONE.path}/users/{userId}` };
const MEMBERS = { ...ALL, path: `${ONE.path}/users`, repeat: 'harmless' } as const;

/** Bold states no limit on a change in bulk. This is the most that it takes anywhere else. */
export const MEMBERS_PER_REQUEST = 100;

export const USER_GROUPS = {
	list: { method: 'GET', ...ALL },
	create: { method: 'POST', ...ALL, repeat: 'doubles' },
	get: { method: 'GET', ...ONE },
	update: { method: 'PUT', ...ONE },
	delete: { method: 'DELETE', ...ONE },
	addUser: { method: 'POST', ...MEMBER },
	removeUser: { method: 'DELETE', ...MEMBER },
	addUsers: { method: 'POST', ...MEMBERS },
	removeUsers: { method: 'DELETE', ...MEMBERS },
} satisfies Record<string, Endpoint>;

export interface UserGroup extends BoldRecord, Named {
	organizationId?: number;
	externalId?: string;
	/** Undefined when Bold did not list them. */
	members?: User[];
}

type Details = { name?: string; description?: string; remarks?: string };

export function userGroupOf(raw: IDataObject): UserGroup {
	return {
		...recordOf(raw),
		name: textIn(raw.name),
		organizationId: organizationIdOf(raw),
		externalId: textIn(objectOf(raw.externalId).value ?? raw.externalId),
		members: objectsIn(raw.users)?.map(userOf),
	};
}

export function userGroupList(query: {
	organizationId?: number;
	search?: string;
	includeUsers?: boolean;
}): Listing<UserGroup> {
	return { endpoint: USER_GROUPS.list, query, read: userGroupOf, fits: isOf(query.organizationId) };
}

export async function getUserGroup(
	bold: BoldClient,
	userGroupId: number,
	includeUsers?: boolean,
): Promise<UserGroup> {
	const call = { endpoint: USER_GROUPS.get, path: { userGroupId }, query: { includeUsers } };
	return userGroupOf((await bold.send(call)).record());
}

export type GroupWithMembers = UserGroup & { members: User[] };

export function hasMembers(group: UserGroup): group is GroupWithMembers {
	return group.members?.every(({ id }) => id) === true;
}

export async function getMembers(bold: BoldClient, userGroupId: number): Promise<GroupWithMembers> {
	const group = await getUserGroup(bold, userGroupId, true);
	if (hasMembers(group)) return group;
	throw incompleteReply(USER_GROUPS.get, "the group's members");
}

export async function createUserGroup(
	bold: BoldClient,
	{
		organizationId,
		name,
		description,
		remarks,
		externalId,
	}: Details & { organizationId?: number; externalId?: string },
): Promise<number> {
	const body = { name, description, remarks, externalId: externalId && { value: externalId } };
	const reply = await bold.send({ endpoint: USER_GROUPS.create, query: { organizationId }, body });
	return reply.id('userGroupId');
}

export async function updateUserGroup(
	bold: BoldClient,
	group: UserGroup,
	changes: Details,
): Promise<void> {
	const body = merged(group.raw, changes);
	(
		await bold.send({ endpoint: USER_GROUPS.update, path: { userGroupId: group.id }, body })
	).confirm();
}

export async function deleteUserGroup(bold: BoldClient, userGroupId: number): Promise<void> {
	(await bold.send({ endpoint: USER_GROUPS.delete, path: { userGroupId } })).confirm();
}

export async function addMember(
	bold: BoldClient,
	userGroupId: number,
	userId: number,
	groupAdmin?: boolean,
): Promise<void> {
	const path = { userGroupId, userId };
	(await bold.send({ endpoint: USER_GROUPS.addUser, path, query: { groupAdmin } })).confirm();
}

export async function removeMember(
	bold: BoldClient,
	userGroupId: number,
	userId: number,
): Promise<void> {
	(await bold.send({ endpoint: USER_GROUPS.removeUser, path: { userGroupId, userId } })).confirm();
}

export async function addMembers(
	bold: BoldClient,
	userGroupId: number,
	userIds: number[],
): Promise<void> {
	const body = userIds.map((userId) => ({ userId, groupAdmin: false }));
	(await bold.send({ endpoint: USER_GROUPS.addUsers, path: { userGroupId }, body })).confirm();
}

export async function removeMembers(
	bold: BoldClient,
	userGroupId: number,
	userIds: number[],
): Promise<void> {
	(
		await bold.send({ endpoint: USER_GROUPS.removeUsers, path: { userGroupId }, body: userIds })
	).confirm();
}
