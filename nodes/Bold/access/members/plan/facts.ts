import type { BoldClient } from '../../../transport/client';
import { ALL, type Fact } from '../../../transport/fact';
import { aboutIdentifiers, aboutUser, inGroup, inGroups, seenAs, userDetails } from '../../facts';
import { changesFor } from '../../people/details';
import type { Results } from '../apply/apply';
import type { Memberships } from '../match/memberships';
import { belongsInGroup, groupsWantedBy, type ListedPerson, type Policy } from '../rows/people';
import { type Plan, type PlannedPerson, removalsIn } from './plan';

/* The facts that a list, or one person, sets. */

function whoIs({ userId, details }: ListedPerson): string[] {
	return userId ? [aboutUser(userId)] : aboutIdentifiers(details);
}

function detailsSetFor(person: ListedPerson): Fact[] {
	const { userId, details } = person;
	return userId && belongsInGroup(person) ? userDetails(userId, changesFor(details, {}) ?? {}) : [];
}

function factsOf(person: PlannedPerson, { groups }: Memberships, updateDetails = true): Fact[] {
	const { move, otherUserIds = [] } = person;
	return [
		...[...whoIs(person), ...(move ? [] : otherUserIds.map(aboutUser))].flatMap((who) =>
			inGroups(who, groups, move?.groups ?? []),
		),
		...(updateDetails ? detailsSetFor(person) : []),
	];
}

/**
 * For one person, before a user is made. A later call that found no user has set its facts by
 * external ID, email or phone.
 */
export function decideIdentifiers(
	bold: BoldClient,
	listed: ListedPerson,
	userId: number | undefined,
	memberships: Memberships,
): void {
	const { details } = listed;
	const wanted = groupsWantedBy(listed, memberships);
	const about = (names: string[]): Fact[] =>
		names.flatMap((who) => inGroups(who, memberships.groups, wanted));
	const names = [...aboutIdentifiers(details), ...(userId ? [aboutUser(userId)] : [])];
	bold.facts.giveWay(about(names), userId || wanted.length === 0 ? ['single'] : ['single', 'list']);
	bold.facts.set(about(aboutIdentifiers({ externalId: details.externalId })));
}

export function decidePerson(bold: BoldClient, { people: [person], memberships }: Plan): void {
	const { userId, user, move, outcome } = person;
	if (!userId) return;
	bold.facts.decide([...factsOf(person, memberships), seenAs(userId, user)], {
		onlyTakes: !move?.joins.length && outcome !== 'updated',
	});
}

/** The list is the truth, so its retry gives way only where it would change what a later list has set. */
export function decideList(bold: BoldClient, plan: Plan): void {
	if (!bold.facts.isRetry) return;
	const changes = [
		...plan.people.flatMap((person) => [
			...whoIs(person).flatMap((who) => {
				const { joins = [], leaves = [] } = person.move ?? {};
				return inGroups(who, [...joins, ...(person.heldBack ? [] : leaves)], joins);
			}),
			...(person.outcome === 'updated' ? detailsSetFor(person) : []),
		]),
		...removalsIn(plan).flatMap(({ member, move }) =>
			inGroups(aboutUser(member.id), move.leaves, []),
		),
	];
	bold.facts.giveWay(changes, ['list']);
}

/** Notes what a list has really set. They are worked out only if some retry asks. */
export function settleList(bold: BoldClient, plan: Plan, results: Results, policy: Policy): void {
	const { memberships } = plan;
	bold.facts.setByList(() => {
		const people = results.people.filter(
			({ failure, heldBack, outcome }) => !failure && !heldBack && outcome !== 'skipped',
		);
		const leavers = [...results.leavers].flatMap(([leaver, failure]) => (failure ? [] : leaver));
		const isWhole = people.length + leavers.length === results.people.length + results.leavers.size;
		const hasChanged =
			people.some(
				({ outcome, move }) => outcome === 'updated' || move?.joins.length || move?.leaves.length,
			) || leavers.some(({ outcome }) => outcome === 'removed');
		if (!isWhole && !hasChanged) return [];

		// A member's own item says what became of them, also when their row is out.
		const members = new Set([...results.leavers.keys()].map(({ member }) => member.id));
		const named = [
			...people.flatMap((person) => {
				const { userId = 0, details, outcome } = person;
				const byId =
					outcome === 'inactive' ? aboutIdentifiers({ externalId: details.externalId }) : [];
				return [
					...byId.flatMap((who) => inGroups(who, memberships.groups, [])),
					...(members.has(userId) ? [] : factsOf(person, memberships, policy.updateDetails)),
				];
			}),
			...leavers.flatMap(({ member, move, outcome }) =>
				outcome === 'removed'
					? inGroups(aboutUser(member.id), memberships.groups, move.groups)
					: [],
			),
			...plan.people.flatMap(({ userId, user, outcome }) =>
				userId && outcome === 'updated' ? seenAs(userId, user) : [],
			),
		];
		if (!isWhole || policy.keepUnlisted) return named;
		const except = new Set([...members].map(aboutUser));
		return [
			...memberships.groups.map(({ id }) => ({ ...inGroup(ALL, id, false), except })),
			...named,
		];
	});
}

/** For one person: the groups that their users have left stay left, also if the call fails over another. */
export function settleRemovals(bold: BoldClient, { people, leavers, readBack }: Results): void {
	const moves = [
		...people,
		...[...leavers.keys()].map(({ member, move }) => ({ userId: member.id, move })),
	];
	for (const { userId = 0, move } of moves) {
		const left = (move?.leaves ?? []).filter((group) => {
			const members = readBack.membersOf(group);
			return members instanceof Map && !members.has(userId);
		});
		bold.facts.setForCertain(inGroups(aboutUser(userId), left, []));
	}
}
