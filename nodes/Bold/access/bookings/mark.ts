import type { User } from '../../api/users';
import { counted } from '../../input/lists';
import { badInput } from '../../transport/failure';
import { sha256 } from '../../transport/secrets';

/*
 * What a booking stores at Bold, in format version 1. docs/bookings.md describes it, and every later
 * release must still read it.
 */

export interface BookingKey {
	/** Empty for a booking that is on no list. */
	list: string;
	reference: string;
}

const MARK = /^n8n-booking:1:([^:]*):([^:]+)$/;
const MAX_MARK_LENGTH = 255;

const escaped = (text: string): string => text.replace(/[%:]/g, encodeURIComponent);
const unescaped = (text: string): string => text.replace(/%25|%3A/g, decodeURIComponent);

export function markOf({ list, reference }: BookingKey): string {
	return `n8n-booking:1:${escaped(list)}:${escaped(reference)}`;
}

export function checkMark(key: BookingKey): void {
	const excess = markOf(key).length - MAX_MARK_LENGTH;
	if (excess <= 0) return;
	throw badInput(
		`'Reference' and 'List' are ${counted(excess, 'character')} too long together`,
		'Use a shorter one.',
	);
}

export function keyInMark(mark: string | undefined): BookingKey | undefined {
	const [, list, reference] = MARK.exec(mark ?? '') ?? [];
	return reference ? { list: unescaped(list), reference: unescaped(reference) } : undefined;
}

/** This text goes in the user's remarks, since Bold may not show whether a share has a web key. */
export function webKeyRemark(shareId: number): string {
	return `n8n-booking:1 web key made for share ${shareId}`;
}

/** What a booking remembers in its user's description. */
export interface Memo {
	/** The digest of a calendar entry's dates and title. */
	entry?: string;
	/** The digest of the name of the app that made the calendar file. */
	maker?: string;
	/** The digest of the newest link that was made or sent, and the ID of its share. */
	link?: string;
	share?: string;
	sent?: 'yes';
}

const MEMO_START = 'n8n-booking:1 ';

export function memoOf({ description = '' }: Pick<User, 'description'>): Memo {
	if (!description.startsWith(MEMO_START)) return {};
	return Object.fromEntries([...description.matchAll(/(\w+)=(\w+)/g)].map((pair) => pair.slice(1)));
}

/** Whether a user's memo already says all of this. */
export function remembers(user: Pick<User, 'description'>, memo: Memo = {}): boolean {
	const stored = memoOf(user);
	return (Object.keys(memo) as Array<keyof Memo>).every((name) => stored[name] === memo[name]);
}

export function memoText(memo: Memo): string {
	const pairs = Object.entries(memo).filter(([, value]) => value);
	return MEMO_START + pairs.map((pair) => pair.join('=')).join(' ');
}

/**
 * Tells two texts apart without giving either away. Bookings at Bold hold such digests, so this
 * must never change.
 */
export function digestOf(text: string): string {
	return sha256(text).slice(0, 16);
}
