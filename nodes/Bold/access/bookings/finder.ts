import { readMost } from '../../api/paging';
import { type Share, shareList, SHARES, sharesBoldFiltered } from '../../api/shares';
import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { incompleteReply } from '../../transport/reply';
import { usersById } from '../lookups/directory';
import { wasRevoked } from '../revoke/share';
import { type BookingKey, keyInMark } from './mark';

export type BookingShare = Share & { user: User; mark: string };

/** A filter that gives this many shares of others is being ignored. */
const MANY = 50;
/** One that gives no more than this may well have found the booking, whatever its receiver looks like. */
const FEW = 3;

/** The shares that carry a mark right now, oldest first, whatever Bold makes of its filter. */
export async function findBookingShares(bold: BoldClient, mark: string): Promise<BookingShare[]> {
	const isIt = (other: string): boolean => other === mark;
	const connection = await bold.connection();
	const filtered =
		connection.filterWorks === false ? undefined : await sharesBoldFiltered(bold, mark, true);
	if (filtered && (filtered.length > 0 || connection.filterWorks)) {
		const own = await marked(bold, filtered, isIt, filtered.length <= FEW);
		const others = filtered.filter(
			({ user }) => !own.some((share) => share.user.id === user?.id) && user?.lastName !== mark,
		);
		if (others.length >= MANY) connection.filterWorks = false;
		else if (own.length > 0) connection.filterWorks = true;
		return own;
	}

	const own = await marked(bold, await wholeList(bold), isIt);
	// A share that was made between the two reads would look the same, so the filter is asked again.
	if (filtered && own.length > 0 && !(await sharesBoldFiltered(bold, mark, true))?.length)
		connection.filterWorks ??= false;
	return own;
}

/** The shares of every booking that `keep` takes, by mark. */
export async function allBookings(
	bold: BoldClient,
	keep: (key: BookingKey) => boolean,
): Promise<Map<string, BookingShare[]>> {
	const shares = await marked(bold, await wholeList(bold), (mark) => {
		const key = keyInMark(mark);
		return key !== undefined && keep(key);
	});
	return indexBy(shares, ({ mark }) => [mark]);
}

/** A share shows only a part of its receiver. One whose user is gone keeps that part. */
export async function withWholeUsers(
	bold: BoldClient,
	shares: BookingShare[],
): Promise<BookingShare[]> {
	const users = await usersById(
		bold,
		shares.map(({ user }) => user.id),
	);
	return shares.map((share) => ({
		...share,
		user: mergeUser(share.user, users.get(share.user.id)),
	}));
}

export function mergeUser(shown: User, whole: User = shown): User {
	const invitation = shown.invitation?.url ? shown.invitation : whole.invitation;
	return { ...whole, accepted: shown.accepted ?? whole.accepted, invitation };
}

/** For when the filter has missed a share that it should have given. */
export async function distrustFilter(bold: BoldClient): Promise<void> {
	(await bold.connection()).filterWorks = undefined;
}

/**
 * Whether a share's receiver could be a booking's user, where Bold hides the external ID. The last
 * name is the mark too, but a host can rename a guest. Such a user still has no address of their own.
 */
function couldBeBooking({ user, end }: Share): boolean {
	if (keyInMark(user?.lastName)) return true;
	return user !== undefined && end !== undefined && !user.email && !user.phone;
}

async function wholeList(bold: BoldClient): Promise<Share[]> {
	const { records, failure } = await readMost(bold, shareList(), { fresh: true });
	if (!failure) return records;
	// The filter may be all that is left to go by.
	const connection = await bold.connection();
	connection.filterWorks ||= undefined;
	throw failure;
}

/** The shares whose user has a wanted mark as external ID. Anyone can be given any last name. */
async function marked(
	bold: BoldClient,
	all: Share[],
	isWanted: (mark: string) => boolean,
	mayBeAnyone = false,
): Promise<BookingShare[]> {
	// One external ID in a reply means that Bold shows them all.
	const showsIds = all.some(({ user }) => user?.externalId);
	const isCandidate = (share: Share): boolean => {
		const { externalId, lastName = '' } = share.user ?? {};
		if (externalId ?? keyInMark(lastName)) return isWanted(externalId ?? lastName);
		return (
			!showsIds &&
			Boolean(share.user?.id) &&
			(couldBeBooking(share) || (mayBeAnyone && share.end !== undefined))
		);
	};
	const shares = all
		.filter((share) => isCandidate(share) && !wasRevoked(share))
		.map(({ user, ...share }) => {
			if (user?.id && share.id) return { ...share, user };
			throw incompleteReply(SHARES.list, 'the IDs of a share and its receiver');
		});
	const users = await usersById(
		bold,
		shares.flatMap(({ user }) => (user.externalId ? [] : user.id)),
	);
	return shares
		.map((share) => {
			const { id, externalId, lastName } = share.user;
			// The share of a deleted user is nobody's, and must still be cleared away.
			const mark = users.has(id) ? users.get(id)?.externalId : (externalId ?? lastName);
			return { ...share, mark: mark ?? '' };
		})
		.filter(({ mark }) => isWanted(mark))
		.sort((a, b) => a.id - b.id);
}
