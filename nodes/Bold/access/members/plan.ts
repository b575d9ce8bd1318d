import { personName, type User } from '../../api/users';
import { indexBy, joinNotes } from '../../input/lists';
import { Failure } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { Move, moveBetween } from '../groups/managed';
import { heldBack, moveHeldBack } from '../guards';
import { showsNothing } from '../lookups/contacts';
import { Doubts } from './doubts';
import { changesFor, idReplacedBy, type Policy } from './identity';
import { type Listed, matchMembers } from './match';
import { Group, Memberships } from './memberships';
import {
	belongsInGroup,
	type Findings,
	type ListedPerson,
	secondRowsForUsers,
	withFindings,
	withoutContact,
	withoutContactOf,
} from './people';
import { assignPhones } from './phones';
import { type Member, Roster } from './roster';

/*
 * The plan for one group or for many: everyone who is listed as in joins their groups, and every other
 * membership goes. Admins and super users are kept, and a removal waits while a refused row could be
 * that member's.
 */

export type PlannedPerson = ListedPerson &
	Readonly<{
		/** How their groups change. */
		move?: Move<Group>;
		/** Why they do not leave a group that their rows no longer ask for. */
		heldBack?: Failure;
	}>;

/** A member who is not on the list, or whose row says that they are out. */
export type Leaver = Readonly<{
	member: User;
	outcome: 'removed' | 'kept';
	move: Move<Group>;
	note?: string;
	/** Why the removal must wait. */
	heldBack?: Failure;
}>;

export type Plan = Readonly<{
	people: readonly PlannedPerson[];
	leavers: readonly Leaver[];
	memberships: Memberships;
	listed: Listed;
	/** No row matches a member, and unreadable rows do not explain that: it may be the wrong list. */
	isOfStrangers: boolean;
}>;

/**
 * Compares the list with the groups. `outsiders` are users who are no members, as far as they are
 * known: their phones are taken too.
 */
export function planMembers(
	people: readonly ListedPerson[],
	memberships: Memberships,
	policy: Policy,
	outsiders: User[] = [],
): Plan {
	const [roster, others] = [memberships.roster, new Roster(outsiders)];
	const { people: matched, listed } = matchMembers(people, roster, policy);
	const holderOf = (person: ListedPerson): number | undefined =>
		(roster.find('phone', [person])[0] ?? (person.user && others.find('phone', [person])[0]))?.user
			.id;
	// A Sync refuses a row whose ID and email lead to two members. One person goes by their ID.
	const withOwnEmail = (person: ListedPerson): ListedPerson => {
		const isNew =
			policy.isOnePerson &&
			belongsInGroup(person) &&
			person.user &&
			person.user.email !== person.details.email;
		const [holder] = isNew ? [roster, others].flatMap((all) => all.find('email', [person])) : [];
		return holder ? withoutContactOf(person, 'email', `user ${holder.user.id}`) : person;
	};
	const withOutcome = (person: ListedPerson): ListedPerson => {
		const { user, details } = person;
		if (!belongsInGroup(person)) return person;
		if (user && policy.updateDetails && changesFor(details, user))
			return { ...person, outcome: 'updated', replacedId: idReplacedBy(details, user) };
		if (user ?? details.email ?? details.phone) return person;
		return { ...person, ...withoutContact(policy) };
	};
	const withPhones = withFindings(matched, assignPhones(matched, holderOf, policy.updateDetails));
	return planMoves(withPhones.map(withOwnEmail).map(withOutcome), { memberships, listed }, policy);
}

/** The plan once the new people have their users, which can refuse more rows and spare a member. */
export function withUsers(plan: Plan, found: Findings, policy: Policy): Plan {
	if (found.size === 0) return plan;
	const people = withFindings(plan.people, found);
	return planMoves(withFindings(people, secondRowsForUsers(people)), plan, policy);
}

function planMoves(
	people: readonly ListedPerson[],
	{ memberships, listed }: Pick<Plan, 'memberships' | 'listed'>,
	policy: Policy,
): Plan {
	const { roster } = memberships;
	const doubts = new Doubts(people, roster, listed);
	// Two people of the list can turn out to be one user, whose move the first of them then makes.
	const keyOf = (person: ListedPerson): unknown => person.userId ?? person;
	const byUser = indexBy(people.filter(belongsInGroup), (person) => [keyOf(person)]);
	const withMove = (person: ListedPerson): PlannedPerson => {
		const same = belongsInGroup(person) && byUser.get(keyOf(person));
		if (!same) return { ...person, move: undefined, heldBack: undefined };
		const wanted = new Set([
			...same.flatMap((one) => groupsWantedBy(one, memberships)),
			...memberships.protectedGroupsOf(person.userId),
		]);
		const isFirst = person === (same.find(({ outcome }) => outcome !== 'unchanged') ?? same[0]);
		const move = moveBetween(isFirst ? memberships.groupsOf(person.userId) : [...wanted], [
			...wanted,
		]);
		const [member] = move.leaves.length > 0 ? roster.withId(person.userId) : [];
		const row = member && doubts.rowThatCouldBe(member);
		const reason =
			row &&
			moveHeldBack(
				memberLabel(member.user),
				row.subject,
				member.user.id,
				doubts.refusals.get(member),
			);
		return { ...person, move, heldBack: reason };
	};
	return {
		people: people.map(withMove),
		leavers: (policy.isOnePerson ? [...listed.keys()] : roster.members)
			.filter(({ user }) => !byUser.has(user.id))
			.map((member) =>
				planLeaver(member, listed.get(member) === 'out', memberships, doubts, policy),
			),
		memberships,
		listed,
		isOfStrangers: listed.size + doubts.byMember.size === 0 && doubts.unplaced * 2 < people.length,
	};
}

/** The groups that a person's rows ask for, over all the rows that are in. */
export function groupsWantedBy({ rows }: ListedPerson, { groups: all }: Memberships): Group[] {
	return [...new Set(rows.flatMap(({ isActive, groups = all }) => (isActive ? groups : [])))];
}

/** The people who stay on the list, and lose one of their groups. */
export function moversIn({ people }: Plan): PlannedPerson[] {
	return people.filter(({ move, heldBack }) => move?.leaves.length && !heldBack);
}

export function removalsIn({ leavers }: Plan): Leaver[] {
	return leavers.filter(({ outcome, heldBack }) => outcome === 'removed' && !heldBack);
}

export function memberLabel(user: User): string {
	return personName(user) ?? user.phone ?? `user ${user.id}`;
}

export const NEVER_REMOVED = 'A group admin or super user is never removed.';

const MAY_HAVE_A_ROW =
	'Bold shows no email, phone or external ID for this member. A preview cannot tell whether they have a row, and a run asks Bold.';

function planLeaver(
	member: Member,
	isOut: boolean,
	memberships: Memberships,
	doubts: Doubts,
	{ keepUnlisted, isOnePerson }: Policy,
): Leaver {
	const { user, details } = member;
	const current = memberships.groupsOf(user.id);
	const move = moveBetween(
		current,
		isOnePerson && !user.superUser ? [] : memberships.protectedGroupsOf(user.id),
	);
	const kept = (note: string): Leaver => ({
		member: user,
		outcome: 'kept',
		move: moveBetween(current, current),
		note,
	});
	if (move.leaves.length === 0) return kept(NEVER_REMOVED);
	if (keepUnlisted && !isOut)
		return kept(
			showsNothing(details)
				? "Bold shows no email, phone or external ID for this member, so no row can say that they are out, and 'Keep Unlisted' is on."
				: "No row says that this member is out, and 'Keep Unlisted' is on.",
		);
	const facts = withNulls({ userId: user.id, email: details.email, phone: details.phone });
	const row = doubts.rowThatCouldBe(member);
	return {
		member: user,
		outcome: 'removed',
		move,
		note: joinNotes(
			move.groups.length > 0 && NEVER_REMOVED,
			showsNothing(details) && MAY_HAVE_A_ROW,
		),
		heldBack: row && heldBack(memberLabel(user), row.subject, facts, doubts.refusals.get(member)),
	};
}
