import { given } from '../api/merge';
import type { Share } from '../api/shares';
import { fingerprint, type Terms } from '../api/terms';
import type { Profile, User } from '../api/users';
import { IDENTIFIERS } from '../input/table/columnNames';
import { ALL, type Fact } from '../transport/fact';
import { type BookingKey, keyInMark } from './bookings/mark';
import { doorKey, type Stay } from './bookings/stay';
import { type Details, detailsOf } from './people/details';

/* The facts that calls set. A group or a share is of the kind "access", and is true or false. */

export const aboutUser = (userId: number): string => `user ${userId}`;

/** For a person whose user is not known. */
export function aboutIdentifiers(person: Details): string[] {
	return IDENTIFIERS.flatMap((kind) => (person[kind] ? `${kind} ${person[kind]}` : []));
}

export function inGroup(who: string, userGroupId: number, is: boolean): Fact {
	return { kind: 'access', of: who, name: `group ${userGroupId}`, is };
}

export function inGroups(
	who: string,
	all: Array<{ id: number }>,
	wanted: Array<{ id: number }>,
): Fact[] {
	return all.map(({ id }) =>
		inGroup(
			who,
			id,
			wanted.some((group) => group.id === id),
		),
	);
}

export function isSuperUser(who: string, is: boolean): Fact {
	return { kind: 'details', of: who, name: 'super user', is };
}

export function hasShare(terms: Terms, is: boolean): Fact {
	const { userId, userGroupId } = terms.receiver;
	return {
		kind: 'access',
		of: userId ? aboutUser(userId) : `group ${userGroupId}`,
		name: fingerprint(terms),
		is,
	};
}

export function shareIsGone(shareId: number, share?: Share): Fact[] {
	return [
		{ kind: 'details', of: `share ${shareId}`, name: ALL, is: false },
		...(share ? [hasShare(share.terms, false)] : []),
	];
}

/** What a revocation or a deletion sets. A booking's user stands for that booking. */
export function noAccess(who: string, user?: User): Fact[] {
	const booking = keyInMark(user?.externalId);
	return [
		{ kind: 'access', of: who, name: ALL, is: false },
		...(user ? [seen(user)] : []),
		...(booking ? bookingFacts(booking) : []),
	];
}

/** A block is a fact of its own kind, so that only lifting it contradicts it. */
export function isBlocked(userId: number, is: boolean): Fact {
	return { kind: 'block', of: aboutUser(userId), name: 'blocked', is };
}

export function exists(who: string, is: boolean): Fact {
	return { kind: 'details', of: who, name: 'exists', is };
}

/** The fields of a record that are given. */
export function fieldsOf(record: string, fields: object): Fact[] {
	return Object.entries(given({ ...fields })).map(([name, value]) => ({
		kind: 'details',
		of: record,
		name,
		is: JSON.stringify(value),
	}));
}

export function userDetails(userId: number, { superUser, ...profile }: Profile): Fact[] {
	const of = aboutUser(userId);
	return [
		...fieldsOf(of, profile),
		...(superUser === undefined ? [] : [isSuperUser(of, superUser)]),
	];
}

/**
 * Who a user was before a call changed them, or only that it did. This decides nothing, and lets a
 * retry find a user who is no longer where its first try would have looked.
 */
export function seenAs(userId: number, details?: Details): Fact {
	return { kind: 'seen', of: String(userId), name: 'before', was: details };
}

export function seen(user: User): Fact {
	return seenAs(user.id, detailsOf(user));
}

/** Without a stay, the booking has no key. */
export function bookingFacts({ list, reference }: BookingKey, stay?: Stay): Fact[] {
	const kind = `booking on ${list}`;
	if (!stay || stay.isOver) return [{ kind, of: reference, name: 'key', is: false }];
	const { source, start, end, key, guestName } = stay;
	return [
		{ kind, of: reference, name: 'key', is: [doorKey(source), start, end, key].join() },
		...(guestName ? [{ kind, of: reference, name: 'guest', is: guestName }] : []),
	];
}
