import { addMembers, removeMembers } from '../../../api/userGroups';
import { indexBy } from '../../../input/lists';
import type { ListRun } from '../../../run/listRun';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import { moveBetween } from '../../groups/managed';
import { heldBack } from '../../guards';
import { changesFor, type Details, idReplacedBy } from '../../people/details';
import type { Group } from '../match/memberships';
import type { Target, UserFinder } from '../match/userFinder';
import { type Leaver, memberLabel } from '../plan/leavers';
import { type Plan, type PlannedPerson, removalsIn } from '../plan/plan';
import { belongsInGroup, groupsWantedBy, withoutContactOf } from '../rows/people';
import { changeInBulk } from './bulk';
import { phoneStays, releasePhone, sendDetails } from './details';
import { Joiners } from './joiners';
import { ReadBack } from './readBack';

/** What became of a plan. */
export interface Results {
	/** The plan's people in its order, as they stand afterwards. */
	people: PlannedPerson[];
	/** The plan's leavers with their failures, less any member who turned out to have a row. */
	leavers: ReadonlyMap<Leaver, Failure | undefined>;
	readBack: ReadBack;
}

/**
 * Carries a plan out, and takes nobody out of a group whom the plan does not. Additions go before
 * removals, and each stage can be broken off: the next run plans from the groups as they then are.
 */
export async function applyPlan(run: ListRun, plan: Plan, finder: UserFinder): Promise<Results> {
	const applier = new Applier(run, plan, finder, finder.target);
	await applier.passPhones();
	await applier.join();
	await applier.leave();
	return await applier.finish();
}

class Applier {
	private readonly readBack: ReadBack;
	private readonly people: PlannedPerson[];
	private readonly leavers: Map<Leaver, Failure | undefined>;
	/** The plan's removals that are still to be made, by user. */
	private readonly removals: Map<number, Leaver>;

	constructor(
		private readonly run: ListRun,
		private readonly plan: Plan,
		private readonly finder: UserFinder,
		private readonly target: Target,
	) {
		this.readBack = new ReadBack(run.finisher(), target.organizationId);
		this.people = [...plan.people];
		this.leavers = new Map(plan.leavers.map((leaver) => [leaver, leaver.heldBack]));
		this.removals = new Map(removalsIn(plan).map((leaver) => [leaver.member.id, leaver]));
	}

	/** Takes each phone that passes on from its last user. Where that fails, the person goes on without it. */
	async passPhones(): Promise<void> {
		const { people } = this;
		const released = new Map<number | undefined, Details>();
		await this.update(
			({ takesPhoneFrom, move }) => takesPhoneFrom && move,
			async (bold, person) => {
				const { takesPhoneFrom: from = 0, details, userId } = person;
				const next = people.find((one) => one.userId === from && belongsInGroup(one))?.details
					.phone;
				const shown = await attempt(releasePhone(bold, from, details.phone, next));
				if (!(shown instanceof Failure)) {
					released.set(from, shown);
					return person;
				}
				const failure = phoneStays(from, shown);
				if (!userId && !details.email) return { ...person, failure, move: undefined };
				return { ...withoutContactOf(person, 'phone', `user ${from}`), unfinished: failure };
			},
		);
		for (const [at, person] of released.size > 0 ? people.entries() : [])
			if (released.has(person.userId))
				people[at] = { ...person, user: released.get(person.userId) };
	}

	/** Puts everyone in their new groups, once they have a user with their external ID. */
	async join(): Promise<void> {
		const finisher = this.run.finisher();
		const joiners = new Joiners(
			async (group, ids) => await this.inBulk(finisher, addMembers, group, ids),
		);
		// A member without their ID could not be found by a call that has only the ID, to take their doors.
		const lacksId = ({ details, user, move }: PlannedPerson): unknown =>
			this.target.updateDetails &&
			move?.joins.length &&
			details.externalId &&
			details.externalId !== user?.externalId;
		const isReady = (person: PlannedPerson): unknown => person.userId && !lacksId(person);
		const join = ({ userId = 0, move, failure }: PlannedPerson): void => {
			if (move && !failure) joiners.add(userId, move.joins);
		};
		this.people.filter(isReady).forEach(join);
		await joiners.during(
			this.update(
				(person) => person.move && !isReady(person),
				async (bold, planned) => {
					let person = planned.userId ? planned : await this.withUser(bold, planned);
					if (belongsInGroup(person) && lacksId(person)) person = await sendDetails(bold, person);
					join(person);
					return person;
				},
			),
		);
	}

	/** Gives a newcomer their user. Bold's 409 can show them to be a member, by a contact that the group does not show. */
	private async withUser(bold: BoldClient, planned: PlannedPerson): Promise<PlannedPerson> {
		const { memberships, leavers } = this.plan;
		const found = await this.finder.findOrCreate(bold, planned);
		const { userId = 0, failure, details, user = {} } = found;
		const removal = this.removals.get(userId);
		if (removal && failure) {
			this.removals.delete(userId);
			this.leavers.set(
				removal,
				heldBack(memberLabel(removal.member), planned.rows[0].label, { userId }, failure),
			);
		}
		if (!belongsInGroup(found)) return { ...found, move: undefined };

		const current = memberships.groupsOf(userId);
		const wanted = new Set([
			...groupsWantedBy(found, memberships),
			...memberships.protectedGroupsOf(userId),
		]);
		const move = moveBetween(current, [...wanted]);
		const leaver = current.length > 0 && leavers.find(({ member }) => member.id === userId);
		if (leaver) this.leavers.delete(leaver);
		this.removals.delete(userId);
		const isUpdated = current.length > 0 && this.target.updateDetails && changesFor(details, user);
		return {
			...found,
			move,
			outcome: isUpdated ? 'updated' : found.outcome,
			replacedId: this.target.updateDetails ? idReplacedBy(details, user) : undefined,
			heldBack: move.leaves.length > 0 && !removal ? notPlanned(userId) : undefined,
		};
	}

	/** A mover leaves the old group only once Bold shows them in the new one. */
	async leave(): Promise<void> {
		const { readBack, people } = this;
		const isMover = ({ move, failure, heldBack }: PlannedPerson): unknown =>
			move?.leaves.length && !failure && !heldBack;
		await this.lookAt(people.filter(isMover).flatMap(({ move }) => move?.joins ?? []));
		for (const [at, person] of people.entries())
			if (isMover(person)) people[at] = { ...person, failure: readBack.failureOfJoining(person) };

		const leaving = [
			...people.filter(isMover),
			...[...this.removals].map(([userId, { move }]) => ({ userId, move })),
		];
		const bold = this.run.client();
		await Promise.all(
			[...indexBy(leaving, ({ move }) => move?.leaves ?? [])].map(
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
	async finish(): Promise<Results> {
		const { readBack, people, leavers } = this;
		const { updateDetails } = this.target;
		const isUnderWay = ({ move, failure }: PlannedPerson): unknown => move && !failure;
		const isChanging = (person: PlannedPerson): unknown =>
			isUnderWay(person) && person.outcome !== 'unchanged';
		const firstGroupsOf = (fits: typeof isChanging): Group[] =>
			people.filter(fits).flatMap(({ move }) => move?.groups[0] ?? []);

		if (updateDetails) await this.update(isChanging, sendDetails);
		const changed = [...readBack.written, ...firstGroupsOf(isChanging)];
		await this.lookAt(changed);

		// Bold may show a managed user's contacts only once they have been written a second time.
		const isUnseen = (person: PlannedPerson): unknown => {
			const shown = updateDetails && isChanging(person) && readBack.detailsShownOf(person);
			return shown && !person.hasSentDetails && changesFor(person.details, shown);
		};
		const withUnseen = firstGroupsOf(isUnseen);
		await this.update(
			isUnseen,
			async (bold, person) =>
				await sendDetails(bold, { ...person, user: readBack.detailsShownOf(person) }),
		);
		await this.lookAt(withUnseen);

		for (const [at, person] of changed.length > 0 ? people.entries() : [])
			if (isUnderWay(person) && !person.heldBack)
				people[at] = { ...person, ...readBack.resultOf(person, updateDetails) };
		for (const [userId, leaver] of this.removals)
			leavers.set(leaver, readBack.failureOfLeaving(userId, leaver.move));
		return { people, leavers, readBack };
	}

	private async lookAt(groups: Group[]): Promise<void> {
		const { people, removals } = this;
		const ids =
			people.length === 1
				? new Set([people[0].userId ?? [], ...removals.keys()].flat())
				: undefined;
		await this.readBack.lookAt(groups, ids?.size === 1 ? [...ids] : undefined);
	}

	private async update(
		fits: (person: PlannedPerson) => unknown,
		work: (bold: BoldClient, person: PlannedPerson) => Promise<PlannedPerson>,
	): Promise<void> {
		const { run, people } = this;
		const places = [...people.keys()].filter((at) => fits(people[at]));
		await inParallel(places, run.bold.width, async (at) => {
			people[at] = await work(run.client(), people[at]);
			if (people[at].failure) run.noteFailure();
		});
	}

	private async inBulk(
		bold: BoldClient,
		change: typeof addMembers,
		group: Group,
		userIds: number[],
	): Promise<void> {
		for (const { some, failure } of await changeInBulk(bold, change, group.id, userIds))
			this.readBack.noteWrite(group, some, failure);
	}
}

function notPlanned(userId: number): Failure {
	return new Failure(
		`This row turned out to be that of a member (user ${userId}), who keeps their old group for now`,
		{
			code: 'RemovalHeldBack',
			advice: "Run it again with 'Update Details' on, which lets the node see them beforehand.",
			details: { userId },
		},
	);
}
