import { given } from '../../api/merge';
import { fullName, type Profile, type User } from '../../api/users';
import { parsePersonId } from '../../input/simple';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { InvalidValue, NoId, orProblem } from '../../input/value';
import { Failure } from '../../transport/failure';
import { contactsOf } from '../lookups/contacts';
import { namesConflict } from './names';
import type { Details } from './rows';

/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/** Rows of different people with one email are one member. */
	shareUserByEmail?: boolean;
	/** Someone who is out also leaves a group of which they are an admin. */
	removesAdmins?: boolean;
}

export const IDENTIFIER_WORDS: Record<Identifier, string> = {
	externalId: 'external ID',
	email: 'email',
	phone: 'phone',
};

export function detailsOf(user: Omit<User, 'raw'>): Details {
	const { firstName, lastName } = user;
	return {
		firstName,
		lastName,
		externalId: externalIdOf(user),
		...contactsOf(user),
	};
}

/** A placeholder that an earlier run has stored as an ID identifies nobody. */
function externalIdOf({ externalId }: Details): string | undefined {
	const id = externalId && orProblem(() => parsePersonId(externalId));
	if (id instanceof NoId) return undefined;
	return id instanceof InvalidValue ? externalId : id;
}

export function shares(kind: Identifier, a: Details, b: Details): boolean {
	return a[kind] !== undefined && a[kind] === b[kind];
}

/** The strongest identifier that two people have in common. */
export function sharedIdentifier(a: Details, b: Details): Identifier | undefined {
	return IDENTIFIERS.find((kind) => shares(kind, a, b));
}

export function differIn(kind: Identifier, a: Details, b: Details): boolean {
	return a[kind] !== undefined && b[kind] !== undefined && a[kind] !== b[kind];
}

/** Names the field that shows two rows to be different people, if there is one. */
export function differenceOf(a: Details, b: Details): string | undefined {
	const kind = IDENTIFIERS.find((one) => differIn(one, a, b));
	if (kind) return IDENTIFIER_WORDS[kind];
	return sharedIdentifier(a, b) !== 'externalId' && namesConflict(a, b) ? 'name' : undefined;
}

export function contradiction(
	message: string,
	advice = 'Give each person their own email, phone and external ID, in the list and in Bold.',
): Failure {
	return new Failure(message, { code: 'Contradiction', advice });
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
