import type { User } from '../api/users';
import type { Claim } from '../transport/order';
import { type BookingKey, markOf } from './bookings/mark';
import { type Details, detailsOf } from './people/details';

/*
 * The subjects by which calls wait for each other. A call that is about one record waits for the
 * earlier calls about it. A Sync is about many, so it holds a subject for the whole, and single calls
 * hold one for a part of it. Until a lookup has found a record, its call holds the subject "any" of
 * that kind, for which only the calls about that kind wait.
 */

/** A record's ID, or a record that was given by name, email or phone and has yet to be looked up. */
export type Chosen = number | { contact?: string };
type RecordKind = 'user' | 'user group' | 'share' | 'device';
type Contacts = { email?: string; phone?: string };

/** Held by User › Create or Update, which names its person by external ID, email and phone. */
export const SOME_PERSON = 'some person';

/**
 * Held by a revocation until its external ID has led to a user. Create or Update need not wait for it,
 * because it waits for the external IDs of the users whom it may change.
 */
const LEAVER_BY_EXTERNAL_ID = 'a leaver by external ID';

/** Held by every block, so that only the first makes the block group. */
export const SOME_BLOCK = 'some block';

function together(...claims: Claim[]): Claim {
	const lookups = claims.flatMap(({ lookupAfter }) => (lookupAfter ? [lookupAfter] : []));
	return {
		holds: claims.flatMap(({ holds }) => holds),
		holdsMeanwhile: claims.flatMap(({ holdsMeanwhile = [] }) => holdsMeanwhile),
		after: claims.flatMap(({ after }) => after),
		userIds: claims.flatMap(({ userIds = [] }) => userIds),
		lookupAfter: lookups.length > 0 ? lookups.flat() : undefined,
	};
}

const whole = (name: string): Claim => ({ holds: [name], after: [name, `part of ${name}`] });
const partOf = (name: string): Claim => ({ holds: [`part of ${name}`], after: [name] });
const behind = (after: string[]): Claim => ({ holds: [], after });

/**
 * Gives the claim on a record. The wait for "any" comes first, because a lookup that ends puts the
 * record's own subject in its place. A lookup by email or phone waits for the calls that create a
 * user with that contact.
 */
function claimOn(kind: string, chosen: Chosen, claim: (name: string) => Claim): Claim {
	const any = claim(`any ${kind}`);
	if (typeof chosen === 'number') return together(behind(any.after), claim(`${kind} ${chosen}`));
	const { holds, after } = chosen.contact ? partOf(chosen.contact) : together();
	return { holds, holdsMeanwhile: any.holds, after: [], lookupAfter: after };
}

export function aboutRecord(kind: RecordKind, chosen: Chosen): Claim {
	const userIds = kind === 'user' && typeof chosen === 'number' ? [chosen] : [];
	const byExternalId = behind(userIds.length > 0 ? [LEAVER_BY_EXTERNAL_ID] : []);
	return { ...together(byExternalId, claimOn(kind, chosen, whole)), userIds };
}

export function aboutNewUser({ email, phone }: Contacts): Claim {
	return together(...[email, phone].flatMap((contact) => (contact ? whole(contact) : [])));
}

/** A sign-in code gives no door, so it waits only for the creation of a user whom it names by contact. */
export function aboutCodeFor(user: Chosen = 0): Claim {
	const contact = typeof user === 'number' ? undefined : user.contact;
	return { holds: [], after: [], lookupAfter: contact ? [contact] : undefined };
}

/** A change to a group for one user whom the call names. */
const oneAmong = (name: string): Claim =>
	together(partOf(name), { holds: [`a user among ${name}`], after: [] });

/** The same for a person who is looked for among the members, and so could be any such user. */
const someoneAmong = (name: string): Claim =>
	together(partOf(name), behind([`a user among ${name}`]));

export function aboutMemberOf(userId: Chosen, userGroupIds: Chosen[]): Claim {
	return together(
		aboutRecord('user', userId),
		...userGroupIds.map((id) => claimOn('members of', id, oneAmong)),
	);
}

export function aboutMember({
	userGroupId,
	userId,
}: Record<'userGroupId' | 'userId', Chosen>): Claim {
	return aboutMemberOf(userId, [userGroupId]);
}

/** The subjects by which a call can name this person without their user's ID. */
export function subjectsOf({ externalId, email, phone }: Details): string[] {
	return [externalId && `external ID ${externalId}`, email, phone].flatMap((name) => name || []);
}

/** For a person who is known by an external ID, and whose user is not known yet. */
export function aboutPerson(person: Details, userGroupIds: Chosen[]): Claim {
	return together(
		{ holds: [SOME_PERSON], after: [] },
		...subjectsOf(person).map(whole),
		...userGroupIds.map((id) => claimOn('members of', id, someoneAmong)),
	);
}

/** For the users that such a person may be, whom an earlier call can have named by another identifier. */
export function aboutUsers(users: Array<Omit<User, 'raw'>>): Claim {
	return together(
		...users.flatMap((user) => [
			claimOn('user', user.id, whole),
			...subjectsOf(detailsOf(user)).map(whole),
		]),
	);
}

/**
 * A Sync and a revocation always wait for each other, because nobody knows beforehand which groups a
 * revocation will touch.
 */
export function aboutAllMembers(userGroupIds: Chosen[]): Claim {
	const claims = userGroupIds.map((id) => claimOn('members of', id, whole));
	return together(...claims, { holds: ['member sync'], after: ['revocation'] });
}

export function aboutWholeGroup(userGroupId: Chosen): Claim {
	return together(
		aboutRecord('user group', userGroupId),
		claimOn('members of', userGroupId, whole),
	);
}

export function aboutAllAccessOf(users: Chosen[]): Claim {
	const claims = users.map((user) => aboutRecord('user', user));
	return together(...claims, { holds: ['revocation'], after: ['member sync'] });
}

/** For a revocation, whose person may be named by their external ID, email or phone. */
export function aboutLeaver(who: number | Details, blocks: boolean): Claim {
	const claim = together(
		aboutAllAccessOf([typeof who === 'number' ? who : { contact: subjectsOf(who)[0] }]),
		{ holds: blocks ? [SOME_BLOCK] : [], after: [] },
	);
	const isByExternalId = typeof who !== 'number' && who.externalId;
	return isByExternalId ? { ...claim, holdsMeanwhile: [LEAVER_BY_EXTERNAL_ID] } : claim;
}

export function aboutBooking(key: BookingKey): Claim {
	return together(whole(markOf(key)), partOf(`bookings of ${key.list}`));
}

export function aboutAllBookings(list: string): Claim {
	return whole(`bookings of ${list}`);
}
