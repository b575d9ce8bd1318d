import type { Claim } from '../transport/order';
import { type BookingKey, markOf } from './bookings/mark';

/*
 * The subjects by which calls wait for each other. A call that is about one record waits for the
 * earlier calls about it. A Sync is about many, so it holds a subject for the whole, and single calls
 * hold one for a part of it. Until a lookup has found a record, its call holds the subject "any" of
 * that kind, for which only the calls about that kind wait.
 */

/** A record's ID, or a record that was given by name, email or phone and has yet to be looked up. */
export type Target = number | { contact?: string };
export type Kind = 'user' | 'user group' | 'share' | 'device';
type Contacts = { email?: string; phone?: string };

/** Held by User › Create or Update until it knows which user has its external ID. */
const USER_OF_AN_ID = 'the user of an external ID';

function together(...claims: Claim[]): Claim {
	const lookups = claims.flatMap(({ lookupAfter }) => (lookupAfter ? [lookupAfter] : []));
	return {
		holds: claims.flatMap(({ holds }) => holds),
		holdsMeanwhile: claims.flatMap(({ holdsMeanwhile = [] }) => holdsMeanwhile),
		after: claims.flatMap(({ after }) => after),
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
function claimOn(kind: string, target: Target, claim: (name: string) => Claim): Claim {
	const any = claim(`any ${kind}`);
	if (typeof target === 'number') return together(behind(any.after), claim(`${kind} ${target}`));
	const { holds, after } = target.contact ? partOf(target.contact) : together();
	return { holds, holdsMeanwhile: any.holds, after: [], lookupAfter: after };
}

export function aboutRecord(kind: Kind, target: Target): Claim {
	const mayFollowAnId = kind === 'user' && typeof target === 'number';
	return together(behind(mayFollowAnId ? [USER_OF_AN_ID] : []), claimOn(kind, target, whole));
}

export function aboutNewUser({ email, phone }: Contacts): Claim {
	return together(...[email, phone].flatMap((contact) => (contact ? whole(contact) : [])));
}

/** A sign-in code gives no door, so it waits only for the creation of a user whom it names by contact. */
export function aboutCodeFor(user: Target = 0): Claim {
	const contact = typeof user === 'number' ? undefined : user.contact;
	return { holds: [], after: [], lookupAfter: contact ? [contact] : undefined };
}

/** A change to a group for one user whom the call names. */
const oneAmong = (name: string): Claim =>
	together(partOf(name), { holds: [`a user among ${name}`], after: [] });

/** The same for a person who is looked for among the members, and so could be any such user. */
const someoneAmong = (name: string): Claim =>
	together(partOf(name), behind([`a user among ${name}`]));

export function aboutMemberOf(userId: Target, userGroupIds: Target[]): Claim {
	return together(
		aboutRecord('user', userId),
		...userGroupIds.map((id) => claimOn('members of', id, oneAmong)),
	);
}

export function aboutMember({
	userGroupId,
	userId,
}: Record<'userGroupId' | 'userId', Target>): Claim {
	return aboutMemberOf(userId, [userGroupId]);
}

/** For a person who is known by an external ID, and whose user is not known yet. */
export function aboutPerson(
	person: Contacts & { externalId?: string },
	userGroupIds: Target[],
): Claim {
	return together(
		{ ...whole(`external ID ${person.externalId}`), holdsMeanwhile: [USER_OF_AN_ID] },
		aboutNewUser(person),
		...userGroupIds.map((id) => claimOn('members of', id, someoneAmong)),
	);
}

/**
 * For the users that such a person has turned out to be. A call with another external ID can be
 * about one of them only if that user has no ID yet.
 */
export function aboutUsersOfPerson(users: Array<{ id: number; externalId?: string }>): Claim {
	return together(
		...users.map(({ id, externalId }) =>
			externalId ? claimOn('user', id, whole) : aboutRecord('user', id),
		),
	);
}

/**
 * A Sync and a revocation always wait for each other, because nobody knows beforehand which groups a
 * revocation will touch.
 */
export function aboutAllMembers(userGroupIds: Target[]): Claim {
	const claims = userGroupIds.map((id) => claimOn('members of', id, whole));
	return together(...claims, { holds: ['member sync'], after: ['revocation'] });
}

export function aboutWholeGroup(userGroupId: Target): Claim {
	return together(
		aboutRecord('user group', userGroupId),
		claimOn('members of', userGroupId, whole),
	);
}

export function aboutAllAccessOf(users: Target[]): Claim {
	const claims = users.map((user) => aboutRecord('user', user));
	return together(...claims, { holds: ['revocation'], after: ['member sync'] });
}

export function aboutBooking(key: BookingKey): Claim {
	return together(whole(markOf(key)), partOf(`bookings of ${key.list}`));
}

export function aboutAllBookings(list: string): Claim {
	return whole(`bookings of ${list}`);
}
