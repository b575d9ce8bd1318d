import { given } from '../../api/merge';
import { fullName, type NameAndContacts, type Profile, type User } from '../../api/users';
import { parseEmail } from '../../input/email';
import { parsePhone } from '../../input/phone';
import { parsePersonId } from '../../input/simple';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { ifReadable, InvalidValue, NoId, orProblem } from '../../input/value';

/** Who someone is, in the spelling that rows are read into. */
export interface Details extends NameAndContacts {
	externalId?: string;
}

export type Contact = 'email' | 'phone';
export type Contacts = Pick<NameAndContacts, Contact>;

export const CONTACTS: Contact[] = ['email', 'phone'];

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

export function sharesContact(a: Details, b: Details): boolean {
	return shares('email', a, b) || shares('phone', a, b);
}

/** The strongest identifier that two people have in common. */
export function sharedIdentifier(a: Details, b: Details): Identifier | undefined {
	return IDENTIFIERS.find((kind) => shares(kind, a, b));
}

export function differIn(kind: Identifier, a: Details, b: Details): boolean {
	return a[kind] !== undefined && b[kind] !== undefined && a[kind] !== b[kind];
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

/** The contacts that a person has, and a user does not. */
export function contactsLacking(person: Contacts, user: Contacts): Contact[] {
	return CONTACTS.filter((kind) => person[kind] && person[kind] !== user[kind]);
}

/** A user's address and number in the spelling that the node's own fields give. */
export function contactsOf({ email, phone }: NameAndContacts): Contacts {
	return {
		email: ifReadable(parseEmail, email) ?? email,
		phone: ifReadable(parsePhone, phone) ?? phone,
	};
}

/** Bold may show a managed user without the email and phone that they were made with. */
export function showsNothing(user: NameAndContacts & { externalId?: string }): boolean {
	return !(fullName(user) ?? user.email ?? user.phone ?? user.externalId);
}

/** Merges what the lists of users, members and shares each show of a user. The first to show a field counts. */
export function mergedUsers(views: User[]): User[] {
	const users = new Map<number, User>();
	for (const view of views) {
		const known = users.get(view.id);
		const account = known?.account && { ...view.account, ...given({ ...known.account }) };
		users.set(view.id, known ? { ...view, ...given({ ...known, account }) } : view);
	}
	return withAccountContacts([...users.values()]);
}

/** Only a share shows an account's address, which then holds for every user of that account. */
function withAccountContacts(users: User[]): User[] {
	const accounts = new Map(
		users.flatMap(({ account }) =>
			account?.id && (account.email ?? account.phone) ? [[account.id, account]] : [],
		),
	);
	return users.map((user) => {
		const account = accounts.get(user.account?.id ?? 0);
		return account && account !== user.account ? { ...user, account } : user;
	});
}
