import type { ListRun } from '../../../run/listRun';
import type { BoldClient } from '../../../transport/client';
import { inParallel } from '../../../transport/gate';
import { usersById } from '../../lookups/directory';
import { usersBeforeLaterCalls } from '../../retries';
import { belongsInGroup, type ListedPerson } from '../rows/people';
import type { Plan } from '../plan/plan';
import { knownUser } from '../../people/userIndex';
import { needsUser, type UserFinder } from './userFinder';

/* The users of a list's people whom the groups do not show. */

/** A later call may have taken a member out of the groups, where this run's first try would have found them. */
export async function withUsersOfFirstTry(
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
	await inParallel(places, run.bold.maxConcurrency, async (at) => {
		people[at] = await finder.findOrCreate(run.client(), preview.people[at]);
		if (people[at].failure) run.noteFailure();
	});
}
