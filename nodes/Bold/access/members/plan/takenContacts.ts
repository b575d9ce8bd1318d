import { PAGE_SIZE, readAll } from '../../../api/paging';
import { type User, userList } from '../../../api/users';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { listedUsers } from '../../lookups/directory';
import { type Contact, CONTACTS, contactsLacking } from '../../people/details';
import { UserIndex } from '../../people/userIndex';
import { contradiction } from '../../people/whoIsWho';
import type { Memberships } from '../match/memberships';
import type { Policy } from '../policy';
import { belongsInGroup, type ListedPerson, withoutContactOf } from '../rows/people';

/* Bold allows one user for an email or a phone, or should. A contact that another user has is left out. */

/** The contacts that a person's user would newly get. */
function newContactsOf(person: ListedPerson): Contact[] {
	const { details, user } = person;
	return belongsInGroup(person) && user ? contactsLacking(details, user) : [];
}

const MOST_SEARCHES = 20;

/**
 * Reads the users who may have a contact that one of these people would get, since a former member is
 * in no group. Where this finds nobody, only Bold's refusal can show that a contact is taken.
 */
export async function readHolders(
	bold: BoldClient,
	people: readonly ListedPerson[],
	{ updateDetails, organizationId }: Policy & { organizationId?: number },
): Promise<User[]> {
	const wanted = updateDetails
		? people.flatMap((person) =>
				newContactsOf(person).map((kind) => ({ kind, search: person.details[kind] })),
			)
		: [];
	const page = async (search?: string): Promise<User[]> =>
		await readAll(bold, userList({ organizationId, search }), { limit: PAGE_SIZE });
	const read = async (): Promise<User[] | undefined> => {
		// Bold may not search by phone, so a list reads every user for one. One person is not worth that.
		const hasPhone = people.length > 1 && wanted.some(({ kind }) => kind === 'phone');
		if (hasPhone || wanted.length > MOST_SEARCHES) return await listedUsers(bold, organizationId);
		const first = await page();
		if (first.length < PAGE_SIZE) return first;
		return [
			first,
			...(await Promise.all(wanted.map(async ({ search }) => await page(search)))),
		].flat();
	};
	const users = wanted.length > 0 ? await attempt(read()) : undefined;
	return users instanceof Failure ? [] : (users ?? []);
}

/** The present holder of a contact keeps it. A free phone goes first to someone who has no email. */
export function withoutTakenContacts(
	people: readonly ListedPerson[],
	memberships: Memberships,
	holders: User[],
	{ updateDetails }: Policy,
): ListedPerson[] {
	const others = new UserIndex(holders);
	const givenPhones = new Map<string, string>();
	const needsPhone = ({ userId, details }: ListedPerson): boolean => !userId && !details.email;
	const without = (person: ListedPerson, kind: Contact): ListedPerson => {
		const { userId, user, details, rows } = person;
		const contact = details[kind];
		// A newcomer's email is how their user is found.
		if (
			!belongsInGroup(person) ||
			!contact ||
			contact === user?.[kind] ||
			(kind === 'email' && !user)
		)
			return person;
		const holder = [
			...memberships.find(kind, [person]),
			...(user ? others.find(kind, [person]) : []),
		].find((one) => one.user.id !== userId);
		const label = holder ? `user ${holder.user.id}` : givenPhones.get(contact);
		if (label)
			return needsPhone(person)
				? { ...person, failure: phoneIsTaken(label) }
				: withoutContactOf(person, kind, label);
		if (kind === 'phone' && (!userId || updateDetails)) givenPhones.set(contact, rows[0].label);
		return person;
	};
	const inTurn = [...people.filter(needsPhone), ...people.filter((one) => !needsPhone(one))];
	const results = new Map(inTurn.map((person) => [person, CONTACTS.reduce(without, person)]));
	return people.map((person) => results.get(person) ?? person);
}

export function phoneIsTaken(holder: string): Failure {
	return contradiction(
		`This person has only a phone, which is that of ${holder}`,
		'Give this person an email, or a number of their own. If the number has passed to them, give its user another one with User › Update.',
	);
}
