import { readMost } from '../api/paging';
import { createShare, shareList } from '../api/shares';
import { fingerprint, type Terms } from '../api/terms';
import { BoldClient } from '../transport/client';

type SharesByFingerprint = Map<string, number | Promise<number>>;

/** Creates a share, unless Bold has one that is the same in every term. */
export async function shareOnce(
	bold: BoldClient,
	organizationId: number | undefined,
	terms: Terms,
): Promise<{ shareId: number; created: boolean }> {
	const shares = await existingShares(bold);
	const key = fingerprint(terms);
	const existing = shares.get(key);
	const shareId = existing ?? createShare(bold, organizationId, terms);
	// Noted before Bold has answered, so that the same row further down waits for this one.
	shares.set(key, shareId);
	return { shareId: await shareId, created: !existing };
}

/** As far as the list can be read: a doubled share is better than a guest locked out. */
async function existingShares(bold: BoldClient): Promise<SharesByFingerprint> {
	return await bold.once('shares', async () => {
		const shares = (await readMost(bold, shareList())).records;
		return new Map(shares.filter(({ id }) => id).map(({ id, terms }) => [fingerprint(terms), id]));
	});
}
