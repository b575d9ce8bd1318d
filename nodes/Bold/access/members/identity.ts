import { given } from '../../api/merge';
import { fullName, type Profile, type User } from '../../api/users';
import { parseForeignId } from '../../input/simple';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { ifReadable } from '../../input/value';
import { Failure } from '../../transport/failure';
import { contactsOf } from '../lookups/contacts';
import { namesAgree, namesDiffer, namesShareNothing } from './names';
import type { Details } from './rows';

/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/**
	 * The list is one person, whose user gets a sign-in code next. So a name never makes up for
	 * another external ID or email, a super user is refused, and the other members are no part of the plan.
	 */
	isOnePerson?: boolean;
}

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
 * Whether a row and a user who have one external ID are two people all the same. Two lists can each
 * have a number 9.
 */
export function areStrangers(row: Details, user: Details): boolean {
	const sharesContact = (['email', 'phone'] as const).some(
		(kind) => row[kind] && row[kind] === user[kind],
	);
	return !sharesContact && namesShareNothing(row, user);
}

/**
 * Why a row is not the user that one of its identifiers leads to. Addresses and numbers change, but
 * a phone also gets handed on, so beside another address it takes the same name too.
 */
export function mismatchOf(
	row: Details,
	user: Details,
	{ isOnePerson }: Policy,
): string | undefined {
	const shared = sharedIdentifier(row, user);
	const isSameByName = (): boolean => !isOnePerson && namesAgree(row, user);
	// Someone who is hired again often gets a new external ID, so the same email and name outweigh
	// it.
	if (differIn('externalId', row, user) && !(shared === 'email' && isSameByName()))
		return IDENTIFIER_WORDS.externalId;
	if (shared === 'externalId') return areStrangers(row, user) ? 'name' : undefined;
	if (shared === 'email') return undefined;
	if (differIn('email', row, user) && !isSameByName()) return IDENTIFIER_WORDS.email;
	return namesDiffer(row, user) ? 'name' : undefined;
}

export function contradiction(
	message: string,
	advice = 'Give each person their own email, phone and external ID, in the list and in Bold.',
): Failure {
	return new Failure(message, { code: 'Contradiction', advice });
}

/** It names only the user's ID, because a workflow may pass the message on to whoever called its webhook. */
export function mismatchFailure(userId: number, mismatch: string, shared?: Identifier): Failure {
	return contradiction(
		`Bold has this ${shared ? IDENTIFIER_WORDS[shared] : 'email or phone'} for user ${userId}, who has another ${mismatch} and may be someone else`,
		shared === 'externalId'
			? 'If they are two people, give them different external IDs, for example with a prefix for each list. If they are one, give that user this name with User › Update.'
			: undefined,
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

export function idReplacedBy(row: Details, user: Details): string | undefined {
	return differIn('externalId', row, user) ? user.externalId : undefined;
}
