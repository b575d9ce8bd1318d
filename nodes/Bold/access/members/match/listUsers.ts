import type { User } from '../../../api/users';
import type { ListRun } from '../../../run/listRun';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import { listedUsers, usersById } from '../../lookups/directory';
import { knownUser, type KnownUser } from '../../people/userIndex';
import { likelyUsersOf } from '../../people/whoIsWho';
import { usersBeforeLaterCalls } from '../../retries';
import type { Plan } from '../plan/plan';
import { belongsInGroup, type ListedPerson } from '../rows/people';
import { withSuggestions } from './suggestions';
import { failing, refuseIfMemberCouldBe } from './unfound';
import { needsUser, type UserFinder } from './userFinder';

/* The users of a list's people whom the groups do not show. */

/** Gives a whole list's people their users, as far as reading can show them. */
export async function findUsers(
	bold: BoldClient,
	finder: UserFinder,
	isPreview: boolean,
): Promise<ListedPerson[]> {
	const { matcher, target } = finder;
	// Bold's 409 finds a user by their contacts, but a preview sends nothing, and nothing finds one by an ID.
	const needsList = ({ details }: ListedPerson): unknown =>
		isPreview ||
		details.externalId ||
		likelyUsersOf(details, matcher.memberships.roster).length > 0;
	return await lookFurther(
		finder,
		await withUsersOfFirstTry(bold, finder, matcher.amongMembers()),
		async (newcomers) =>
			newcomers.some(needsList) ? await listedUsers(bold, target.organizationId) : [],
	);
}

/** A later call may have taken a member out of the groups, where this run's first try would have found them. */
async function withUsersOfFirstTry(
	bold: BoldClient,
	{ matcher }: UserFinder,
	people: ListedPerson[],
): Promise<ListedPerson[]> {
	if (!bold.facts.isRetry) return people;
	const userIdOf = await usersBeforeLaterCalls(bold);
	const ids = people.map((person) =>
		belongsInGroup(person) && !person.userId ? userIdOf(person.details) : undefined,
	);
	const users = await usersById(
		bold,
		ids.flatMap((id) => id ?? []),
	);
	return people.map((person, at) => {
		const user = users.get(ids[at] ?? 0);
		return (user && matcher.compare(person, knownUser(user))) ?? person;
	});
}

/** Replaces each of `people` who has no user with what Bold answers. The preview has shared out the phones. */
export async function askForUsers(
	run: ListRun,
	finder: UserFinder,
	people: ListedPerson[],
	preview: Plan,
): Promise<void> {
	const places = [...people.keys()].filter((at) => needsUser(preview.people[at]));
	await inParallel(places, run.bold.width, async (at) => {
		people[at] = await finder.findOrCreate(run.client(), preview.people[at]);
		if (people[at].failure) run.noteFailure();
	});
}

const isUnfound = (person: ListedPerson): boolean => belongsInGroup(person) && !person.userId;

/**
 * Looks for the people whom no member fits among the other users, and refuses those whom a member
 * could be all the same. `read` gives the users of Bold that are worth a look for these newcomers.
 */
export async function lookFurther(
	{ matcher, target }: UserFinder,
	found: ListedPerson[],
	read: (newcomers: ListedPerson[]) => Promise<User[] | undefined>,
): Promise<ListedPerson[]> {
	let people = matcher.amongOthers(found, []);
	if (people.some(isUnfound)) {
		const users = await attempt(read(people.filter(isUnfound)));
		people =
			users instanceof Failure
				? failing(people, isUnfound, users)
				: matcher.amongOthers(people, users ?? []);
	}
	const taken = new Set(
		people.flatMap(({ userId, otherUserIds = [] }) => [userId, ...otherUserIds]),
	);
	const isFree = ({ user }: KnownUser): boolean => !taken.has(user.id);
	return target.keepUnlisted
		? people.map((person) => refuseIfMemberCouldBe(person, matcher.memberships, isFree))
		: withSuggestions(people, matcher, isFree, target);
}
