import { given } from '../../api/merge';
import { getUser, type NewUser, type User } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { compareContacts, type Contact, type Contacts, contactsOf } from '../lookups/contacts';

export interface Newcomer extends Contacts {
	externalId?: string;
	/** Whether the builder asks for a super user, who may then be returned. */
	superUser?: boolean;
}

export interface FoundUser extends NewUser, Contacts {
	contactConfirmed: boolean;
	note?: string;
}

/**
 * Creates a user, or finds the one whom Bold has already. Bold's 409 does not say which contact
 * matched, so that user is read and compared. No message shows that user's contacts, because a
 * workflow may pass the message on to whoever called its webhook.
 */
export async function findOrCreateUser(
	bold: BoldClient,
	person: Newcomer,
	create: (contacts: Contacts) => Promise<NewUser>,
): Promise<FoundUser> {
	const { email, phone } = person;
	const found = { ...(await create({ email, phone })), email, phone, contactConfirmed: true };
	if (found.created) return found;

	const { userId } = found;
	const user = await attempt(getUser(bold, userId));
	if (user instanceof Failure) throw unreadable(userId, user);
	// Bold may show none of a managed user's contacts, but a 409 for a single one can only be about that one.
	const sole = email && phone ? {} : { email, phone };
	const theirs: Contacts = { ...sole, ...given(contactsOf(user)) };
	if (email && phone && !theirs.email && !theirs.phone) throw showsNoContact(userId);
	assertMayBeReturned(user, compareContacts(person, theirs, 'both').lacking, person);
	return found;
}

function assertMayBeReturned(user: User, lacking: Contact[], person: Newcomer): void {
	const { email, phone, externalId } = person;
	if (lacking.length > 0) throw otherPerson(user.id, lacking, person);
	if (!email && !phone && (!externalId || externalId !== user.externalId))
		throw otherPerson(user.id, ['external ID'], person);
	if (user.superUser && !person.superUser) throw superUserFailure(user.id);
}

export function superUserFailure(userId: number): Failure {
	return new Failure(`Bold already has this person as a super user (user ${userId})`, {
		code: 'SuperUser',
		advice:
			"A sign-in code for them would give control of the organization. Use another email and phone, or switch 'Super User' off with User › Update.",
		details: { userId },
	});
}

const ONLY_PROVED =
	'send only a contact that this person has proved to be their own, and that nobody else has';

function otherPerson(userId: number, lacking: string[], { email, phone }: Newcomer): Failure {
	return new Failure(
		`Bold answered with an existing user (${userId}), who does not have this ${lacking.join(' or ')}`,
		{
			code: 'NotTheSamePerson',
			advice: `If they are one person, correct that user with User › Update. ${email && phone ? `If they are two people, ${ONLY_PROVED}.` : 'Otherwise use another email or phone.'}`,
			details: { userId },
		},
	);
}

function showsNoContact(userId: number): Failure {
	return new Failure(
		`Bold answered with an existing user (${userId}), and shows no email or phone for them, so only one of the two may be theirs`,
		{
			code: 'UserNotChecked',
			advice: `Use User › Create or Update, which finds that out. Or ${ONLY_PROVED}.`,
			details: { userId },
		},
	);
}

function unreadable(userId: number, cause: Failure): Failure {
	return because(
		`Bold answered with an existing user (${userId}), who could not be checked`,
		cause,
		// Bold's own text could hold that user's contacts.
		{ code: 'UserNotChecked', said: undefined, details: { userId } },
	);
}
