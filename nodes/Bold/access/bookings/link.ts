import type { BookingShare } from './finder';
import { digestOf, memoOf, webKeyRemark } from './mark';
import type { Stay } from './stay';

export interface Link {
	url?: string;
	/** Says why there is no `url`. */
	note?: string;
	sent: boolean;
	/** A web key that exists, and that Bold does not show again. */
	isHidden?: boolean;
}

const REPLACE = "Switch on the option 'Replace Link' for one run to get a new one.";

/**
 * Gives the link of a share, whose user must be the full record. Undefined means that a link must
 * still be made.
 */
export function linkOf(share: BookingShare, key: Stay['key'], now: number): Link | undefined {
	const { accepted, invitation, remarks } = share.user;
	if (key === 'webKey') {
		if (share.webKey) return { url: share.webKey, sent: isSent(share, share.webKey) };
		if (remarks !== webKeyRemark(share.id)) return undefined;
		const note = `This booking has a web key, and Bold does not show it again. ${REPLACE}`;
		return { note, sent: isSent(share), isHidden: true };
	}
	const hasLapsed = invitation?.isExpired || (invitation?.expiresAt ?? Infinity) < now;
	const url = hasLapsed ? undefined : invitation?.url;
	if (accepted && !url)
		return { note: 'The guest has accepted the invitation, and needs no link.', sent: true };
	if (url) return { url, sent: accepted === true || isSent(share, url) };
	const note = `Bold does not show this booking's invitation. ${REPLACE}`;
	return hasLapsed ? undefined : { note, sent: isSent(share) };
}

/** A booking with a web key is the one whose share has remote activation. */
export function kindOfKey({ terms, webKey }: BookingShare): Stay['key'] {
	return (terms.permissions?.remoteActivate ?? webKey) ? 'webKey' : 'invitation';
}

/**
 * Whether the link was marked as sent. A hidden link is known by its share, since a share never
 * gets a second web key.
 */
function isSent({ id, user }: BookingShare, url?: string): boolean {
	const { link, share, sent } = memoOf(user);
	return sent !== undefined && (url ? link === digestOf(url) : share === String(id));
}
