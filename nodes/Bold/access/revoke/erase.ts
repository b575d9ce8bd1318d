import type { IDataObject } from 'n8n-workflow';
import { deleteUser, findUser } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { aboutUser, exists, noAccess } from '../facts';
import { assertNotBlocked, blockedFailure, DELETION_ENDS_BLOCK } from '../people/blocks';
import type { RevokedAccess } from './user';

/**
 * Deletes the users of a person who has no access left, and says whether there was one. The first
 * goes last, so that a call which breaks off finds the others again.
 */
export async function deleteAll(
	bold: BoldClient,
	results: RevokedAccess[],
	details: IDataObject,
): Promise<boolean> {
	const existing = results.flatMap(({ userId, outcome }) =>
		userId && outcome !== 'notFound' ? userId : [],
	);
	const blockedId = results.find(({ blocked }) => blocked)?.userId;
	for (const userId of existing.toReversed()) {
		const failure = blockedId
			? blockedFailure(`User ${blockedId} is blocked, ${DELETION_ENDS_BLOCK}`, blockedId)
			: await attempt(deleteForCertain(bold, userId));
		if (failure)
			throw because(`User ${userId} has no access left, but was not deleted`, failure, { details });
	}
	return existing.length > 0;
}

async function deleteForCertain(bold: BoldClient, userId: number): Promise<void> {
	const refusal = await attempt(deleteUser(bold, userId));
	if (!(await findUser(bold, userId))) return;
	throw (
		refusal ??
		new Failure('Bold accepted the call, and still shows them', {
			code: 'StillThere',
			advice: "Delete them in Bold's portal.",
		})
	);
}

/** Deletes one user, and leaves the person's other users alone. */
export async function deleteOneUser(bold: BoldClient, userId: number): Promise<void> {
	const user = await findUser(bold, userId);
	if (user) await assertNotBlocked(bold, userId, user.organizationId, DELETION_ENDS_BLOCK);
	bold.facts.decide([...noAccess(aboutUser(userId), user), exists(aboutUser(userId), false)]);
	await deleteUser(bold, userId);
}
