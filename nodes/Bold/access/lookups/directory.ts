import { organizationsInReach } from '../../api/locks';
import { type Listing, type PartialList, readAll, readMost } from '../../api/paging';
import { type BoldRecord, isOf } from '../../api/record';
import { type Share, shareList } from '../../api/shares';
import { getUserGroup, USER_GROUPS, type UserGroup, userGroupList } from '../../api/userGroups';
import { findUser, type User, userList } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { unless } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';

export interface Directory extends PartialList<User> {
	/** Bold has no list of users, so these are only the members of groups and receivers of shares. */
	isPiecedTogether: boolean;
}

/** A list of the given organization, or of every one that the credential reaches. */
export async function acrossOrganizations<T extends BoldRecord>(
	bold: BoldClient,
	organizationId: number | undefined,
	listOf: (organizationId: number) => Listing<T>,
): Promise<T[]> {
	const ids = organizationId ? [organizationId] : await organizationsInReach(bold);
	const lists = await Promise.all(ids.map(async (id) => await readAll(bold, listOf(id))));
	return distinct(lists.flat());
}

/** For `catch`: Bold does not document its list of users, and a lasting refusal means that it has none. */
export const ifNoUserList = unless(403, 404, 405);

/** Gives undefined if Bold has no list of users. */
export async function listedUsers(
	bold: BoldClient,
	organizationId?: number,
): Promise<User[] | undefined> {
	return await acrossOrganizations(bold, organizationId, (id) =>
		userList({ organizationId: id }),
	).catch(ifNoUserList);
}

/** Up to this many users are looked up one by one, and more through the list of users. */
const FEW = 20;

/** Gives the users that Bold has among these IDs. Each is read once in a run. */
export async function usersById(bold: BoldClient, userIds: number[]): Promise<Map<number, User>> {
	const ids = new Set(userIds);
	const listed = (ids.size > FEW && (await listedUsers(bold))) || [];
	const users = listed.filter(({ id }) => ids.delete(id));
	const rest = [...ids].map(
		async (id) => (await bold.once(`user ${id}`, async () => await findUser(bold, id))) ?? [],
	);
	return new Map([...users, ...(await Promise.all(rest)).flat()].map((user) => [user.id, user]));
}

/** One item's user, in a run whose other items ask for theirs. After the first few, the list of users serves them all. */
export async function oneOfMany(bold: BoldClient, userId: number): Promise<User | undefined> {
	const asked = await bold.once('users asked for', async () => new Set<number>(), true);
	const listed =
		asked.add(userId).size > FEW
			? await bold.once('users by ID', async () =>
					indexBy((await listedUsers(bold)) ?? [], ({ id }) => [id]),
				)
			: undefined;
	return listed?.get(userId)?.[0] ?? (await findUser(bold, userId));
}

/** Spares `usersById` the request for a user that this run has made. */
export async function noteUser(bold: BoldClient, user: User): Promise<void> {
	await bold.once(`user ${user.id}`, async () => user);
}

export async function groupsWithMembers(
	bold: BoldClient,
	organizationId?: number,
): Promise<UserGroup[]> {
	const groups = await acrossOrganizations(bold, organizationId, (id) =>
		userGroupList({ organizationId: id, includeUsers: true }),
	);
	if (groups.every(({ members }) => members)) return groups;
	throw incompleteReply(USER_GROUPS.list, "the groups' members");
}

export async function readDirectory(bold: BoldClient, organizationId?: number): Promise<Directory> {
	const listed = await listedUsers(bold, organizationId);
	if (listed) return { records: listed, isPiecedTogether: false };
	const members = (await groupsWithMembers(bold, organizationId)).flatMap(
		(group) => group.members ?? [],
	);
	const shares = await readMost<Share>(bold, shareList(), { keep: isOf(organizationId) });
	const receivers = shares.records.flatMap(({ user }) => user ?? []);
	return {
		records: distinct([...receivers, ...members]),
		failure: shares.failure,
		isPiecedTogether: true,
	};
}

function distinct<T extends BoldRecord>(records: T[]): T[] {
	return [...new Map(records.map((record) => [record.id, record])).values()];
}

/** Read once in a run. */
export async function knownGroup(bold: BoldClient, userGroupId: number): Promise<UserGroup> {
	const name = `group ${userGroupId}`;
	return await bold.once(
		name,
		async () => await bold.fresh(name, async () => await getUserGroup(bold, userGroupId)),
	);
}

/** Spares `knownGroup` the request for a group that a list has shown. */
export async function noteGroup(bold: BoldClient, group: UserGroup): Promise<void> {
	await bold.once(`group ${group.id}`, async () => group);
}
