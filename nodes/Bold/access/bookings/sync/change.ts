import type { WallTime } from '../../../input/timeZone';
import type { Failure } from '../../../transport/failure';
import type { DoorClock } from '../../lookups/doorClock';
import type { BookingState } from '../output';
import type { Door, Stay } from '../stay';
import type { Booking, Claim } from './match';

/** What is to become of one booking. */
export interface Change extends BookingState {
	reference?: string;
	/** Undefined for a booking that is no longer on the list. */
	claim?: Claim;
	/** What makes Bold match it, whether or not Bold does already. */
	action?: { upsert: Stay } | { revoke: true } | { endAt: WallTime };
	/** Whether Bold differs. */
	isDue?: boolean;
	/** A key goes that is not over. */
	isRemoval?: boolean;
	failure?: Failure;
}

export type ClockAt = (door: Door) => DoorClock;

export function onAnotherDoor({ reference, current: share }: Booking): Change {
	return {
		reference,
		outcome: 'kept',
		share,
		note: "It is for another door than this node's, so it was left alone. Give each door's calendar a 'List' of its own.",
	};
}
