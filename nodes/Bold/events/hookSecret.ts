import { createHmac, randomBytes } from 'node:crypto';
import { isSameSecret } from '../transport/secrets';

/*
 * A polling trigger writes its own old copy of the whole workflow's static data, so the stored
 * secret can be an earlier one, or gone. A secret therefore carries its own proof: 12 hex digits for
 * the time that it was made, 12 at random, and 40 that sign those with the credential.
 */

const TIME_DIGITS = 12;
const SIGNED_DIGITS = 24;
const SECRET = /^[0-9a-f]{64}$/;

export interface Signer {
	key: string;
	/** Which hook the secret is for, so that it opens no other. */
	hook: string;
}

export function newSecret(signer: Signer): string {
	const time = Date.now().toString(16).padStart(TIME_DIGITS, '0');
	return signed(time + randomBytes(6).toString('hex'), signer);
}

export function isSignedBy(secret: string, signer: Signer): boolean {
	return isSameSecret(secret, signed(secret.slice(0, SIGNED_DIGITS), signer));
}

/**
 * Accepts the stored secret, or a correctly signed one that is newer. An older one has been
 * replaced, and is refused.
 */
export async function isGenuine(
	offered: unknown,
	stored: string | undefined,
	loadSigner: () => Promise<Signer>,
): Promise<boolean> {
	if (isSameSecret(offered, stored)) return true;
	if (typeof offered !== 'string' || !SECRET.test(offered)) return false;
	const signer = await loadSigner();
	const isReplaced =
		stored !== undefined &&
		isSignedBy(stored, signer) &&
		offered.slice(0, TIME_DIGITS) <= stored.slice(0, TIME_DIGITS);
	return !isReplaced && isSignedBy(offered, signer);
}

function signed(text: string, { key, hook }: Signer): string {
	return text + createHmac('sha256', key).update(`${hook} ${text}`).digest('hex').slice(0, 40);
}
