import { findUser, type User } from '../../api/users';
import { counted } from '../../input/lists';
import type { BoldClient } from '../../transport/client';
import type { Fact } from '../../transport/fact';
import { attempt, because, Failure, withDetails } from '../../transport/failure';
import { aboutIdentifiers, aboutUser, exists, isBlocked, isSuperUser, noAccess } from '../facts';
import { groupsWithMembers } from '../lookups/directory';
import { isBlockGroup } from '../people/blocks';
import { type Details, showsNothing } from '../people/details';
import { couldBeMember, nobodyWith } from '../people/doubts';
import { People, userIdsOf } from '../people/people';
import { readEveryone, readPeopleAround } from '../people/search';
import { knownUser, type KnownUser, UserIndex } from '../people/userIndex';
import { couldBeUnfound } from '../people/whoIsWho';
import { sameUsersOnRetry } from '../retries';
import { aboutAllAccessOf } from '../subjects';
import { waitForTurn } from '../turns';
import { deleteAll } from './erase';
import { nothingRevoked, type RevokedAccess, revokeUser, type Wishes } from './user';

type Result = RevokedAccess & { userIds: number[]; userDeleted: boolean; note?: string };

/** The users to revoke, and why they may not be all. */
interface Leaver {
	userIds: number[];
	doubt?: Failure;
	gap?: Failure;
}

/** Takes every door from all the Bold users of one person. `who` is a user's ID, or one identifier of theirs. */
export async function revokePerson(
	bold: BoldClient,
	who: number | Details,
	wishes: Wishes,
): Promise<Result> {
	const named = typeof who === 'number' ? await attempt(findUser(bold, who)) : undefined;
	const { userIds, doubt, gap } =
		typeof who === 'number' ? await leaverWith(bold, who, named) : await leaverNamedBy(bold, who);
	if (typeof who !== 'number' && userIds.length === 0)
		return await nobodyToRevoke(bold, who, wishes);

	const further = aboutAllAccessOf(userIds.slice(1));
	bold.hold(further);
	if (userIds.length > 1) await waitForTurn(bold, further);
	const users = await Promise.all(
		userIds.map(async (id) => (id === who ? named : await attempt(findUser(bold, id)))),
	);
	for (const [at, user] of users.entries())
		decideRevocation(bold, userIds[at], user instanceof Failure ? undefined : user, wishes);

	const outcomes: Array<RevokedAccess | Failure> = [];
	for (const [at, user] of users.entries())
		outcomes.push(await attempt(revokeUser(bold, userIds[at], { user, gap, ...wishes })));
	const failures = [
		...outcomes.filter((one) => one instanceof Failure),
		...(doubt ? [because('A further user was left as they are', doubt)] : []),
	];
	if (failures.length > 0) throw combineFailures(failures, userIds);

	const results = outcomes as RevokedAccess[];
	const result = combine(results, userIds);
	return {
		...result,
		userDeleted: wishes.deleteUser === true && (await deleteAll(bold, results, result)),
	};
}

function factsOfLeaving(name: string, { deleteUser }: Wishes, user?: User): Fact[] {
	return [...noAccess(name, user), ...(deleteUser ? [exists(name, false)] : [])];
}

/** A block stands whatever was posted about the person since, so only its lifting overtakes it. */
function decideRevocation(
	bold: BoldClient,
	userId: number,
	user: User | undefined,
	wishes: Wishes,
): void {
	const leaving = factsOfLeaving(aboutUser(userId), wishes, user);
	bold.facts.decide(wishes.block ? [isBlocked(userId, true)] : leaving, { onlyTakes: true });
	// A revocation succeeds only for someone who is no super user.
	bold.facts.set([...(wishes.block ? leaving : []), isSuperUser(aboutUser(userId), false)]);
}

/** A user whom Bold could not show, or whose further users it could not, still loses what can be taken. */
async function leaverWith(
	bold: BoldClient,
	userId: number,
	user?: User | Failure,
): Promise<Leaver> {
	if (!user || user instanceof Failure) return { userIds: [userId] };
	const people = await attempt(readPeopleAround(bold, user));
	if (people instanceof Failure) return { userIds: [userId], gap: people };
	return leaverAmong(people, [knownUser(user)]);
}

async function leaverNamedBy(bold: BoldClient, who: Details): Promise<Leaver> {
	const { users, failure } = await readEveryone(bold);
	const userIds = await usersOf(bold, who);
	const known = userIds.map((id) => users.with('userId', id)[0] ?? knownUser({ id, raw: {} }));
	return { ...leaverAmong(new People([users]), known), gap: failure };
}

function leaverAmong(people: People, own: KnownUser[]): Leaver {
	const person = people.personWith(own);
	return { userIds: userIdsOf(person), doubt: people.doubtAbout(person, () => true) };
}

export async function usersOf(bold: BoldClient, who: Details): Promise<number[]> {
	const person = new People([(await readEveryone(bold)).users]).personNamedBy(who);
	const now = person ? userIdsOf(person) : [];
	const first = await sameUsersOnRetry(bold, who, async () => now);
	// By a retry, the person may have a further user.
	return first.some((id) => now.includes(id)) ? [...new Set([...first, ...now])] : first;
}

async function nobodyToRevoke(bold: BoldClient, who: Details, wishes: Wishes): Promise<Result> {
	const { users, hasUserList, failure } = await readEveryone(bold);
	if (failure) throw because("'User' could not be looked up", failure);
	const unseen = users.withoutId.filter(({ user }) => !user.account && showsNothing(user));
	if (unseen.length > 0) throw couldBeAnyOf(unseen.length);
	const member = who.externalId && (await memberWhoCouldBe(bold, who, users));
	if (member) throw couldBeMember(member, who);

	const nobody = nobodyWith(String(who.externalId ?? who.email ?? who.phone), hasUserList);
	if (wishes.block)
		throw because('Nobody was blocked', nobody, {
			advice: `${nobody.info.advice} To block someone who has no user yet, make one with User › Create Managed, and block that user by ID.`,
		});
	bold.facts.decide(aboutIdentifiers(who).flatMap((name) => factsOfLeaving(name, wishes)));
	return { ...nothingRevoked(null), userIds: [], userDeleted: false, note: nobody.info.advice };
}

/** Only a group shows who its admins are, so the groups are read if one of their members may lack an ID. */
async function memberWhoCouldBe(
	bold: BoldClient,
	who: Details,
	users: UserIndex,
): Promise<KnownUser | undefined> {
	if (users.withoutId.every(({ user }) => user.groups?.length === 0)) return undefined;
	return (await groupsWithMembers(bold))
		.flatMap((group) => (isBlockGroup(group) ? [] : (group.members ?? [])))
		.map(knownUser)
		.find((member) => couldBeUnfound(who, member));
}

function couldBeAnyOf(count: number): Failure {
	return new Failure(
		`'User' fits nobody, but Bold shows no email or phone for ${counted(count, 'user')}, who could be this person`,
		{ code: 'MembersNotShown', advice: 'Choose the user by the ID that Create Managed gave.' },
	);
}

function combine(results: RevokedAccess[], userIds: number[]): Omit<Result, 'userDeleted'> {
	const outcomes = results.map(({ outcome }) => outcome);
	return {
		userId: userIds[0],
		userIds,
		outcome: (['revoked', 'noAccess'] as const).find((one) => outcomes.includes(one)) ?? 'notFound',
		removedFromGroups: results.flatMap(({ removedFromGroups }) => removedFromGroups),
		revokedShares: results.flatMap(({ revokedShares }) => revokedShares),
		blocked: results.some(({ blocked }) => blocked),
	};
}

function combineFailures([first, ...others]: Failure[], userIds: number[]): Failure {
	const message = [first, ...others].map((failure) => failure.message).join('. ');
	const stillOpen = [first, ...others].flatMap(
		({ info }) => (info.details?.stillOpen ?? []) as string[],
	);
	return withDetails(new Failure(message, first.info), {
		userIds,
		...(stillOpen.length > 0 && { stillOpen }),
	});
}
