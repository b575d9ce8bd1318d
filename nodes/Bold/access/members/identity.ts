import { given } from '../../api/merge';
import { fullName, type Profile, type User } from '../../api/users';
import { parseForeignId } from '../../input/simple';
import { type Identifier, IDENTIFIERS, titleKey } from '../../input/table/columnNames';
import { ifReadable } from '../../input/value';
import { Failure } from '../../transport/failure';
import { contactsOf } from '../lookups/contacts';
import type { Details } from './rows';

const IDENTIFIER_WORDS: Record<Identifier, string> = {
	externalId: 'external ID',
	email: 'email',
	phone: 'phone',
};

export function detailsOf(user: User): Details {
	const { firstName, lastName } = user;
	return {
		firstName,
		lastName,
		externalId: ifReadable(parseForeignId, user.externalId) ?? user.externalId,
		...contactsOf(user),
	};
}

/** The strongest identifier that two people have in common. */
export function sharedIdentifier(a: Details, b: Details): Identifier | undefined {
	return IDENTIFIERS.find((kind) => a[kind] !== undefined && a[kind] === b[kind]);
}

export function differIn(kind: Identifier, a: Details, b: Details): boolean {
	return a[kind] !== undefined && b[kind] !== undefined && a[kind] !== b[kind];
}

/** Names the field that shows two rows to be different people, if there is one. */
export function differenceOf(a: Details, b: Details): string | undefined {
	const kind = IDENTIFIERS.find((one) => differIn(one, a, b));
	if (kind) return IDENTIFIER_WORDS[kind];
	return sharedIdentifier(a, b) !== 'externalId' && namesDiffer(a, b) ? 'name' : undefined;
}

/**
 * Why a row is not the user that one of its identifiers leads to. Addresses and numbers change, but
 * a phone also gets handed on, so beside another address it takes the same name too.
 */
export function mismatchOf(row: Details, user: Details): string | undefined {
	const shared = sharedIdentifier(row, user);
	// Someone who is hired again often gets a new external ID, so the same email and name outweigh
	// it.
	if (differIn('externalId', row, user) && !(shared === 'email' && namesAgree(row, user)))
		return IDENTIFIER_WORDS.externalId;
	if (shared === 'externalId' || shared === 'email') return undefined;
	if (differIn('email', row, user) && !namesAgree(row, user)) return IDENTIFIER_WORDS.email;
	return namesDiffer(row, user) ? 'name' : undefined;
}

function wordsOfName(person: Details): string[] {
	return (fullName(person) ?? '')
		.split(/[\s.,-]+/)
		.map(titleKey)
		.filter(Boolean);
}

/**
 * Whether two names contradict each other. "A. Smit" and "Smit, Anna" do not, and a missing name
 * contradicts none.
 */
export function namesDiffer(a: Details, b: Details): boolean {
	const [ours, theirs] = [a, b].map(wordsOfName);
	const isIn =
		(words: string[]) =>
		(word: string): boolean =>
			words.some((other) => other === word || other === word[0] || word === other[0]);
	return !ours.every(isIn(theirs)) && !theirs.every(isIn(ours));
}

/** Both have a name, and it shows them to be one person. "Smit" and "Anna Smit" do not show that. */
export function namesAgree(a: Details, b: Details): boolean {
	const [fewer, more] = [a, b].map((one) => wordsOfName(one).length).sort((x, y) => x - y);
	return (fewer > 1 || (fewer === 1 && more === 1)) && !namesDiffer(a, b);
}

export function contradiction(
	message: string,
	advice = 'Give each person their own email, phone and external ID, in the list and in Bold.',
): Failure {
	return new Failure(message, { code: 'Contradiction', advice });
}

export function mismatchFailure(userId: number, mismatch: string): Failure {
	return contradiction(
		`Bold has this row's email, phone or external ID for user ${userId}, who has another ${mismatch} and may be someone else`,
	);
}

/** What Bold must be told for a user to have a row's details. An empty cell clears nothing. */
export function changesFor(row: Details, user: Details): Profile | undefined {
	const fresh = (name: keyof Details): string | undefined =>
		row[name] === user[name] ? undefined : row[name];
	const changes = given({
		emailAddress: fresh('email'),
		phoneNumber: fresh('phone'),
		externalId: fresh('externalId'),
		...(fullName(row) !== fullName(user) && {
			firstName: fresh('firstName'),
			lastName: fresh('lastName'),
		}),
	});
	return Object.keys(changes).length > 0 ? changes : undefined;
}

/** Bold may show a managed user without the email and phone that they were made with. */
export function showsNothing(user: Details): boolean {
	return !fullName(user) && IDENTIFIERS.every((kind) => !user[kind]);
}
