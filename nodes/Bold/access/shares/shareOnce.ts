import { isCutShort, readMost } from '../../api/paging';
import { createShare, shareList } from '../../api/shares';
import { fingerprint, type Terms } from '../../api/terms';
import { BoldClient } from '../../transport/client';
import { attempt, badInput, because, Failure } from '../../transport/failure';
import { knownGroup } from '../lookups/directory';
import { assertNotBlocked, BLOCK_GROUP, isBlockGroup } from '../people/blocks';

/** Creates a share, unless Bold has one that is the same in every term. */
export async function shareOnce(
	bold: BoldClient,
	organizationId: number | undefined,
	terms: Terms,
): Promise<{ shareId: number; created: boolean }> {
	const key = fingerprint(terms);
	const [, shares] = await Promise.all([
		assertReceiverNotBlocked(bold, terms.receiver, organizationId),
		existingShares(bold),
	]);
	const existing = shares.get(key);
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
 * The shares by their terms. Where Bold does not page its list, no run can ever see the rest, and a
 * doubled share is then better than a guest who is locked out. Any other failure stands.
 */
async function existingShares(bold: BoldClient): Promise<Map<string, number>> {
	return await bold.once('shares', async () => {
		const { records, failure } = await readMost(bold, shareList());
		if (failure && !isCutShort(failure))
			throw because(
				'No share was made, because the node could not check for an identical one',
				failure,
			);
		return new Map(records.filter(({ id }) => id).map(({ id, terms }) => [fingerprint(terms), id]));
	});
}

/** Throws for a share that would give a blocked person a door. */
export async function assertReceiverNotBlocked(
	bold: BoldClient,
	{ userId, userGroupId = 0 }: Terms['receiver'],
	organizationId?: number,
): Promise<void> {
	if (userId) return await assertNotBlocked(bold, userId, organizationId);
	if (!isBlockGroup(await knownGroup(bold, userGroupId))) return;
	throw badInput(
		`The group "${BLOCK_GROUP}" holds the people who are blocked, so it may get no door`,
		'Choose another group.',
	);
}
