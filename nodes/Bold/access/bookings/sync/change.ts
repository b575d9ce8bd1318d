import type { WallTime } from '../../../input/timeZone';
import type { Failure } from '../../../transport/failure';
import type { DoorClock } from '../../lookups/doorClock';
import type { BookingState } from '../output';
import type { Door, Stay } from '../stay';
import { isSameDoor } from '../terms';
import type { Booking, Match } from './match';

/** What is to become of one booking. */
export type Change = Readonly<
	BookingState & {
		reference?: string;
		/** Undefined for a booking that is no longer on the list. */
		match?: Match;
		/** The write that makes Bold match. It is sent only if `isDue`. */
		action?: { upsert: Stay } | { revoke: true } | { endAt: WallTime };
		/** Whether Bold differs from the list, so that the action must be sent. */
		isDue?: boolean;
		/** Whether it takes back a key that still opens its door, now or later. */
		isRemoval?: boolean;
		failure?: Failure;
	}
>;

export type ClockAt = (door: Door) => DoorClock;

/**
 * Gives a `kept` item for a booking of another door or another app's file, which this Sync must not
 * take back.
 */
export function leftAlone(booking: Booking, fixedDoor?: Door): Change | undefined {
	const { reference, current: share, isForeign } = booking;
	const note =
		fixedDoor && !isSameDoor(fixedDoor, share.terms.source)
			? "It is for another door than this node's, so it was left alone. Give each door's calendar a 'List' of its own."
			: isForeign && "It is from another app's calendar file, so it was left alone.";
	return note ? { reference, outcome: 'kept', share, note } : undefined;
}

export function hasHoursOf({ current: { start, end, terms } }: Booking, stay: Stay): boolean {
	return start === stay.start && end === stay.end && isSameDoor(terms.source, stay.source);
}

/** Whether a booking opens its door now or later. */
export function hasLiveKey(booking: Booking | undefined, clockAt: ClockAt): boolean {
	if (!booking) return false;
	const clock = clockAt(booking.current.terms.source);
	return booking.shares.some(({ end }) => !end || !clock.knowsPast(end));
}
