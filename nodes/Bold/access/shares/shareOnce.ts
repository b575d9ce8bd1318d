import { readMost } from '../../api/paging';
import { createShare, shareList } from '../../api/shares';
import { fingerprint, type Terms } from '../../api/terms';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';

/** Creates a share, unless Bold has one that is the same in every term. */
export async function shareOnce(
	bold: BoldClient,
	organizationId: number | undefined,
	terms: Terms,
): Promise<{ shareId: number; created: boolean }> {
	const key = fingerprint(terms);
	const existing = (await existingShares(bold)).byFingerprint.get(key);
	let created = false;
	const create = async (): Promise<{ made: number | Failure }> => {
		const shareId = existing ?? (await attempt(createShare(bold, organizationId, terms)));
		if (shareId instanceof Failure && !shareId.info.unconfirmed) throw shareId;
		created = !existing;
		return { made: shareId };
	};
	// An identical item later in the run gets this result. It sends its own request only if Bold
	// surely made nothing.
	const { made } = await bold.once(`share ${key}`, create, true);
	if (!(made instanceof Failure)) return { shareId: made, created };
	if (existing) return { shareId: existing, created: false };
	throw made;
}

/**
 * Gives the shares that could be read. A failed read does not stop the creation, since a doubled
 * share is better than a guest who is locked out.
 */
async function existingShares(
	bold: BoldClient,
): Promise<{ byFingerprint: Map<string, number>; failure?: Failure }> {
	return await bold.once('shares', async () => {
		const { records, failure } = await readMost(bold, shareList());
		const shares = records.filter(({ id }) => id);
		return {
			byFingerprint: new Map(shares.map(({ id, terms }) => [fingerprint(terms), id])),
			failure,
		};
	});
}
