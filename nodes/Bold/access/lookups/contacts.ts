import { fullName, type Person } from '../../api/users';
import { parseEmail } from '../../input/email';
import { parsePhone } from '../../input/phone';
import { ifReadable } from '../../input/value';

export type Contact = 'email' | 'phone';
export type Contacts = Pick<Person, Contact>;

export const CONTACTS: Contact[] = ['email', 'phone'];

/** The contacts that a person has, and a user does not. */
export function contactsLacking(person: Contacts, user: Contacts): Contact[] {
	return CONTACTS.filter((kind) => person[kind] && person[kind] !== user[kind]);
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
