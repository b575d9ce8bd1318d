import { organizationOr } from '../../api/accounts';
import { readAll } from '../../api/paging';
import type { Named } from '../../api/record';
import {
	getMembers,
	type GroupWithMembers,
	type UserGroup,
	userGroupList,
} from '../../api/userGroups';
import { nameKey } from '../../input/value';
import type { BoldClient } from '../../transport/client';
import { asFailure, attempt, badInput, because, Failure } from '../../transport/failure';
import { oneOfMany } from '../lookups/directory';
import { mergedUsers } from './details';
import { People, type Person } from './people';
import { knownUser, UserIndex } from './userIndex';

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

export function blockedAmong(groups: UserGroup[]): UserIndex {
	return new UserIndex(
		mergedUsers(groups.filter(isBlockGroup).flatMap(({ members = [] }) => members)),
	);
}

export function blocksUnread(error: unknown): never {
	throw because('The node could not check who is blocked', asFailure(error));
}

/** Bold's search may mind letter case, so this lists every group and compares the names itself. */
export async function readBlockGroups(
	bold: BoldClient,
	organizationId: number,
): Promise<UserGroup[]> {
	const selection = { fresh: true, keep: isBlockGroup };
	return await readAll<UserGroup>(bold, userGroupList({ organizationId }), selection).catch(
		blocksUnread,
	);
}

/** The block groups with their members, read once in a run. */
export async function readBlocks(
	bold: BoldClient,
	organizationId?: number,
): Promise<{ groups: GroupWithMembers[]; people: People }> {
	const id = await organizationOr(bold, organizationId);
	return await bold.once(`blocks ${id}`, async () => {
		const reads = (await readBlockGroups(bold, id)).map(
			async (group) => await getMembers(bold, group.id),
		);
		const groups = await Promise.all(reads).catch(blocksUnread);
		return { groups, people: new People([], blockedAmong(groups)) };
	});
}

/**
 * The person who has this user, as far as blocks go. It is undefined where nobody is blocked.
 * Bold refuses to list groups where the subscription has none. That is believed only while the
 * user's own record shows no group either.
 */
async function amongBlocked(
	bold: BoldClient,
	userId: number,
	organizationId?: number,
): Promise<{ person: Person; people: People } | undefined> {
	const blocks = await attempt(readBlocks(bold, organizationId));
	if (blocks instanceof Failure) {
		if (blocks.info.status !== 403 || (await oneOfMany(bold, userId))?.groups?.length) throw blocks;
		return undefined;
	}
	const { people } = blocks;
	if (people.blocked.users.length === 0) return undefined;
	const user = people.with('userId', userId)[0]?.user ?? (await oneOfMany(bold, userId));
	return user && { person: people.personWith([knownUser(user)]), people };
}

/** Throws for a user whose person is blocked, or may be. `refusal` says what is then not done. */
export async function assertNotBlocked(
	bold: BoldClient,
	userId: number,
	organizationId?: number,
	refusal = 'so they were given no access',
): Promise<void> {
	const found = await amongBlocked(bold, userId, organizationId);
	if (!found) return;
	const { people, person } = found;
	if (person.blockedAs)
		throw blockedFailure(`User ${userId} is blocked, ${refusal}`, person.blockedAs.user.id);
	const doubt = people.doubtAbout(person);
	if (doubt) throw because('A user who may be this person is blocked', doubt);
}

export const DELETION_ENDS_BLOCK = 'and deleting them would end the block';

export function blockedFailure(message: string, blockedId: number): Failure {
	return new Failure(message, {
		code: 'Blocked',
		advice: `If the block is over, take user ${blockedId} out of the group "${BLOCK_GROUP}" with User Group › Remove User, and run this again.`,
	});
}
