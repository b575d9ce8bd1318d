import { organizationOr } from '../../api/accounts';
import { PAGE_SIZE, readAll, readMost } from '../../api/paging';
import { type Share, shareList } from '../../api/shares';
import { type User, userList } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { groupsWithMembers, ifNoUserList, readDirectory, usersById } from '../lookups/directory';
import { detailsOf, mergedUsers } from './details';
import { namesAgree } from './names';
import { People } from './people';
import { UserIndex } from './userIndex';

/* Reads the users among whom a person is looked for. */

export interface Everyone {
	users: UserIndex;
	hasUserList: boolean;
	/** Why some users may be missing. */
	failure?: Failure;
}

/** The first page of Bold's users, or of those that a text finds. Undefined if Bold has no list of users. */
async function pageOfUsers(
	bold: BoldClient,
	query: { organizationId?: number; search?: string },
): Promise<User[] | undefined> {
	const name = `page of users ${JSON.stringify(query)}`;
	const read = async (): Promise<User[]> =>
		await readAll(bold, userList(query), { limit: PAGE_SIZE });
	return await bold.once(name, async () => await bold.fresh(name, read)).catch(ifNoUserList);
}

/** All users of an organization that has fewer than a page of them, and otherwise those that these texts find. */
export async function searchUsers(
	bold: BoldClient,
	organizationId: number | undefined,
	texts: Array<string | undefined>,
): Promise<User[]> {
	const first = (await pageOfUsers(bold, { organizationId })) ?? [];
	if (first.length < PAGE_SIZE) return first;
	const pages = texts
		.filter(Boolean)
		.map(async (search) => (await pageOfUsers(bold, { organizationId, search })) ?? []);
	return mergedUsers([first, ...(await Promise.all(pages))].flat());
}

/** Only a share shows the email and phone of a user's account, so a search for a leaver reads the shares too. */
function receiversOf(shares: Share[]): User[] {
	return shares.flatMap(({ user }) => (user?.id ? user : []));
}

/** A share may leave out its receiver's external ID. If none shows one, this reads the records of those who `fit`. */
async function withExternalIds(
	bold: BoldClient,
	receivers: User[],
	fit: (user: User) => boolean,
): Promise<User[]> {
	if (receivers.some(({ externalId }) => externalId)) return receivers;
	const ids = receivers.filter(fit).map(({ id }) => id);
	return [...(await usersById(bold, ids)).values(), ...receivers];
}

/** Everyone whom Bold shows, read once in a run. */
export async function readEveryone(bold: BoldClient): Promise<Everyone> {
	return await bold.once('everyone', async () => {
		const [directory, shares] = await Promise.all([
			readDirectory(bold),
			readMost(bold, shareList()),
		]);
		const hasUserList = !directory.isPiecedTogether;
		const receivers = await withExternalIds(bold, receiversOf(shares.records), () => !hasUserList);
		const users = new UserIndex(mergedUsers([...directory.records, ...receivers]));
		return { users, hasUserList, failure: directory.failure ?? shares.failure };
	});
}

/**
 * The users who could be further ones of this user's person, in two requests. Where the first page of
 * users is not all, the groups and the shares show everyone who has a door, except a super user.
 */
export async function readPeopleAround(bold: BoldClient, user: User): Promise<People> {
	const { organizationId } = user;
	if (!user.account?.id && !detailsOf(user).externalId) return new People([]);
	const first = await pageOfUsers(bold, {
		organizationId: await organizationOr(bold, organizationId),
	});
	if (first && first.length < PAGE_SIZE) return new People([new UserIndex(first)]);
	const [groups, shares] = await Promise.all([
		groupsWithMembers(bold, organizationId),
		readAll(bold, shareList()),
	]);
	const known = await bold.once(`people with doors ${organizationId}`, async () => {
		const members = groups.flatMap((group) => group.members ?? []);
		return new UserIndex(mergedUsers([...(first ?? []), ...members, ...receiversOf(shares)]));
	});
	const isNamesake = (other: User): boolean => other.id !== user.id && namesAgree(user, other);
	const namesakes = user.externalId
		? await withExternalIds(bold, receiversOf(shares), isNamesake)
		: [];
	return new People([new UserIndex(mergedUsers(namesakes.filter(isNamesake))), known]);
}
