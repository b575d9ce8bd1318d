import { given } from '../../api/merge';
import { getUser, type NewUser } from '../../api/users';
import { BoldClient } from '../../transport/client';
import type { Fact } from '../../transport/fact';
import { attempt, because, Failure, unless } from '../../transport/failure';
import { aboutIdentifiers, aboutUser, exists, inGroup, isSuperUser, userDetails } from '../facts';
import { blockedFailure, readBlocks } from '../people/blocks';
import {
	type Contacts,
	contactsLacking,
	type Details,
	detailsOf,
	sharedIdentifier,
} from '../people/details';
import { doubtAbout } from '../people/doubts';
import { knownUser } from '../people/userIndex';
import { whoIsWho } from '../people/whoIsWho';
import { userBeforeLaterCalls } from '../retries';

export interface Newcomer extends Details {
	/** Whether the builder asks for a super user, who may then be returned. */
	superUser?: boolean;
	/** A group that a new user joins. */
	userGroupId?: number;
}

export interface FoundUser extends NewUser, Contacts {
	contactConfirmed: boolean;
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
	const earlierId = await userBeforeLaterCalls(bold, person);
	bold.facts.giveWay(
		aboutIdentifiers(person).flatMap((who) => factsOfNew(who, person)),
		['single', 'list'],
	);
	if (earlierId) bold.facts.giveWay(factsOf(earlierId, person, false), ['single', 'list']);

	const found = { ...(await create({ email, phone })), email, phone, contactConfirmed: true };
	bold.facts.set(factsOf(found.userId, person, found.created));
	if (found.created) return found;

	const { userId } = found;
	const user = await attempt(getUser(bold, userId));
	if (user instanceof Failure) throw unreadable(userId, user);
	// Bold may show none of a managed user's contacts, but a 409 for a single one can only be about that one.
	const sole = email && phone ? {} : { email, phone };
	const theirs: Details = { ...sole, ...given({ ...detailsOf(user) }) };
	if (email && phone && !theirs.email && !theirs.phone) throw showsNoContact(userId);
	// No ID of the builder's shows who this is, so the user must also have every contact that was given.
	const lacking = contactsLacking(person, theirs);
	if (lacking.length > 0) throw otherPerson(userId, lacking, person);
	if (!sharedIdentifier(person, theirs)) throw otherPerson(userId, ['external ID'], person);
	const fit = whoIsWho(person, theirs);
	if (typeof fit === 'object') throw doubtAbout(userId, fit);
	if (fit === 'not theirs') throw otherPerson(userId, ['name or external ID'], person);
	if (user.superUser && !person.superUser) throw superUserFailure(userId);
	return found;
}

function factsOfNew(who: string, { userGroupId, superUser }: Newcomer): Fact[] {
	return [
		exists(who, true),
		...(userGroupId ? [inGroup(who, userGroupId, true)] : []),
		...(superUser ? [isSuperUser(who, true)] : []),
	];
}

function factsOf(userId: number, person: Newcomer, isNew: boolean): Fact[] {
	return [
		...factsOfNew(aboutUser(userId), isNew ? person : {}),
		...userDetails(userId, { emailAddress: person.email, phoneNumber: person.phone }),
	];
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

/** For a new user who gets a door at once, through a group or as a super user. */
export async function assertNewcomerNotBlocked(
	bold: BoldClient,
	{ firstName, lastName, email, phone, externalId, userGroupId }: Newcomer,
	organizationId?: number,
): Promise<void> {
	const blocks = await readBlocks(bold, organizationId).catch(
		userGroupId ? undefined : unless(403),
	);
	if (!blocks || blocks.groups.some(({ id }) => id === userGroupId)) return;
	const newcomer = knownUser({ id: 0, raw: {}, firstName, lastName, email, phone, externalId });
	const { blockedAs, unsure } = blocks.people.personWith([newcomer]);
	const blocked = blockedAs ?? unsure[0];
	if (blocked)
		throw blockedFailure(
			`This person fits user ${blocked.user.id}, who is blocked, so no user was made`,
			blocked.user.id,
		);
}
