import { wordsOf } from '../people/names';
import type { BookingShare } from './finder';
import type { Stay } from './stay';

/* Whether a booking's new Guest Name is another guest, who must not get the last one's link. */

const PLACEHOLDER =
	/^(?:guests?|gast|invite|unknown|onbekend|unbekannt|inconnu|name|naam|nom|tb[acd]|reserved|confirmed|available|pending|anonymous|walk)$/;
/** Many surnames have one of these. */
const PARTICLE = /^(?:van|von|de[nr]?|del|di|da|du|la|le|el|al|te[nr]?|mr|mrs|ms|dr)$/;

/** The telling words of a full name. Any other text has none. */
function partsOf(name = ''): string[] {
	const words = wordsOf(name).filter((word) => word.length > 1 && !PARTICLE.test(word));
	return words.length > 1 && !words.some((word) => PLACEHOLDER.test(word) || /\d/.test(word))
		? words
		: [];
}

/** At most one letter is added, left out or changed. */
function isMisspelt(a: string, b: string): boolean {
	const at = [...a].findIndex((letter, index) => letter !== b[index]);
	if (at < 0) return b.length - a.length <= 1;
	return (
		[a.slice(at), a.slice(at + 1)].includes(b.slice(at + 1)) || a.slice(at + 1) === b.slice(at)
	);
}

/** Two full names that share no word, and are not one name with its spelling corrected. */
export function isOtherGuest({ user }: BookingShare, { guestName }: Stay): boolean {
	const [before, now] = [partsOf(user.firstName), partsOf(guestName)];
	if (before.length === 0 || now.length === 0 || now.some((word) => before.includes(word)))
		return false;
	return !now.every((word) => before.some((old) => isMisspelt(old, word)));
}

/** A placeholder does not take the place of a full name, which the next guest's must be compared with. */
export function hasName({ user }: BookingShare, { guestName }: Stay): boolean {
	if (!guestName || (user.firstName ?? guestName) === guestName) return true;
	return (
		partsOf(user.firstName).length > 0 && wordsOf(guestName).some((word) => PLACEHOLDER.test(word))
	);
}

/** Whether a booking that had a guest's name is to get another one. */
export function isRenamed(share: BookingShare, stay: Stay): boolean {
	return !hasName(share, stay) && share.user.firstName !== 'Guest';
}

export const RENAMED =
	"The guest's name or title has changed, and the booking keeps its link. If this is another guest, cancel the booking and give each guest a reference of their own.";
