import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import {
	CONTACTS,
	type Details,
	differIn,
	IDENTIFIER_WORDS,
	sharedIdentifier,
	shares,
	sharesContact,
	showsNothing,
} from './details';
import { fullNamesDiffer, haveOneSurname, namesAgree, namesConflict } from './names';
import { type KnownUser, UserIndex } from './userIndex';

/** A user who has one of a person's identifiers, and may still be someone else. */
export interface Doubt {
	shared: Identifier;
	differs: 'name' | 'externalId' | 'groups' | 'nothing';
}

export type Fit = 'theirs' | 'not theirs' | Doubt;

/** What is known of a user besides their details. */
export interface Circumstances {
	/** Their external ID is known to be that of someone who is out. */
	isOldIdOut?: boolean;
	isBlocked?: boolean;
	/** They are only in groups that the node does not list, so their external ID may be another list's. */
	isOfAnotherList?: boolean;
}

/** Decides whether a user is a person's. */
export function whoIsWho(person: Details, user: Details, known: Circumstances = {}): Fit {
	const shared = sharedIdentifier(person, user);
	if (!shared) return 'not theirs';
	const theirsIf = (isSo: unknown, differs: Doubt['differs']): Fit =>
		isSo ? 'theirs' : { shared, differs };
	const hasOtherId = differIn('externalId', person, user);

	if (shared === 'externalId') {
		if (sharesContact(person, user)) return 'theirs';
		if (namesConflict(person, user)) return { shared, differs: 'name' };
		return theirsIf(!known.isOfAnotherList || namesAgree(person, user), 'groups');
	}
	if (shared === 'email' && !hasOtherId) return theirsIf(!namesConflict(person, user), 'name');
	if (shared === 'email')
		return theirsIf(known.isOldIdOut && namesAgree(person, user), 'externalId');
	if (known.isBlocked && namesAgree(person, user)) return 'theirs';
	if (hasOtherId || differIn('email', person, user) || namesConflict(person, user))
		return 'not theirs';
	return theirsIf(!person.email || namesAgree(person, user), 'nothing');
}

export type Likeness = 'one person' | 'two people' | 'unsure';

/** Decides whether two users are one person's. */
export function compareUsers(a: KnownUser, b: KnownUser): Likeness {
	const accountId = a.user.account?.id;
	if (accountId && accountId === b.user.account?.id) return 'one person';
	if (!shares('externalId', a.details, b.details)) return 'two people';
	if (sharesContact(a.details, b.details) || namesAgree(a.details, b.details)) return 'one person';
	return namesConflict(a.details, b.details) ? 'two people' : 'unsure';
}

/** Decides whether two rows that have one email are one person's. */
export function compareRows(a: Details, b: Details): Likeness {
	if (shares('externalId', a, b) || namesAgree(a, b)) return 'one person';
	const differ = differIn('externalId', a, b) || namesConflict(a, b) || fullNamesDiffer(a, b);
	return differ ? 'two people' : 'unsure';
}

/** Whether a member could be someone who is out, and whom no identifier has found. */
export function couldBeUnfound(person: Details, { user, details }: KnownUser): boolean {
	if (user.superUser || user.groupAdmin) return false;
	return (person.email ?? person.phone) ? showsNothing(details) : !details.externalId;
}

/** Names the field that shows two rows to be different people, if there is one. */
export function differenceOf(a: Details, b: Details): string | undefined {
	const kind = IDENTIFIERS.find((one) => differIn(one, a, b));
	if (kind) return IDENTIFIER_WORDS[kind];
	return sharedIdentifier(a, b) !== 'externalId' && namesConflict(a, b) ? 'name' : undefined;
}

/** The users without an external ID whom staff may have invited by hand for this person. */
export function likelyUsersOf(person: Details, among: UserIndex): KnownUser[] {
	const byContact = CONTACTS.flatMap((kind) => among.with(kind, person[kind])).filter(
		({ details }) => !details.externalId && haveOneSurname(person, details),
	);
	return [...new Set([...byContact, ...among.namesakesOf(person)])];
}
