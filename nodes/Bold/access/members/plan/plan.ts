import type { User } from '../../../api/users';
import { indexBy } from '../../../input/lists';
import { Failure } from '../../../transport/failure';
import { Move, moveBetween } from '../../groups/managed';
import { moveHeldBack } from '../../guards';
import { changesFor, idReplacedBy } from '../../people/details';
import type { KnownUser } from '../../people/userIndex';
import { Group, Memberships } from '../match/memberships';
import {
	belongsInGroup,
	groupsWantedBy,
	type ListedPerson,
	type Policy,
	withoutContact,
} from '../rows/people';
import { type Leaver, memberLabel, planLeaver } from './leavers';
import { type Listed, RefusedRows } from './refusedRows';
import { withoutTakenContacts } from './takenContacts';

/*
 * The plan for one group or for many: everyone who is listed as in joins their groups, and every other
 * membership goes. An admin stays unless their own row is out, and a removal waits while a refused row could be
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
		leavers: [...new Set([...unlisted, ...listed.keys()])].flatMap((member) => {
			if (byUser.has(member.user.id)) return [];
			const leaver = planLeaver(member, listed.get(member), memberships, refusedRows, policy);
			// A doubt is one failed item, which is the row's.
			const isTold = leaver.heldBack && refusedRows.doubted.has(member) && !listed.has(member);
			return isTold ? [] : leaver;
		}),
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

/** The people who stay on the list, and lose one of their groups. */
export function moversIn({ people }: Plan): PlannedPerson[] {
	return people.filter(({ move, heldBack }) => move?.leaves.length && !heldBack);
}

export function removalsIn({ leavers }: Plan): Leaver[] {
	return leavers.filter(({ outcome, heldBack }) => outcome === 'removed' && !heldBack);
}
