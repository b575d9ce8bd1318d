import { personName, type User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { Failure } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { Move, moveBetween } from '../groups/managed';
import { heldBack } from '../guards';
import { Doubts } from './doubts';
import { changesFor } from './identity';
import { matchMembers, assignPhones } from './match';
import { Group, Memberships } from './memberships';
import { belongsInGroup, type ListedPerson, withoutContact } from './people';
import { type Member, Roster } from './roster';

/*
 * The plan for one group or for many: everyone who is listed as in joins their groups, and every other
 * membership goes. Admins and super users are kept, and a removal waits while a refused row could be
 * that member's.
 */

/** A member who is not on the list, or whose row says that they are out. */
export interface Leaver {
	member: User;
	outcome: 'removed' | 'kept';
	move: Move<Group>;
	note?: string;
	failure?: Failure;
}

export interface Plan {
	people: ListedPerson[];
	roster: Roster;
	memberships: Memberships;
	leavers: Leaver[];
	/** No row matches a member, and unreadable rows do not explain that: it may be the wrong list. */
	isOfStrangers: boolean;
}

export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
}

/**
 * Compares the list with the group. It changes nothing, not even its arguments. `outsiders` are users
 * who are no members, as far as they are known: their phones are taken too.
 */
export function planMembers(
	listed: ListedPerson[],
	memberships: Memberships,
	policy: Policy,
	outsiders: User[] = [],
): Plan {
	const people = listed.map((person) => ({ ...person }));
	const [roster, others] = [new Roster(memberships.users), new Roster(outsiders)];
	matchMembers(people, roster);
	const holderOf = (person: ListedPerson): number | undefined =>
		(roster.find('phone', [person])[0] ?? (person.user && others.find('phone', [person])[0]))?.user
			.id;
	assignPhones(people, holderOf, policy.updateDetails);

	for (const person of people.filter(belongsInGroup)) {
		const { user, details } = person;
		if (user && policy.updateDetails && changesFor(details, user)) person.outcome = 'updated';
		if (!user && !details.email && !details.phone)
			Object.assign(person, withoutContact(policy.skipRowsWithoutContact));
	}

	const doubts = new Doubts(people, roster);
	const isKnown = (member: Member): unknown => member.listedAs ?? doubts.byMember.has(member);
	return {
		people,
		roster,
		memberships,
		leavers: planMoves({ people, roster, memberships }, policy, doubts),
		isOfStrangers: !roster.members.some(isKnown) && doubts.unplaced * 2 < people.length,
	};
}

/**
 * Sets each person's move, and gives the members who leave. It is asked again once the new people
 * have their users, since that can refuse more rows.
 */
export function planMoves(
	{ people, roster, memberships }: Omit<Plan, 'leavers' | 'isOfStrangers'>,
	policy: Policy,
	doubts = new Doubts(people, roster),
): Leaver[] {
	// Two people of the list can turn out to be one user, whose move the first of them then makes.
	const byUser = indexBy(people.filter(belongsInGroup), (person): unknown[] => [
		person.userId ?? person,
	]);
	for (const same of byUser.values()) {
		const first = same.find(({ outcome }) => outcome !== 'unchanged') ?? same[0];
		const wanted = new Set([
			...same.flatMap((one) => groupsWantedBy(one, memberships)),
			...memberships.protectedGroupsOf(first.userId),
		]);
		const move = moveBetween(memberships.groupsOf(first.userId), [...wanted]);
		for (const person of same)
			person.move = person === first ? move : { ...move, joins: [], leaves: [] };
		const [member] = move.leaves.length > 0 ? roster.withId(first.userId) : [];
		const row = member && doubts.byMember.get(member);
		if (row)
			first.failure = heldBack(
				memberLabel(member.user),
				row.subject,
				{ userId: member.user.id },
				doubts.refusals.get(member),
			);
	}
	return roster.members
		.filter(({ user }) => !byUser.has(user.id))
		.map((member) => planLeaver(member, memberships, doubts, policy));
}

/** The groups that a person's rows ask for, over all the rows that are in. */
export function groupsWantedBy({ rows }: ListedPerson, { groups: all }: Memberships): Group[] {
	return [...new Set(rows.flatMap(({ isActive, groups = all }) => (isActive ? groups : [])))];
}

/** The people who stay on the list, and lose one of their groups. */
export function moversIn({ people }: Plan): ListedPerson[] {
	return people.filter((person) => belongsInGroup(person) && person.move?.leaves.length);
}

export function removalsIn({ leavers }: Plan): Leaver[] {
	return leavers.filter(({ outcome, failure }) => outcome === 'removed' && !failure);
}

export function memberLabel(user: User): string {
	return personName(user) ?? user.phone ?? `user ${user.id}`;
}

export const NEVER_REMOVED = 'A group admin or super user is never removed.';

function planLeaver(
	member: Member,
	memberships: Memberships,
	doubts: Doubts,
	{ keepUnlisted }: Policy,
): Leaver {
	const { user, details, listedAs } = member;
	const current = memberships.groupsOf(user.id);
	const move = moveBetween(current, memberships.protectedGroupsOf(user.id));
	const kept = (note: string): Leaver => ({
		member: user,
		outcome: 'kept',
		move: moveBetween(current, current),
		note,
	});
	if (move.leaves.length === 0) return kept(NEVER_REMOVED);
	if (keepUnlisted && listedAs?.outcome !== 'inactive')
		return kept("No row says that this member is out, and 'Keep Unlisted' is on.");
	const facts = withNulls({ userId: user.id, email: details.email, phone: details.phone });
	const row = doubts.rowThatCouldBe(member);
	return {
		member: user,
		outcome: 'removed',
		move,
		note: move.groups.length > 0 ? NEVER_REMOVED : undefined,
		failure: row && heldBack(memberLabel(user), row.subject, facts, doubts.refusals.get(member)),
	};
}
