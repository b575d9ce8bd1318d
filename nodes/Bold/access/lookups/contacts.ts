import { fullName, type Person } from '../../api/users';
import { parseEmail } from '../../input/email';
import { parsePhone } from '../../input/phone';
import { ifReadable } from '../../input/value';

export type Contact = 'email' | 'phone';
export type Contacts = Pick<Person, Contact>;

/** Which of a person's contacts a user must have in order to be that person. */
export type RecognizeBy = Contact | 'both';

export interface Comparison {
	/** The contacts that decide, and that the user does not have. */
	lacking: Contact[];
	/** The person's other contact, if that is the only one the user has. It is then somebody else's. */
	borrowed?: Contact;
}

/** Compares a person with the user whom Bold answered with. */
export function compareContacts(person: Contacts, user: Contacts, by: RecognizeBy): Comparison {
	const given = (['email', 'phone'] as const).filter((kind) => person[kind]);
	const deciding = by !== 'both' && person[by] ? [by] : given;
	const isShared = (kind: Contact): boolean => person[kind] === user[kind];
	const lacking = deciding.filter((kind) => !isShared(kind));
	const borrowed = given.find((kind) => !deciding.includes(kind) && isShared(kind));
	return { lacking, borrowed: lacking.length > 0 ? borrowed : undefined };
}

/** A user's address and number in the spelling that the node's own fields give. */
export function contactsOf({ email, phone }: Person): Contacts {
	return {
		email: ifReadable(parseEmail, email) ?? email,
		phone: ifReadable(parsePhone, phone) ?? phone,
	};
}

/** Bold may show a managed user without the email and phone that they were made with. */
export function showsNothing(user: Person & { externalId?: string }): boolean {
	return !(fullName(user) ?? user.email ?? user.phone ?? user.externalId);
}
