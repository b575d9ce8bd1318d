import type { IDataObject } from 'n8n-workflow';
import type { Share } from '../../api/shares';
import { BoldClient } from '../../transport/client';
import { attempt } from '../../transport/failure';
import { usersById } from '../directory';
import { hasEnded } from '../revokeShare';
import { isPast } from '../window';
import type { BookingShare } from './finder';
import { keyOf } from './mark';
import { bookingOutput } from './output';
import { keeperOf } from './plan';

/** Of a booking's shares, the one that counts: its key, or else its last finished stay. */
export function currentOf(shares: BookingShare[]): BookingShare {
	return keeperOf(shares.filter((share) => !hasEnded(share))) ?? shares[shares.length - 1];
}

/** Without the lock's zone, a stay that ends about now is not yet called over. */
export async function isOver(bold: BoldClient, { terms, end }: Share): Promise<boolean> {
	return end !== undefined && (await attempt(isPast(bold, terms.source, end))) === true;
}

export async function describeBooking(
	bold: BoldClient,
	shares: BookingShare[],
	includeSecrets: boolean,
): Promise<IDataObject> {
	const current = currentOf(shares);
	const isShown = current.user.accepted || current.user.invitation?.url;
	const whole = isShown
		? undefined
		: (await usersById(bold, [current.user.id])).get(current.user.id);
	const share = { ...current, user: whole ?? current.user };
	const key = keyOf(current.user) ?? { list: '', reference: '' };
	const output = bookingOutput(key, (await isOver(bold, share)) ? 'over' : 'unchanged', share);
	if (!includeSecrets) return output;
	const isByWebKey = share.terms.permissions?.remoteActivate ?? share.webKey;
	return { ...output, url: (isByWebKey ? share.webKey : share.user.invitation?.url) ?? null };
}
