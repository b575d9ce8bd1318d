import { deleteShare, findShare, type Share, updateShare } from '../../api/shares';
import { windowFields } from '../../api/terms';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { shareIsGone } from '../facts';

export type Revocation = 'deleted' | 'ended' | 'notFound';

const HOUR_MS = 3_600_000;
/** The slowest clock on earth is this far behind UTC. */
const SLOWEST_CLOCK_MS = 12 * HOUR_MS;
const DAYS_BACK = 3;

/** Whether a share is over in every time zone, so that the lock's does not matter. */
export function hasEnded({ end }: Pick<Share, 'end'>): boolean {
	return end !== undefined && Date.parse(`${end}Z`) < Date.now() - SLOWEST_CLOCK_MS;
}

/** Whether a share was ended by `revokeShare`, which leaves it one minute long. */
export function wasRevoked(share: Share): boolean {
	const day = share.start?.slice(0, 10);
	return share.start === `${day}T00:00:00` && share.end === `${day}T00:01:00` && hasEnded(share);
}

export async function revokeShareById(bold: BoldClient, shareId: number): Promise<Revocation> {
	const share = await findShare(bold, shareId);
	bold.facts.decide(shareIsGone(shareId, share));
	return share ? await revokeShare(bold, shareId) : 'notFound';
}

/**
 * Deletes a share, and if it stays, ends it. Neither write's answer counts, only what Bold shows
 * afterwards: the DELETE is assumed, and a write that seems to fail may have been carried out.
 * With `autoRemoveAfter`, a share that stays is also marked for Bold to clear away.
 */
export async function revokeShare(
	bold: BoldClient,
	shareId: number,
	autoRemoveAfter?: string,
): Promise<Revocation> {
	const revoke = async (): Promise<Revocation> => {
		await attempt(deleteShare(bold, shareId));
		const share = await findShare(bold, shareId);
		if (!share) return 'deleted';
		if (autoRemoveAfter ? wasRevoked(share) : hasEnded(share)) return 'ended';

		const day = new Date(Date.now() - DAYS_BACK * 24 * HOUR_MS).toISOString().slice(0, 10);
		const refusal = await attempt(
			updateShare(bold, share, {
				...windowFields(`${day}T00:00:00`, `${day}T00:01:00`),
				autoRemoveAfter,
			}),
		);
		const after = await findShare(bold, shareId);
		if (!after) return 'deleted';
		if (hasEnded(after)) return 'ended';
		throw (
			refusal ??
			new Failure('Bold accepted the change, and still shows it as it was', { code: 'StillOpen' })
		);
	};
	const outcome = await attempt(revoke());
	if (!(outcome instanceof Failure)) return outcome;
	throw because(`Share ${shareId} may still open its door`, outcome, {
		advice: "Run it again, or remove the share in Bold's portal.",
		unconfirmed: false,
	});
}
