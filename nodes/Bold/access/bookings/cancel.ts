import { updateShare } from '../../api/shares';
import { windowFields } from '../../api/terms';
import { deleteUser } from '../../api/users';
import type { WallTime } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { hasEnded, revokeShare } from '../revoke/share';
import { type BookingShare, findBookingShares } from './finder';

const MOST_LOOKS = 4;

export function keptChanging(): Failure {
	return new Failure('Bold does not show the booking as it was written', {
		code: 'NotShown',
		advice: 'Something else may be changing it at the same time. Run it again.',
	});
}

/** Marks a failure as safe to retry, because any later call can finish a half-made booking. */
export async function resumable<T>(work: Promise<T>): Promise<T> {
	const result = await attempt(work);
	if (!(result instanceof Failure)) return result;
	// The next run finishes a write whose outcome is unknown, so Retry On Fail may make that run.
	const advice = result.info.unconfirmed
		? 'Run it again: that finishes the booking, and makes no second key.'
		: result.info.advice;
	throw new Failure(result.message, {
		...result.info,
		advice,
		unconfirmed: false,
		send: undefined,
	});
}

/**
 * Revokes every share whose user has this booking's external ID (its mark), until Bold shows none.
 * Gives the shares that were not over.
 */
export async function cancelBooking(bold: BoldClient, mark: string): Promise<BookingShare[]> {
	return await resumable(revokeAll(bold, mark));
}

/** Brings a booking's end forward, until Bold shows no share of it that lasts longer. */
export async function shortenBooking(bold: BoldClient, mark: string, end: WallTime): Promise<void> {
	for (let looks = 0; looks < MOST_LOOKS; looks++) {
		const longer = (await findBookingShares(bold, mark)).filter(
			(share) => !share.end || share.end > end,
		);
		if (longer.length === 0) return;
		for (const share of longer)
			await resumable(updateShare(bold, share, windowFields(undefined, end)));
	}
	throw keptChanging();
}

async function revokeAll(bold: BoldClient, mark: string): Promise<BookingShare[]> {
	const revoked = new Map<number, BookingShare>();
	for (let looks = 0; looks < MOST_LOOKS; looks++) {
		const shares = (await findBookingShares(bold, mark)).filter(
			(share) => !revoked.has(share.id) || !hasEnded(share),
		);
		if (shares.length === 0) {
			await removeUsers(bold, [...revoked.values()]);
			return [...revoked.values()].filter((share) => !hasEnded(share));
		}
		await revokeEach(bold, shares);
		for (const share of shares) revoked.set(share.id, share);
	}
	throw keptChanging();
}

/** Revokes every share, also after one has failed, and then throws the first failure. */
export async function revokeEach(bold: BoldClient, shares: Array<{ id: number }>): Promise<void> {
	const outcomes = [];
	for (const { id } of shares) outcomes.push(await attempt(revokeShare(bold, id, 'WEEK')));
	const failure = outcomes.find((outcome) => outcome instanceof Failure);
	if (failure) throw failure;
}

/**
 * Only tidies up: these users open nothing, and the DELETE is assumed. One whose invitation was
 * accepted stays, since Bold may have joined it to a person who has other doors.
 */
export async function removeUsers(bold: BoldClient, shares: BookingShare[]): Promise<void> {
	const unused = shares.filter(({ user }) => !user.accepted && !user.email && !user.phone);
	for (const id of new Set(unused.map(({ user }) => user.id))) await attempt(deleteUser(bold, id));
}
