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

/** If a filtered list has this many shares of other people, Bold is ignoring the filter. */
const MANY = 50;
/** If a filtered list has no more shares than this, each receiver is looked up, whatever their name. */
const FEW = 3;

/**
 * Gives a booking's present shares, oldest first. `mark` is the external ID of the booking's user.
 * Bold's filter on it may work, be ignored or match nothing.
 */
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

/**
 * Adds each receiver's full record, because a share shows only a part of it. A deleted user keeps
 * that part.
 */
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

/** Forgets that Bold's filter works, after it has missed a share that it should have given. */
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
	// Without the whole list only the filter is left, so the next call tries it again.
	const connection = await bold.connection();
	connection.filterWorks ||= undefined;
	throw failure;
}

/**
 * Gives the shares whose user has a wanted mark as external ID. A last name is no proof, since
 * anyone can be given any.
 */
async function marked(
	bold: BoldClient,
	all: Share[],
	isWanted: (mark: string) => boolean,
	mayBeAnyone = false,
): Promise<BookingShare[]> {
	// If one share of a reply shows its receiver's external ID, Bold shows it wherever there is one.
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
			// A share whose user was deleted goes by the mark that it still shows, so that it is cleared
			// away.
			const mark = users.has(id) ? users.get(id)?.externalId : (externalId ?? lastName);
			return { ...share, mark: mark ?? '' };
		})
		.filter(({ mark }) => isWanted(mark))
		.sort((a, b) => a.id - b.id);
}
