import {
	addMember,
	deleteUserGroup,
	getMembers,
	getUserGroup,
	removeMember,
	updateUserGroup,
	type UserGroup,
} from '../../api/userGroups';
import { getUser } from '../../api/users';
import { counted, someOf } from '../../input/lists';
import type { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { aboutUser, fieldsOf, inGroup, isBlocked, seenAs } from '../facts';
import { knownGroup } from '../lookups/directory';
import { assertNotBlocked, BLOCK_GROUP, isBlockGroup, readBlocks } from '../people/blocks';
import { userIdsOf } from '../people/people';
import { knownUser } from '../people/userIndex';
import { aboutUsers } from '../subjects';

/* The changes to one group, each of which keeps a block whole. */

export async function addToGroup(
	bold: BoldClient,
	userGroupId: number,
	userId: number,
	groupAdmin?: boolean,
): Promise<void> {
	const group = await knownGroup(bold, userGroupId);
	const who = aboutUser(userId);
	bold.facts.decide([
		isBlockGroup(group) ? isBlocked(userId, true) : inGroup(who, userGroupId, true),
		...fieldsOf(who, { [`admin of ${userGroupId}`]: groupAdmin }),
	]);
	if (!isBlockGroup(group)) {
		// This group shows that the organization has groups, so no refusal to list them may pass for none.
		await readBlocks(bold, group.organizationId);
		await assertNotBlocked(bold, userId, group.organizationId);
	}
	await addMember(bold, userGroupId, userId, groupAdmin);
	if (isBlockGroup(group)) bold.forgetReads();
}

/** Taking someone out of a block group lifts the block from all their users, in every group of that name. */
export async function removeFromGroup(
	bold: BoldClient,
	userGroupId: number,
	userId: number,
): Promise<void> {
	const group = await knownGroup(bold, userGroupId);
	if (!isBlockGroup(group)) {
		bold.facts.decide([inGroup(aboutUser(userId), userGroupId, false), seenAs(userId)]);
		return await removeMember(bold, userGroupId, userId);
	}
	const { groups, people } = await readBlocks(bold, group.organizationId);
	const userIds = userIdsOf(people.personWith([knownUser(await getUser(bold, userId))]));
	await bold.claim(aboutUsers(userIds.map((id) => ({ id }))));
	bold.facts.decide(userIds.map((id) => isBlocked(id, false)));
	// The user who was named goes last, so that a lifting which breaks off leaves the person blocked.
	for (const id of userIds.toReversed())
		for (const one of groups)
			if (
				one.members.some((member) => member.id === id) ||
				(id === userId && one.id === userGroupId)
			)
				await removeMember(bold, one.id, id);
	bold.forgetReads();
}

export async function changeGroup(
	bold: BoldClient,
	userGroupId: number,
	changes: Parameters<typeof updateUserGroup>[2],
): Promise<void> {
	const group = await getUserGroup(bold, userGroupId);
	if (changes.name && !isBlockGroup(changes)) await assertHoldsNoBlock(bold, group, 'renaming');
	await updateUserGroup(bold, group, changes);
}

export async function deleteGroup(bold: BoldClient, userGroupId: number): Promise<void> {
	await assertHoldsNoBlock(bold, await getUserGroup(bold, userGroupId), 'deleting');
	await deleteUserGroup(bold, userGroupId);
}

async function assertHoldsNoBlock(
	bold: BoldClient,
	group: UserGroup,
	change: string,
): Promise<void> {
	const { members = [] } = isBlockGroup(group) ? await getMembers(bold, group.id) : {};
	if (members.length === 0) return;
	throw new Failure(
		`The group "${BLOCK_GROUP}" holds ${counted(members.length, 'blocked user')}, and ${change} it would end their blocks`,
		{
			code: 'Blocked',
			advice: `To end those blocks, first take each of them out with User Group › Remove User: user ${someOf(members.map(({ id }) => String(id)))}. Several groups of this name do no harm, since they all count.`,
		},
	);
}
