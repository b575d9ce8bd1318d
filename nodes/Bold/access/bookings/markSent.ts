import { BoldClient } from '../../transport/client';
import { keptChanging, resumable } from './cancel';
import type { BookingShare } from './finder';
import { Guest } from './guest';
import { kindOfKey, linkOf } from './link';
import { type BookingKey, digestOf, memoOf, remembers } from './mark';
import { getBooking } from './read';

/**
 * Notes that a link went out. Gives false, and notes nothing, if it is no longer the booking's
 * link.
 */
export async function markLinkSent(
	bold: BoldClient,
	key: BookingKey,
	url: string,
): Promise<boolean> {
	const shown = await getBooking(bold, key);
	const guest = Guest.of(bold, shown);
	const share = await guest.fillIn(shown);
	if (!isLinkOf(share, url)) return false;

	const memo = { link: digestOf(url), share: String(share.id), sent: 'yes' } as const;
	if (remembers(share.user, memo)) return true;
	await resumable(guest.remember(memo));
	if (remembers((await guest.fillIn(shown)).user, memo)) return true;
	throw keptChanging();
}

/**
 * A link that Bold hides is compared by its stored digest. A booking that has no digest accepts any
 * link.
 */
function isLinkOf(share: BookingShare, url: string): boolean {
	const link = linkOf(share, kindOfKey(share), Date.now());
	if (!link || link.url) return link?.url === url;
	const memo = memoOf(share.user);
	return !link.isHidden || memo.share !== String(share.id) || memo.link === digestOf(url);
}
