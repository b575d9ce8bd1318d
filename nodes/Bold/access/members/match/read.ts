import { organizationOr } from '../../../api/accounts';
import type { BoldClient } from '../../../transport/client';
import { Failure } from '../../../transport/failure';
import { groupsWithMembersNow, membersAmong } from '../../groups/managed';
import { knownGroup } from '../../lookups/directory';
import { assertNoBlockGroup, blocksUnread } from '../../people/blocks';
import { type Group, Memberships } from './memberships';

/** Executions that share a read of the groups also share its indexes, which are slow to build for thousands. */
const built = new WeakMap<Group, Memberships>();

/**
 * These groups and the organization's others, with their members as they are now. The others show
 * who is blocked, and whose external ID another list may own. It throws if one cannot be read.
 */
export async function readMemberships(bold: BoldClient, ids: number[]): Promise<Memberships> {
	const organizationId = await organizationOr(
		bold,
		(await knownGroup(bold, ids[0])).organizationId,
	);
	const { records, failure } = await groupsWithMembersNow(bold, organizationId);
	if (failure) blocksUnread(failure);
	const otherIds = records.flatMap(({ id }) => (ids.includes(id) ? [] : id));
	const all = (await membersAmong(bold, [...ids, ...otherIds], records)).map((read) => {
		if (read instanceof Failure) throw read;
		return read;
	});
	const groups = all.slice(0, ids.length);
	assertNoBlockGroup(groups);
	const known = built.get(groups[0]);
	if (known?.groups.length === ids.length && known.groups.every((one, at) => one === groups[at]))
		return known;
	const memberships = new Memberships(groups, all.slice(ids.length));
	built.set(groups[0], memberships);
	return memberships;
}
