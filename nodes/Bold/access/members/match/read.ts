import { organizationOr } from '../../../api/accounts';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { assertNoBlockGroup, blockedUsersIn, readBlockGroups } from '../../people/blocks';
import { groupsWithMembersNow, membersAmong } from '../../groups/managed';
import { Memberships } from './memberships';

/** The organization's list also holds the members of every other group, so a Sync takes it only for many groups. */
const MOST_READ_ONE_BY_ONE = 20;

/** The groups with their members, and the blocked users, as they are now. It throws if one cannot be read. */
export async function readMemberships(
	bold: BoldClient,
	ids: number[],
	mostOneByOne = MOST_READ_ONE_BY_ONE,
): Promise<Memberships> {
	const own = ids.length > mostOneByOne ? await attempt(organizationOr(bold)) : undefined;
	const all = typeof own === 'number' ? await groupsWithMembersNow(bold, own) : undefined;
	const groups = (await membersAmong(bold, ids, all?.records)).map((read) => {
		if (read instanceof Failure) throw read;
		return read;
	});
	assertNoBlockGroup(groups);
	const { organizationId = await organizationOr(bold) } = groups[0];
	const hasAll = all && !all.failure && own === organizationId;
	const candidates = hasAll ? all.records : await readBlockGroups(bold, organizationId);
	return new Memberships(groups, await blockedUsersIn(bold, candidates));
}
