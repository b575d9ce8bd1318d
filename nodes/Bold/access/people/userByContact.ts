import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { because } from '../../transport/failure';
import { readDirectory } from '../lookups/directory';
import { contactsOf } from './details';
import { nobodyWith, severalUsers } from './doubts';

/** Gives the ID of the one user with this email or phone. It throws if there are two, or none. */
export async function userByContact(
	bold: BoldClient,
	contact: string,
	organizationId?: number,
): Promise<number> {
	const { byContact, failure, isPiecedTogether } = await bold.once(
		`contacts ${organizationId}`,
		async () => {
			const directory = await readDirectory(bold, organizationId);
			const contacts = (user: User): Array<string | undefined> => Object.values(contactsOf(user));
			return { ...directory, byContact: indexBy(directory.records, contacts) };
		},
	);
	const users = byContact.get(contact) ?? [];
	if (users.length === 1) return users[0].id;
	if (users.length > 1) throw severalUsers(users, contact);
	throw failure
		? because("'User' could not be looked up", failure)
		: nobodyWith(contact, !isPiecedTogether);
}
