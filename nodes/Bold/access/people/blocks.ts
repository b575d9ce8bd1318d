import { organizationOr } from '../../api/accounts';
import { readAll } from '../../api/paging';
import type { Named } from '../../api/record';
import { getMembers, hasMembers, type UserGroup, userGroupList } from '../../api/userGroups';
import type { User } from '../../api/users';
import { nameKey } from '../../input/value';
import type { BoldClient } from '../../transport/client';
import { asFailure, badInput, because, Failure } from '../../transport/failure';

/* A block is kept at Bold, as membership of a group with this name, so that staff can see and set it too. */

export const BLOCK_GROUP = 'Blocked (n8n)';

export const BLOCKED = `This person is in the group "${BLOCK_GROUP}", and so is out. Only taking them out of it ends the block.`;

export function isBlockGroup({ name = '' }: Pick<Named, 'name'>): boolean {
	return nameKey(name) === nameKey(BLOCK_GROUP);
}

export function assertNoBlockGroup(listed: Named[]): void {
	if (!listed.some(isBlockGroup)) return;
	throw badInput(
		`The group "${BLOCK_GROUP}" holds the people who are blocked, so no list or plan may decide its members`,
		"Choose another group. To block someone, use User › Revoke Access with the option 'Block'.",
	);
}

/** Bold does not say how it searches, so this asks for one plain word and compares the names itself. */
export async function readBlockGroups(
	bold: BoldClient,
	organizationId?: number,
): Promise<UserGroup[]> {
	const query = {
		organizationId: await organizationOr(bold, organizationId),
		search: 'Blocked',
		includeUsers: true,
	};
	return await readAll<UserGroup>(bold, userGroupList(query), {
		fresh: true,
		keep: isBlockGroup,
	}).catch((error) => {
		throw because('The node could not check who is blocked', asFailure(error));
	});
}

export async function blockedUsersIn(bold: BoldClient, groups: UserGroup[]): Promise<User[]> {
	const whole = groups
		.filter(isBlockGroup)
		.map(async (group) => (hasMembers(group) ? group : await getMembers(bold, group.id)));
	return (await Promise.all(whole)).flatMap(({ members }) => members);
}

/** It asks Bold only if the user's own record does not name their groups. */
export async function isBlocked(
	bold: BoldClient,
	{ id, groups, organizationId }: User,
): Promise<boolean> {
	if (groups?.every(({ name }) => name)) return groups.some(isBlockGroup);
	const blocked = await blockedUsersIn(bold, await readBlockGroups(bold, organizationId));
	return blocked.some((user) => user.id === id);
}

export function deletionEndsBlock(userId: number): Failure {
	return new Failure(`User ${userId} is blocked, and deleting them would end the block`, {
		code: 'Blocked',
		advice: `To delete them all the same, first take them out of the group "${BLOCK_GROUP}" with User Group › Remove User.`,
	});
}
