import { given } from '../../api/merge';
import { fullName, type Profile, type User } from '../../api/users';
import { parseForeignId } from '../../input/simple';
import { type Identifier, IDENTIFIERS, titleKey } from '../../input/table/columnNames';
import { ifReadable } from '../../input/value';
import { Failure } from '../../transport/failure';
import { contactsOf } from '../contacts';
import type { Listed } from './rows';

export const IDENTIFIER_WORDS: Record<Identifier, string> = {
	externalId: 'external ID',
	email: 'email',
	phone: 'phone',
};

/** A user in the spelling that rows are read into. */
export function asListed(user: User): Listed {
	const { firstName, lastName } = user;
	return {
		firstName,
		lastName,
		externalId: ifReadable(parseForeignId, user.externalId) ?? user.externalId,
		...contactsOf(user),
	};
}

/** The strongest identifier that two people have in common. */
export function sharedIdentifier(a: Listed, b: Listed): Identifier | undefined {
	return IDENTIFIERS.find((kind) => a[kind] !== undefined && a[kind] === b[kind]);
}

function differIn(kind: Identifier, a: Listed, b: Listed): boolean {
	return a[kind] !== undefined && b[kind] !== undefined && a[kind] !== b[kind];
}

/** What shows that two rows are not one person. */
export function differenceOf(a: Listed, b: Listed): string | undefined {
	const kind = IDENTIFIERS.find((one) => differIn(one, a, b));
	if (kind) return IDENTIFIER_WORDS[kind];
	return sharedIdentifier(a, b) !== 'externalId' && namesDiffer(a, b) ? 'name' : undefined;
}

/**
 * Why a row is not the user that one of its identifiers leads to. Addresses and numbers change, but
 * a phone also gets handed on, so one alone lets nobody in who has another address.
 */
export function mismatchOf(row: Listed, user: Listed, isMember: boolean): string | undefined {
	if (differIn('externalId', row, user)) return IDENTIFIER_WORDS.externalId;
	const shared = sharedIdentifier(row, user);
	if (shared === 'externalId' || shared === 'email') return undefined;
	if (!isMember && differIn('email', row, user)) return IDENTIFIER_WORDS.email;
	return namesDiffer(row, user) ? 'name' : undefined;
}

/** "A. Smit" and "Smit, Anna" do not. */
function namesDiffer(a: Listed, b: Listed): boolean {
	const [ours, theirs] = [a, b].map((person) =>
		(fullName(person) ?? '')
			.split(/[\s.,-]+/)
			.map(titleKey)
			.filter(Boolean),
	);
	const isIn =
		(words: string[]) =>
		(word: string): boolean =>
			words.some((other) => other === word || other === word[0] || word === other[0]);
	return !ours.every(isIn(theirs)) && !theirs.every(isIn(ours));
}

export function contradiction(message: string): Failure {
	return new Failure(message, {
		code: 'Contradiction',
		advice: 'Give each person their own email, phone and external ID, in the list and in Bold.',
	});
}

export function mismatchFailure(userId: number | string, mismatch: string): Failure {
	return contradiction(`The row leads to user ${userId}, who has another ${mismatch} in Bold`);
}

/** What Bold must be told for a user to have a row's details. An empty cell clears nothing. */
export function changesFor(row: Listed, user: Listed): Profile | undefined {
	const fresh = (name: keyof Listed): string | undefined =>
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
