import { addMembers, MEMBERS_PER_REQUEST, removeMembers } from '../../api/userGroups';
import { chunksOf, indexBy } from '../../input/lists';
import type { ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { readMembersNow } from '../groups/managed';
import { ReadBack } from './confirm';
import { Joiners } from './joiners';
import type { Group } from './memberships';
import { belongsInGroup, type ListedPerson, refuseSecondRowsForUser } from './people';
import { groupsWantedBy, moversIn, type Plan, planMoves, removalsIn } from './plan';
import { type Target, updateUserOf, UserFinder } from './users';

/**
 * Carries a plan out, and leaves in it what Bold shows afterwards. Additions go before removals, and
 * each stage can be broken off: the next run makes a new plan from the groups as they then are.
 */
export async function applyPlan(run: ListRun, plan: Plan, target: Target): Promise<void> {
	const { people, memberships } = plan;
	const [bold, finisher] = [run.client(), run.finisher()];
	const { organizationId, updateDetails } = target;
	const readBack = new ReadBack();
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
	const inBulk = async (
		client: BoldClient,
		change: typeof addMembers,
		group: Group,
		userIds: number[],
	): Promise<void> =>
		await inParallel(chunksOf(userIds, MEMBERS_PER_REQUEST), bold.maxConcurrency, async (some) => {
			readBack.noteWrite(group, some, (await attempt(change(client, group.id, some))) ?? undefined);
		});

	const lookAt = async (groups: Set<Group>): Promise<void> => {
		const ids = [...groups].map(({ id }) => id);
		const reads = await readMembersNow(finisher, ids, organizationId);
		for (const [index, group] of [...groups].entries()) readBack.noteRead(group, reads[index]);
	};

	const finder = new UserFinder(people, target);
	const joiners = new Joiners(
		async (group, userIds) => await inBulk(finisher, addMembers, group, userIds),
	);
	for (const { userId = 0, move } of due('unchanged', 'updated'))
		joiners.add(userId, move?.joins ?? []);
	await joiners.during(
		eachOf(due('added'), async (client, person) => {
			const userId = await finder.findOrCreate(client, person);
			const current = memberships.groupsOf(userId);
			if (current.length > 0) person.outcome = 'unchanged';
			joiners.add(
				userId,
				groupsWantedBy(person, memberships).filter((group) => !current.includes(group)),
			);
		}),
	);
	refuseSecondRowsForUser(people);
	plan.leavers = planMoves(plan, target);

	// A mover leaves the old group only once Bold shows them in the new one.
	await lookAt(new Set(moversIn(plan).flatMap(({ move }) => move?.joins ?? [])));
	for (const person of moversIn(plan)) person.failure = readBack.failureOfJoining(person);

	const leaving = removalsIn(plan);
	const removals = [
		...moversIn(plan),
		...leaving.map(({ member, move }) => ({ userId: member.id, move })),
	];
	await Promise.all(
		[...indexBy(removals, ({ move }) => move?.leaves ?? [])].map(
			async ([group, some]) =>
				await inBulk(
					bold,
					removeMembers,
					group,
					some.map(({ userId = 0 }) => userId),
				),
		),
	);
	if (updateDetails) await eachOf(due('added', 'updated'), updateUserOf);

	const changed = new Set([
		...readBack.written,
		...due('added', 'updated').flatMap(({ move }) => move?.groups[0] ?? []),
	]);
	if (changed.size === 0) return;
	await lookAt(changed);
	for (const person of people.filter(belongsInGroup)) readBack.confirm(person, updateDetails);
	for (const leaver of leaving)
		leaver.failure = readBack.failureOfLeaving(leaver.member.id, leaver.move);
}
