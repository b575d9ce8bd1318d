import { findUser } from '../api/users';
import type { BoldClient } from '../transport/client';
import { attempt, Failure } from '../transport/failure';
import type { Claim } from '../transport/order';
import { detailsOf } from './people/details';
import { SOME_PERSON, subjectsOf } from './subjects';

/** Waits for the earlier calls about the records of a claim, however those calls name them. */
export async function waitForTurn(bold: BoldClient, claim?: Claim): Promise<void> {
	for (const userId of claim?.userIds ?? []) await waitForPerson(bold, userId);
	await bold.waitForEarlier(claim?.after);
}

/**
 * An earlier Create or Update may not know its user yet. So while there is one, this reads the user,
 * and waits only for the calls that have one of the user's identifiers.
 */
async function waitForPerson(bold: BoldClient, userId: number): Promise<void> {
	while (await bold.isBehind(SOME_PERSON)) {
		const position = bold.history.position();
		const user = await attempt(findUser(bold, userId));
		if (!user) return;
		const shown = user instanceof Failure ? [] : subjectsOf(detailsOf(user));
		await bold.waitForEarlier(shown.length > 0 ? shown : [SOME_PERSON]);
		// One of those calls may have given the user the identifier by which the next one names them.
		if (!bold.hasWritesSince(position, shown)) return;
	}
}
