import { addMembers, getMembers, MEMBERS_PER_REQUEST, removeMembers } from '../../api/userGroups';
import { chunksOf } from '../../input/lists';
import type { ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { confirm } from './confirm';
import { Joiners } from './joiners';
import { type ListedPerson, refuseSecondRowsForUser } from './people';
import { findLeavers, type Plan, removalsIn } from './plan';
import { type Target, updateUserOf, UserFinder } from './users';

/**
 * Carries a plan out, and leaves in it what Bold shows afterwards. Each stage can be broken off: the
 * next run makes a new plan from the group as it then is.
 */
export async function applyPlan(run: ListRun, plan: Plan, target: Target): Promise<void> {
	const { people } = plan;
	const [bold, finisher] = [run.client(), run.finisher()];
	const { group, updateDetails } = target;
	const due = (...outcomes: Array<ListedPerson['outcome']>): ListedPerson[] =>
		people.filter(({ outcome, failure }) => !failure && outcomes.includes(outcome));
	const eachOf = async (
		some: ListedPerson[],
		work: (bold: BoldClient, person: ListedPerson) => Promise<void>,
	): Promise<void> =>
		await inParallel(some, bold.maxConcurrency, async (person) => {
			person.failure = (await attempt(work(run.client(), person))) ?? undefined;
			if (person.failure) run.noteFailure();
		});

	const causes = new Map<number, Failure>();
	const inBulk = async (
		client: BoldClient,
		change: typeof addMembers,
		userIds: number[],
	): Promise<void> =>
		await inParallel(chunksOf(userIds, MEMBERS_PER_REQUEST), bold.maxConcurrency, async (some) => {
			const failure = await attempt(change(client, group.id, some));
			if (failure) for (const id of some) causes.set(id, failure);
		});

	const before = new Set(group.members.map(({ id }) => id));
	const finder = new UserFinder(people, target);
	const joiners = new Joiners(async (userIds) => await inBulk(finisher, addMembers, userIds));
	await eachOf(due('added'), async (client, person) => {
		const userId = await finder.findOrCreate(client, person);
		if (before.has(userId)) person.outcome = 'unchanged';
		else await joiners.add(userId);
	});
	await joiners.flush();
	refuseSecondRowsForUser(people);
	plan.leavers = findLeavers(plan, target);

	const joining = due('added').flatMap(({ userId }) => userId ?? []);
	const leaving = removalsIn(plan);
	await inBulk(
		bold,
		removeMembers,
		leaving.map(({ member }) => member.id),
	);
	if (updateDetails) await eachOf(due('added', 'updated'), updateUserOf);

	if (due('added', 'updated').length + leaving.length === 0) return;
	const after = await attempt(getMembers(finisher, group.id));
	confirm(after, { people, joining, leaving, causes, updateDetails });
}
