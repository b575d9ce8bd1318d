import { addMembers, MEMBERS_PER_REQUEST, removeMembers } from '../../api/userGroups';
import { chunksOf, indexBy } from '../../input/lists';
import type { ListRun } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, type Failure } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { moveBetween, readMembersNow } from '../groups/managed';
import { ReadBack } from './confirm';
import { Joiners } from './joiners';
import type { Group } from './memberships';
import type { Findings, ListedPerson } from './people';
import {
	groupsWantedBy,
	type Leaver,
	moversIn,
	type Plan,
	type PlannedPerson,
	removalsIn,
	withUsers,
} from './plan';
import { type Target, updateUserOf, UserFinder } from './users';

/** What became of a plan. */
export interface Results {
	/** What Bold's answers showed about the plan's people: a failure, or their details. */
	people: Findings;
	leavers: ReadonlyMap<Leaver, Failure | undefined>;
	readBack: ReadBack;
}

/**
 * Carries a plan out. Additions go before removals, and each stage can be broken off: the next run
 * makes a new plan from the groups as they then are. It gives the plan with the users that Bold
 * named for the new people, and the results of that plan.
 */
export async function applyPlan(
	run: ListRun,
	first: Plan,
	target: Target,
): Promise<{ plan: Plan; results: Results }> {
	const { memberships } = first;
	const [bold, finisher] = [run.client(), run.finisher()];
	const { organizationId, updateDetails } = target;
	const readBack = new ReadBack();
	const eachOf = async (
		some: PlannedPerson[],
		findings: Findings,
		work: (bold: BoldClient, person: ListedPerson) => Promise<ListedPerson>,
	): Promise<void> =>
		await inParallel(some, bold.maxConcurrency, async (person) => {
			const result = await work(run.client(), person);
			findings.set(person, result);
			if (result.failure) run.noteFailure();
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

	const finder = new UserFinder(first.people, target);
	const joiners = new Joiners(
		async (group, userIds) => await inBulk(finisher, addMembers, group, userIds),
	);
	const due = first.people.filter(({ move, heldBack }) => move && !heldBack);
	for (const { userId, move } of due) if (userId) joiners.add(userId, move?.joins ?? []);
	const found: Findings = new Map();
	const newcomers = due.filter(({ userId }) => !userId);
	await joiners.during(
		eachOf(newcomers, found, async (client, listed) => {
			const person = await finder.findOrCreate(client, listed);
			if (person.failure) return person;
			const current = memberships.groupsOf(person.userId);
			const { joins } = moveBetween(current, groupsWantedBy(person, memberships));
			joiners.add(person.userId ?? 0, joins);
			return current.length > 0 ? { ...person, outcome: 'unchanged' } : person;
		}),
	);
	const plan = withUsers(first, found, target);
	const people: Findings = new Map();
	const isUnderWay = (person: PlannedPerson): unknown =>
		person.move && !person.heldBack && !people.get(person)?.failure;
	const changing = (): PlannedPerson[] =>
		plan.people.filter((person) => person.outcome !== 'unchanged' && isUnderWay(person));

	// A mover leaves the old group only once Bold shows them in the new one.
	await lookAt(new Set(moversIn(plan).flatMap(({ move }) => move?.joins ?? [])));
	for (const mover of moversIn(plan))
		people.set(mover, { failure: readBack.failureOfJoining(mover) });

	const leaving = removalsIn(plan);
	const removals = [
		...moversIn(plan).filter(isUnderWay),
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
	if (updateDetails) await eachOf(changing(), people, updateUserOf);

	const changed = new Set([
		...readBack.written,
		...changing().flatMap(({ move }) => move?.groups[0] ?? []),
	]);
	await lookAt(changed);
	for (const person of changed.size > 0 ? plan.people.filter(isUnderWay) : []) {
		const sent = { ...person, ...people.get(person) };
		people.set(person, { ...sent, ...readBack.resultOf(sent, updateDetails) });
	}
	const leavers = new Map(
		leaving.map((leaver) => [leaver, readBack.failureOfLeaving(leaver.member.id, leaver.move)]),
	);
	return { plan, results: { people, leavers, readBack } };
}
