import { type Claim, UNIDENTIFIED } from '../transport/order';
import { type BookingKey, markOf } from './bookings/mark';

/*
 * Which calls wait for which. A call that is about one record waits for the earlier calls about it.
 * A Sync is about many, so it holds a subject for the whole, and single calls one for "a part of it".
 */

/** A record's ID, or a record that was given by name, email or phone and has yet to be looked up. */
type Target = number | { contact?: string };

function together(...claims: Claim[]): Claim {
	const lookups = claims.flatMap(({ lookupAfter }) => (lookupAfter ? [lookupAfter] : []));
	return {
		holds: claims.flatMap(({ holds }) => holds),
		after: claims.flatMap(({ after }) => after),
		lookupAfter: lookups.length > 0 ? lookups.flat() : undefined,
	};
}

const whole = (name: string): Claim => ({ holds: [name], after: [name, `part of ${name}`] });
const partOf = (name: string): Claim => ({ holds: [`part of ${name}`], after: [name] });

/**
 * Gives the claim on a record. Until a lookup has found its ID, the call only keeps its order with
 * calls that create a user with that email or phone.
 */
function identified(kind: string, target: Target, claim: (name: string) => Claim): Claim {
	if (typeof target === 'number')
		return together({ holds: [], after: [UNIDENTIFIED] }, claim(`${kind} ${target}`));
	const { holds, after } = target.contact ? partOf(target.contact) : together();
	return { holds, after: [], lookupAfter: after };
}

export function aboutRecord(
	kind: 'user' | 'user group' | 'share' | 'device',
	target: Target,
): Claim {
	return identified(kind, target, whole);
}

export function aboutNewUser({ email, phone }: { email?: string; phone?: string }): Claim {
	return together(...[email, phone].flatMap((contact) => (contact ? whole(contact) : [])));
}

export function aboutMemberOf(userId: Target, userGroupIds: Target[]): Claim {
	return together(
		aboutRecord('user', userId),
		...userGroupIds.map((id) => identified('members of', id, partOf)),
	);
}

export function aboutMember({
	userGroupId,
	userId,
}: Record<'userGroupId' | 'userId', Target>): Claim {
	return aboutMemberOf(userId, [userGroupId]);
}

/**
 * A Sync keeps its order with every revocation, because nobody knows beforehand which groups a
 * revocation will touch.
 */
export function aboutAllMembers(userGroupIds: Target[]): Claim {
	const claims = userGroupIds.map((id) => identified('members of', id, whole));
	return together(...claims, { holds: ['member sync'], after: ['revocation'] });
}

export function aboutWholeGroup(userGroupId: Target): Claim {
	return together(
		aboutRecord('user group', userGroupId),
		identified('members of', userGroupId, whole),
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
