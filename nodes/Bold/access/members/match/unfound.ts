import { because, Failure } from '../../../transport/failure';
import { contradiction, couldBeMember } from '../../people/doubts';
import type { KnownUser } from '../../people/userIndex';
import { couldBeUnfound } from '../../people/whoIsWho';
import { inDoubt, isOut, type ListedPerson } from '../rows/people';
import { Memberships } from './memberships';

/** For a list that is not whole. It refuses a person who has no user, if a member without a row could be them all the same. */
export function refuseIfMemberCouldBe(
	person: ListedPerson,
	{ roster }: Memberships,
	isFree: (member: KnownUser) => boolean,
): ListedPerson {
	const { details, rows } = person;
	if (person.userId || person.failure) return person;

	const unreadable = isOut(person) && rows.find((row) => row.unreadable)?.unreadable;
	if (unreadable && roster.users.some(isFree))
		return {
			...person,
			failure: because(
				'This person is out and was not found, so they may still have their doors',
				unreadable,
			),
		};

	if (!(details.email ?? details.phone ?? (isOut(person) && details.externalId))) return person;
	const namesake = roster
		.namesakesOf(details)
		.find((one) => isFree(one) && !(one.details.email ?? one.details.phone));
	if (namesake) return inDoubt(person, [namesake], nameOfMemberWithoutContact(namesake));
	const member =
		isOut(person) && roster.withoutId.find((one) => isFree(one) && couldBeUnfound(details, one));
	return member ? { ...person, failure: couldBeMember(member, details) } : person;
}

/** Where a read failed, gives the people who `need` it that failure. */
export function failing(
	people: readonly ListedPerson[],
	need: (person: ListedPerson) => unknown,
	cause: Failure,
): ListedPerson[] {
	const failure = because("Bold's other users could not be read", cause);
	return people.map((person) => (need(person) ? { ...person, failure } : person));
}

function nameOfMemberWithoutContact({ user }: KnownUser): Failure {
	return contradiction(
		`A member (user ${user.id}) has this full name and no email or phone, as when staff added them by hand, so they may be this person`,
		"If they are, give that user this person's email or phone with User › Update. If they are not, give that user a contact or an external ID of their own.",
	);
}
