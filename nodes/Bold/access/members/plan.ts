import { personName, type User } from '../../api/users';
import { Failure } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { heldBack } from '../guards';
import { Doubts } from './doubts';
import { changesFor } from './identity';
import { matchMembers, assignPhones } from './match';
import { belongsInGroup, type ListedPerson, withoutContact } from './people';
import { type Member, Roster } from './roster';

/*
 * The plan of Sync Members: everyone who is listed as in gets added, and every other member removed.
 * Admins and super users are kept, and a removal waits while a refused row could be that member's.
 */

/** A member who is not on the list, or whose row says that they are out. */
export interface Leaver {
	member: User;
	outcome: 'removed' | 'kept';
	note?: string;
	failure?: Failure;
}

export interface Plan {
	people: ListedPerson[];
	roster: Roster;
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
	users: User[],
	policy: Policy,
	outsiders: User[] = [],
): Plan {
	const people = listed.map((person) => ({ ...person }));
	const [roster, others] = [new Roster(users), new Roster(outsiders)];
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
		leavers: findLeavers({ people, roster }, policy, doubts),
		isOfStrangers: !roster.members.some(isKnown) && doubts.unplaced * 2 < people.length,
	};
}

/** Asked again once the new people have their users, since that can refuse more rows. */
export function findLeavers(
	{ people, roster }: Pick<Plan, 'people' | 'roster'>,
	policy: Policy,
	doubts = new Doubts(people, roster),
): Leaver[] {
	const staying = new Set(people.map((person) => belongsInGroup(person) && person.userId));
	return roster.members
		.filter(({ user }) => !staying.has(user.id))
		.map((member) => planLeaver(member, doubts, policy));
}

export function removalsIn({ leavers }: Plan): Leaver[] {
	return leavers.filter(({ outcome, failure }) => outcome === 'removed' && !failure);
}

export function memberLabel(user: User): string {
	return personName(user) ?? user.phone ?? `user ${user.id}`;
}

function planLeaver(member: Member, doubts: Doubts, { keepUnlisted }: Policy): Leaver {
	const { user, details, listedAs } = member;
	const kept = (note: string): Leaver => ({ member: user, outcome: 'kept', note });
	if (user.groupAdmin || user.superUser)
		return kept('A group admin or super user is never removed.');
	if (keepUnlisted && listedAs?.outcome !== 'inactive')
		return kept("No row says that this member is out, and 'Keep Unlisted' is on.");
	const facts = withNulls({ userId: user.id, email: details.email, phone: details.phone });
	const row = doubts.rowThatCouldBe(member);
	return {
		member: user,
		outcome: 'removed',
		failure: row && heldBack(memberLabel(user), row.subject, facts, doubts.refusals.get(member)),
	};
}
