import type { User } from '../../../api/users';
import { indexBy } from '../../../input/lists';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { listedUsers } from '../../lookups/directory';
import { type Contact, CONTACTS, contactsLacking } from '../../people/details';
import { contradiction } from '../../people/doubts';
import { searchUsers } from '../../people/search';
import { type KnownUser, UserIndex } from '../../people/userIndex';
import type { Memberships } from '../match/memberships';
import { failing } from '../match/unfound';
import { belongsInGroup, type ListedPerson, type Policy, withoutContactOf } from '../rows/people';
import type { PersonRow } from '../rows/read';

/* Bold allows one user for an email or a phone, or should. A contact that another user has is left out. */

/** The contacts that a person's user would newly get. */
function newContactsOf(person: ListedPerson): Contact[] {
	const { details, user } = person;
	return belongsInGroup(person) && user ? contactsLacking(details, user) : [];
}

const MOST_SEARCHES = 20;

/**
 * Reads the users who may have a contact that one of these people would get, since a former member is
 * in no group. Where Bold has no list of users, only its refusal can show that a contact is taken.
 */
export async function readContactOwners(
	bold: BoldClient,
	people: ListedPerson[],
	{ updateDetails, organizationId }: Policy & { organizationId?: number },
): Promise<{ people: ListedPerson[]; contactOwners: User[] }> {
	const wanted = updateDetails
		? people.flatMap((person) =>
				newContactsOf(person).map((kind) => ({ kind, text: person.details[kind] })),
			)
		: [];
	if (wanted.length === 0) return { people, contactOwners: [] };
	// Bold may not search by phone, so a list reads every user for one. One person is not worth that.
	const hasPhone = people.length > 1 && wanted.some(({ kind }) => kind === 'phone');
	const users = await attempt(
		hasPhone || wanted.length > MOST_SEARCHES
			? listedUsers(bold, organizationId)
			: searchUsers(
					bold,
					organizationId,
					wanted.map(({ text }) => text),
				),
	);
	return users instanceof Failure
		? {
				people: failing(people, (person) => newContactsOf(person).length > 0, users),
				contactOwners: [],
			}
		: { people, contactOwners: users ?? [] };
}

/**
 * The user who has a contact keeps it, unless a whole list passes a phone on. A free phone goes first
 * to someone who has no email.
 */
export function withoutTakenContacts(
	people: readonly ListedPerson[],
	memberships: Memberships,
	contactOwners: User[],
	policy: Policy,
): ListedPerson[] {
	const others = new UserIndex(contactOwners);
	const givesUp = phonePassing(people, memberships, policy);
	const givenPhones = new Map<string, string>();
	const needsPhone = ({ userId, details }: ListedPerson): boolean => !userId && !details.email;
	const without = (person: ListedPerson, kind: Contact): ListedPerson => {
		const { userId, user, details, rows } = person;
		const contact = details[kind];
		// A newcomer's email is how their user is found.
		const isNew = contact && contact !== user?.[kind] && (kind === 'phone' || user);
		if (!belongsInGroup(person) || !isNew) return person;
		const indexes = user ? [memberships, memberships.outsiders, others] : [memberships];
		const owner = indexes
			.flatMap((index) => index.find(kind, [person]))
			.find((one) => one.user.id !== userId);
		const passes = kind === 'phone' && owner && givesUp(owner);
		const label = owner && !passes ? `user ${owner.user.id}` : givenPhones.get(contact);
		if (label)
			return needsPhone(person)
				? { ...person, failure: phoneIsTaken(label) }
				: withoutContactOf(person, kind, label);
		if (kind === 'phone' && (!userId || policy.updateDetails))
			givenPhones.set(contact, rows[0].label);
		return passes ? { ...person, takesPhoneFrom: owner.user.id } : person;
	};
	const inTurn = [...people.filter(needsPhone), ...people.filter((one) => !needsPhone(one))];
	const results = new Map(inTurn.map((person) => [person, CONTACTS.reduce(without, person)]));
	return people.map((person) => results.get(person) ?? person);
}

/** Whether a user's own rows no longer have their phone. A block goes by the phone too, so a blocked user keeps it. */
function phonePassing(
	people: readonly ListedPerson[],
	{ people: known }: Memberships,
	{ updateDetails, keepUnlisted }: Policy,
): (owner: KnownUser) => boolean {
	let byUser: Map<number, ListedPerson[]> | undefined;
	return (owner) => {
		if (!updateDetails || keepUnlisted || owner.user.superUser || known.isInBlockGroup(owner))
			return false;
		byUser ??= indexBy(people, ({ userId }) => [userId]);
		const own = byUser.get(owner.user.id) ?? [];
		const mayHaveIt = ({ details, phoneNote, unreadable }: PersonRow): unknown =>
			details.phone === owner.details.phone || phoneNote || unreadable;
		return own.length > 0 && own.every(({ failure, rows }) => !failure && !rows.some(mayHaveIt));
	};
}

export function phoneIsTaken(owner: string): Failure {
	return contradiction(
		`This person has only a phone, which is that of ${owner}`,
		'Give this person an email, or a number of their own. If the number has passed to them, give its user another one with User › Update.',
	);
}
