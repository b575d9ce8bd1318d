import { getOrganization } from '../../api/accounts';
import { organizationOfLocks } from '../../api/locks';
import { createWebKey, findShare } from '../../api/shares';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { objectOf } from '../../transport/json';
import type { BookingShare } from './finder';
import type { Guest } from './guest';
import { type Link, linkOf } from './link';
import { digestOf, webKeyRemark } from './mark';

/** Time for another worker, who has just made the key, to note that in the user's remarks. */
const WAITS_FOR_A_RIVAL_MS = [0, 300, 700];

export type WebKeyResult =
	| { link: Link; isNew: boolean }
	/** A refusal with 400 can also mean that the share has a web key whose link was never given out. */
	| { refusal: Failure }
	| { isGone: true };

/** Makes a web key. Its link is given out only once a later run can tell that the share has one. */
export async function makeWebKey(
	bold: BoldClient,
	guest: Guest,
	share: BookingShare,
): Promise<WebKeyResult> {
	const url = await attempt(createWebKey(bold, share.id));
	if (!(url instanceof Failure)) {
		const memo = { link: digestOf(url), share: String(share.id), sent: undefined };
		const failure = await attempt(guest.remember(memo, { remarks: webKeyRemark(share.id) }));
		if (failure && (await findShare(bold, share.id))?.webKey !== url)
			throw because('The web key could not be noted at Bold, so it is not given out', failure, {
				unconfirmed: true,
			});
		return { link: { url, sent: false }, isNew: true };
	}

	const { status = 0 } = url.info;
	if (![400, 402, 403, 404].includes(status)) throw url;
	for (const ms of status === 400 ? WAITS_FOR_A_RIVAL_MS : [0]) {
		await bold.pause(ms);
		const now = await findShare(bold, share.id);
		if (!now) return { isGone: true };
		const link = linkOf(
			await guest.fillIn({ ...share, webKey: now.webKey }, true),
			'webKey',
			Date.now(),
		);
		if (link) return { link, isNew: false };
	}
	return { refusal: url };
}

/**
 * Names the subscription's flag if it is off. Bold does not document its flags, so they never cause
 * a refusal here.
 */
export async function explainRefusal(
	bold: BoldClient,
	share: BookingShare,
	refusal: Failure,
): Promise<Failure> {
	const organization = await attempt(
		organizationOfLocks(bold, share.terms.source).then(
			async (id) => await getOrganization(bold, id),
		),
	);
	const isOff =
		!(organization instanceof Failure) && objectOf(organization.raw.permissions).webKeys === false;
	return because(
		isOff
			? "Bold refused the web key: the organization's subscription has webKeys off"
			: 'Bold refused the web key',
		refusal,
		{
			advice: "Set 'Key' to 'Invitation', or ask Bold whether the subscription includes web keys.",
		},
	);
}
