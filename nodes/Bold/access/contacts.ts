import { fullName, type Person, type User } from '../api/users';
import { parseEmail } from '../input/email';
import { indexBy, someOf } from '../input/lists';
import { parsePhone } from '../input/phone';
import { ifReadable } from '../input/value';
import { BoldClient } from '../transport/client';
import { because, Failure } from '../transport/failure';
import { directoryOf } from './directory';

/** A user's address and number in the spelling that the node's own fields give. */
export function contactsOf({ email, phone }: Person): Pick<Person, 'email' | 'phone'> {
	return {
		email: ifReadable(parseEmail, email) ?? email,
		phone: ifReadable(parsePhone, phone) ?? phone,
	};
}

/** The one user with this whole address or number. Two are an error, and so is none. */
export async function userByContact(
	bold: BoldClient,
	contact: string,
	organizationId?: number,
): Promise<number> {
	const { byContact, failure, isPiecedTogether } = await bold.once(
		`contacts ${organizationId}`,
		async () => {
			const directory = await directoryOf(bold, organizationId);
			const contacts = (user: User): Array<string | undefined> => Object.values(contactsOf(user));
			return { ...directory, byContact: indexBy(directory.records, contacts) };
		},
	);
	const users = byContact.get(contact) ?? [];
	if (users.length === 1) return users[0].id;
	if (users.length > 1) {
		const labels = users.map((user) => `${fullName(user) ?? 'no name'} (ID ${user.id})`);
		throw new Failure(`'User' fits ${users.length} users: ${someOf(labels)}`, {
			code: 'SeveralMatches',
			got: contact,
			advice: 'Choose the user by ID.',
		});
	}
	if (failure) throw because("'User' could not be looked up", failure);
	throw new Failure("'User' fits nobody in Bold", {
		code: 'NoMatch',
		got: contact,
		advice: isPiecedTogether
			? 'Bold has no list of users, so only those with a group or a share were searched. Anyone else, such as a super user with neither, needs their ID.'
			: 'Check the address or number.',
	});
}
