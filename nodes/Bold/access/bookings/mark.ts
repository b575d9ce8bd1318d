import type { Share } from '../../api/shares';
import type { User } from '../../api/users';
import { counted } from '../../input/lists';
import { badInput } from '../../transport/failure';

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

/**
 * A share is known to show only its receiver's name, so the mark is the last name too. The guest's
 * name is the first name, where no mark is looked for.
 */
export function markOn(user: User | undefined): string | undefined {
	return user?.externalId ?? user?.lastName;
}

export function keyOf(user: User | undefined): BookingKey | undefined {
	const [, list, reference] = MARK.exec(markOn(user) ?? '') ?? [];
	return reference ? { list: unescaped(list), reference: unescaped(reference) } : undefined;
}

export function carries(mark: string): (share: Share) => boolean {
	return ({ user }) => markOn(user) === mark;
}

/** In the user's remarks, since Bold may not show whether a share has a web key. */
export function webKeyRemark(shareId: number): string {
	return `n8n-booking:1 web key made for share ${shareId}`;
}
