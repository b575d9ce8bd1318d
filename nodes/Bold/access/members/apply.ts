import { addMembers, MEMBERS_PER_REQUEST, removeMembers } from '../../api/userGroups';
import { chunksOf, indexBy } from '../../input/lists';
import type { ListRun } from '../../run/listRun';
import type { BoldClient } from '../../transport/client';
import { attempt, type Failure } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { moveBetween } from '../groups/managed';
import { ReadBack } from './confirm';
import { sendDetails } from './details';
import { changesFor } from './identity';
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
import { type Target, UserFinder } from './users';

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
	const applier = new Applier(run, target);
	const plan = withUsers(first, await applier.join(first), target);
	await applier.leave(plan);
	return { plan, results: await applier.finish(plan) };
}

class Applier {
	private readonly readBack: ReadBack;
	private readonly results: Findings = new Map();

	constructor(
		private readonly run: ListRun,
		private readonly target: Target,
	) {
		this.readBack = new ReadBack(run.finisher(), target.organizationId);
	}

	/** Puts everyone in their new groups, and gives the users of those who were in none. */
	async join({ people, memberships }: Plan): Promise<Findings> {
		const { run, target } = this;
		const [finder, finisher] = [new UserFinder(people, target), run.finisher()];
		const joiners = new Joiners(
			async (group, ids) => await this.inBulk(finisher, addMembers, group, ids),
		);
		for (const { userId, move } of people) if (userId && move) joiners.add(userId, move.joins);
		const taken = new Set(people.map(({ userId, move }) => move && userId));

		const admit = async (bold: BoldClient, listed: ListedPerson): Promise<ListedPerson> => {
			let person = await finder.findOrCreate(bold, listed);
			if (person.failure) return person;
			const { userId = 0, details } = person;
			const [member] = memberships.roster.withId(userId);
			if (member) {
				const isUpdated = target.updateDetails && changesFor(details, member.details);
				person = { ...person, user: member.details, outcome: isUpdated ? 'updated' : 'unchanged' };
			}
			const lacksId = details.externalId && details.externalId !== person.user?.externalId;
			const isFirstRow = !taken.has(userId) && taken.add(userId);
			// A member without their ID could not be found by a call that has only the ID, to take their doors.
			if (target.updateDetails && lacksId && isFirstRow)
				person = await sendDetails(bold, person, target);
			const { joins } = moveBetween(
				memberships.groupsOf(userId),
				groupsWantedBy(person, memberships),
			);
			if (!person.failure) joiners.add(userId, joins);
			return person;
		};
		const found: Findings = new Map();
		await joiners.during(
			this.eachOf(
				people.filter(({ userId, move }) => move && !userId),
				found,
				admit,
			),
		);
		return found;
	}

	/** A mover leaves the old group only once Bold shows them in the new one. */
	async leave(plan: Plan): Promise<void> {
		const { readBack } = this;
		const movers = moversIn(plan);
		await this.lookAt(
			plan,
			movers.flatMap(({ move }) => move?.joins ?? []),
		);
		for (const mover of movers)
			this.results.set(mover, { failure: readBack.failureOfJoining(mover) });

		const removals = [
			...movers.filter((mover) => !this.results.get(mover)?.failure),
			...removalsIn(plan).map(({ member, move }) => ({ userId: member.id, move })),
		];
		const bold = this.run.client();
		await Promise.all(
			[...indexBy(removals, ({ move }) => move?.leaves ?? [])].map(
				async ([group, some]) =>
					await this.inBulk(
						bold,
						removeMembers,
						group,
						some.map(({ userId = 0 }) => userId),
					),
			),
		);
	}

	/** Writes the details, and reads back every group that has changed. */
	async finish(plan: Plan): Promise<Results> {
		const { readBack, results, target } = this;
		const now = (person: PlannedPerson): PlannedPerson => ({ ...person, ...results.get(person) });
		const underWay = (): PlannedPerson[] =>
			plan.people.filter((one) => one.move && !results.get(one)?.failure);
		const changing = (): PlannedPerson[] =>
			underWay().filter((one) => (results.get(one)?.outcome ?? one.outcome) !== 'unchanged');
		const firstGroupsOf = (some: PlannedPerson[]): Group[] =>
			some.flatMap(({ move }) => move?.groups[0] ?? []);

		if (target.updateDetails)
			await this.eachOf(
				changing(),
				results,
				async (bold, one) => await sendDetails(bold, one, target),
			);
		const changed = [...readBack.written, ...firstGroupsOf(changing())];
		await this.lookAt(plan, changed);

		// Bold may show a managed user's contacts only once they have been written a second time.
		const unseen = (target.updateDetails ? changing() : []).filter((person) => {
			const shown = readBack.detailsShownOf(person);
			return shown && !now(person).hasSentDetails && changesFor(now(person).details, shown);
		});
		await this.eachOf(
			unseen,
			results,
			async (bold, person) =>
				await sendDetails(bold, { ...now(person), user: readBack.detailsShownOf(person) }, target),
		);
		await this.lookAt(plan, firstGroupsOf(unseen));

		for (const person of changed.length > 0 ? underWay().filter(({ heldBack }) => !heldBack) : [])
			results.set(person, {
				...now(person),
				...readBack.resultOf(now(person), target.updateDetails),
			});
		const leavers = removalsIn(plan).map(
			(leaver) => [leaver, readBack.failureOfLeaving(leaver.member.id, leaver.move)] as const,
		);
		return { people: results, leavers: new Map(leavers), readBack };
	}

	private async lookAt({ people, leavers }: Plan, groups: Group[]): Promise<void> {
		const userIds = this.target.isOnePerson
			? [...people.flatMap(({ userId }) => userId ?? []), ...leavers.map(({ member }) => member.id)]
			: undefined;
		await this.readBack.lookAt(groups, userIds && [...new Set(userIds)]);
	}

	private async eachOf(
		people: PlannedPerson[],
		findings: Findings,
		work: (bold: BoldClient, person: PlannedPerson) => Promise<ListedPerson>,
	): Promise<void> {
		const { run } = this;
		await inParallel(people, run.bold.maxConcurrency, async (person) => {
			const result = await work(run.client(), person);
			findings.set(person, result);
			if (result.failure) run.noteFailure();
		});
	}

	private async inBulk(
		bold: BoldClient,
		change: typeof addMembers,
		group: Group,
		userIds: number[],
	): Promise<void> {
		await inParallel(chunksOf(userIds, MEMBERS_PER_REQUEST), bold.maxConcurrency, async (some) => {
			this.readBack.noteWrite(
				group,
				some,
				(await attempt(change(bold, group.id, some))) ?? undefined,
			);
		});
	}
}
