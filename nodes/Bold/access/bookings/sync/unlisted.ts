import { indexBy } from '../../../input/lists';
import type { WallTime } from '../../../input/timeZone';
import type { DoorClock } from '../../lookups/doorClock';
import { heldBack } from '../../guards';
import { kindOfKey, linkOf } from '../link';
import { type Door, doorKey } from '../stay';
import { isSameDoor } from '../terms';
import { type Booking, type Claim, isWanted } from './match';
import { type Change, type ClockAt, onAnotherDoor } from './change';
import type { Listed } from './resolve';

/** What becomes of the bookings that no entry claims. */
export function changesForUnlisted(
	bookings: Booking[],
	claims: Claim[],
	clockAt: ClockAt,
	fixedDoor?: Door,
): Change[] {
	const unknown = claims.find(
		({ reference, failure, lead }) => reference === undefined && (failure ?? lead.refusal),
	);
	const arrivals = indexBy(
		claims.filter(isWanted).map(({ lead }) => lead),
		({ stay }) => [stay && doorKey(stay.source)],
	);
	return bookings.map((booking): Change => {
		const { reference, current: share } = booking;
		const { terms, start, end } = share;
		if (fixedDoor && !isSameDoor(fixedDoor, terms.source)) return onAnotherDoor(booking);
		const clock = clockAt(terms.source);
		const link = linkOf(share, kindOfKey(share), clock.now);
		const base = { reference, share, link: { sent: link?.sent ?? false } };
		const revoked = { ...base, action: { revoke: true } as const, isDue: true };
		if (end && clock.knowsPast(end)) return { ...revoked, outcome: 'over' };

		// Rental calendars drop a stay before it is over. One that may have begun is not cancelled.
		const isToCome = start !== undefined && clock.knowsPast(start) === false;
		const newEnd = isToCome
			? undefined
			: endBefore(arrivals.get(doorKey(terms.source)) ?? [], end, clock);
		if (!isToCome && !newEnd)
			return { ...base, outcome: 'kept', note: 'It has begun, so it keeps its key until its end.' };
		if (unknown) {
			const failure = heldBack(`Booking ${reference}`, unknown.lead.subject, { reference });
			return { reference, outcome: 'failed', failure };
		}
		if (!newEnd) return { ...revoked, outcome: 'cancelled', isRemoval: true };
		return {
			...revoked,
			outcome: 'shortened',
			stay: { source: terms.source, start, end: newEnd },
			note: 'It has left the list, and another stay is listed for its door.',
			...((!start || newEnd > start) && { action: { endAt: newEnd } }),
		};
	});
}

/** The earlier end that other stays at its door give to one that has begun, if they do. */
function endBefore(
	others: Listed[],
	end: WallTime | undefined,
	clock: DoorClock,
): WallTime | undefined {
	const ends = others.flatMap(({ stay, fields }) => {
		if (!stay || (end && stay.start && stay.start >= end)) return [];
		// The two may be one guest under a new reference, whose link must last.
		if (!stay.start || clock.knowsPast(stay.start) !== false) return stay.end;
		const checkOut = `${stay.start.slice(0, 10)}T${fields?.checkOutTime}`;
		return checkOut < stay.start ? checkOut : stay.start;
	});
	return ends.filter((time) => !end || time < end).sort()[0];
}
