import { readMost } from '../../api/paging';
import { type Share, shareList, SHARES, sharesBoldFiltered } from '../../api/shares';
import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { incompleteReply } from '../../transport/reply';
import { usersById } from '../directory';
import { wasRevoked } from '../revokeShare';
import { type BookingKey, carries, keyOf, markOn } from './mark';

export type BookingShare = Share & { user: User };

/** A filter that gives this many shares of others is being ignored. */
const MANY = 50;

/** The shares that carry a mark right now, oldest first, whatever Bold makes of its filter. */
export async function sharesOf(bold: BoldClient, mark: string): Promise<BookingShare[]> {
	return await verified(bold, (await candidatesFor(bold, mark)).filter(carries(mark)));
}

/** The shares of every booking that `keep` takes, by mark. */
export async function allBookings(
	bold: BoldClient,
	keep: (key: BookingKey) => boolean,
): Promise<Map<string, BookingShare[]>> {
	const shares = (await wholeList(bold)).filter(({ user }) => {
		const key = keyOf(user);
		return key && keep(key);
	});
	return indexBy(await verified(bold, shares), ({ user }) => [markOn(user)]);
}

/** For when the filter has missed a share that it should have given. */
export async function distrustFilter(bold: BoldClient): Promise<void> {
	(await bold.learnt()).filterWorks = undefined;
}

async function candidatesFor(bold: BoldClient, mark: string): Promise<Share[]> {
	const learnt = await bold.learnt();
	if (learnt.filterWorks === false) return await wholeList(bold);
	const filtered = await sharesBoldFiltered(bold, mark, true);
	if (!filtered) return await wholeList(bold);
	const own = filtered.filter(carries(mark));
	if (filtered.length - own.length >= MANY) learnt.filterWorks = false;
	else if (own.length > 0) learnt.filterWorks = true;
	if (filtered.length > 0 || learnt.filterWorks) return filtered;

	const all = await wholeList(bold);
	// A share that was made between the two reads would look the same, so the filter is asked again.
	if (all.some(carries(mark)) && !(await sharesBoldFiltered(bold, mark, true))?.length)
		learnt.filterWorks ??= false;
	return all;
}

async function wholeList(bold: BoldClient): Promise<Share[]> {
	const { records, failure } = await readMost(bold, shareList(), { fresh: true });
	if (!failure) return records;
	// The filter may be all that is left to go by.
	const learnt = await bold.learnt();
	learnt.filterWorks ||= undefined;
	throw failure;
}

/** Anyone can be given any last name, so where a share hides the external ID, the user is asked. */
async function verified(bold: BoldClient, all: Share[]): Promise<BookingShare[]> {
	const shares = all
		.filter((share) => !wasRevoked(share))
		.map(({ user, ...share }) => {
			if (user?.id && share.id) return { ...share, user };
			throw incompleteReply(SHARES.list, 'the IDs of a share and its receiver');
		});
	const users = await usersById(
		bold,
		shares.flatMap(({ user }) => (user.externalId ? [] : user.id)),
	);
	return (
		shares
			// The share of a deleted user is nobody's, and must still be cleared away.
			.filter(({ user }) => !users.has(user.id) || users.get(user.id)?.externalId === user.lastName)
			.sort((a, b) => a.id - b.id)
	);
}
