import { personName, type User } from '../../../api/users';
import { indexBy, joinNotes } from '../../../input/lists';
import { Failure } from '../../../transport/failure';
import { withNulls } from '../../../transport/json';
import { Move, moveBetween } from '../../groups/managed';
import { heldBack, moveHeldBack } from '../../guards';
import { BLOCKED } from '../../people/blocks';
import { changesFor, differIn, idReplacedBy, showsNothing } from '../../people/details';
import type { KnownUser } from '../../people/userIndex';
import { Group, Memberships } from '../match/memberships';
import type { Policy } from '../policy';
import { belongsInGroup, type ListedPerson, withoutContact } from '../rows/people';
import { type Listed, RefusedRows } from './refusedRows';
import { withoutTakenContacts } from './takenContacts';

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
		/** Why their item fails, although they have their groups. */
		unfinished?: Failure;
	}>;

/** A member who is not on the list, or whose row says that they are out. */
export type Leaver = Readonly<{
	member: User;
	outcome: 'removed' | 'kept';
	move: Move<Group>;
	/** Whether their own row, or a block, puts them out. */
	isOut: boolean;
	note?: string;
	/** Why the removal must wait. */
	heldBack?: Failure;
}>;

export type Plan = Readonly<{
	people: readonly PlannedPerson[];
	leavers: readonly Leaver[];
	memberships: Memberships;
	/** No row matches a member, and unreadable rows do not explain that: it may be the wrong list. */
	isOfStrangers: boolean;
}>;

/**
 * Compares people whose users have been looked for with the groups. `contactOwners` are further users whose
 * contacts are taken. The plan decides about the members who have a row, and about `unlisted`.
 */
export function planMembers(
	found: readonly ListedPerson[],
	{
		memberships,
		contactOwners,
		unlisted,
	}: { memberships: Memberships; contactOwners: User[]; unlisted: KnownUser[] },
	policy: Policy,
): Plan {
	const { roster } = memberships;
	const people = withoutTakenContacts(found, memberships, contactOwners, policy).map((person) =>
		withOutcome(person, policy),
	);
	const listed = listedIn(people, memberships);
	const refusedRows = new RefusedRows(people, roster, listed);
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
		const [member] = move.leaves.length > 0 ? roster.with('userId', person.userId) : [];
		const row = member && refusedRows.rowThatCouldBe(member);
		const reason =
			row &&
			moveHeldBack(
				memberLabel(member.user),
				row.label,
				member.user.id,
				refusedRows.refusals.get(member),
			);
		return { ...person, move, heldBack: reason };
	};
	return {
		people: people.map(withMove),
		leavers: [...new Set([...unlisted, ...listed.keys()])]
			.filter(({ user }) => !byUser.has(user.id))
			.map((member) => planLeaver(member, listed.get(member), memberships, refusedRows, policy)),
		memberships,
		isOfStrangers:
			listed.size + refusedRows.byMember.size === 0 && refusedRows.unplaced * 2 < people.length,
	};
}

function withOutcome(person: ListedPerson, policy: Policy): ListedPerson {
	const { user, details, outcome } = person;
	if (!belongsInGroup(person)) return person;
	if (!user)
		return (details.email ?? details.phone) ? person : { ...person, ...withoutContact(policy) };
	if (!policy.updateDetails || !changesFor(details, user)) return person;
	return {
		...person,
		outcome: outcome === 'added' ? outcome : 'updated',
		replacedId: idReplacedBy(details, user),
	};
}

/** A member's own row counts before that of a further user of theirs, and one that is in before one that is out. */
function listedIn(people: ListedPerson[], { roster }: Memberships): Listed {
	const listed = new Map<KnownUser, ListedPerson>();
	const note = (person: ListedPerson, userIds: Array<number | undefined>): void => {
		for (const member of userIds.flatMap((id) => roster.with('userId', id)))
			if (!listed.has(member)) listed.set(member, person);
	};
	const inTurn = [false, true].flatMap((out) =>
		people.filter(({ outcome }) => (outcome === 'inactive') === out),
	);
	for (const person of inTurn) note(person, [person.userId]);
	for (const person of inTurn) note(person, person.otherUserIds ?? []);
	return listed;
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
	member: KnownUser,
	person: ListedPerson | undefined,
	memberships: Memberships,
	refusedRows: RefusedRows,
	{ keepUnlisted, removesAdmins }: Policy,
): Leaver {
	const { user, details } = member;
	const isBlocked = memberships.people.personWith([member]).blockedAs !== undefined;
	const isOut = isBlocked || (person?.outcome === 'inactive' && !person.mayBe);
	const current = memberships.groupsOf(user.id);
	// A further user follows their person's move, unless an ID of its own may have a row elsewhere.
	const follows =
		keepUnlisted &&
		!isOut &&
		person &&
		belongsInGroup(person) &&
		!differIn('externalId', details, person.details);
	const stays = [
		...(removesAdmins && isOut && !user.superUser ? [] : memberships.protectedGroupsOf(user.id)),
		...(follows ? groupsWantedBy(person, memberships) : []),
	];
	const move = moveBetween(
		current,
		current.filter((group) => stays.includes(group)),
	);
	const kept = (note: string): Leaver => ({
		member: user,
		outcome: 'kept',
		isOut,
		move: moveBetween(current, current),
		note,
	});
	if (move.leaves.length === 0)
		return kept(follows ? `This is a further user of ${person.rows[0].label}.` : NEVER_REMOVED);
	if (keepUnlisted && !isOut && !follows)
		return kept(
			showsNothing(details)
				? "Bold shows no email, phone or external ID for this member, so no row can say that they are out, and 'Keep Unlisted' is on."
				: "No row says that this member is out, and 'Keep Unlisted' is on.",
		);
	const fields = withNulls({ userId: user.id, email: details.email, phone: details.phone });
	const row = isBlocked ? undefined : refusedRows.rowThatCouldBe(member);
	return {
		member: user,
		outcome: 'removed',
		isOut,
		move,
		note: joinNotes(
			isBlocked && BLOCKED,
			move.groups.length > 0 && !follows && NEVER_REMOVED,
			showsNothing(details) && MAY_HAVE_A_ROW,
		),
		heldBack:
			row && heldBack(memberLabel(user), row.label, fields, refusedRows.refusals.get(member)),
	};
}
