import { indexBy } from '../../../input/lists';
import type { WallTime } from '../../../input/timeZone';
import { heldBack } from '../../guards';
import type { DoorClock } from '../../lookups/doorClock';
import { kindOfKey, linkOf } from '../link';
import { type Door, doorKey } from '../stay';
import { type Change, type ClockAt, leftAlone } from './change';
import { type Entry, isOver } from './entry';
import { type Booking, type Match, needsKey } from './match';
import { looksRolled } from './rolling';

const MAY_BE_RELET =
	'It has left the list, and another stay now runs to the same end. That may be the same guest, so it keeps its key. If this guest has gone, end it with Booking › Cancel.';

const HAS_BEGUN =
	'It has left the list after it began, so it keeps its key until its end. If this guest has gone, end it with Booking › Cancel.';

/** What becomes of the bookings that are no longer on the list. */
export function planUnlisted(
	bookings: Booking[],
	matches: Match[],
	clockAt: ClockAt,
	{ fixedDoor, isOfItems }: { fixedDoor?: Door; isOfItems?: boolean },
): Change[] {
	// Rental calendars drop a stay before it is over. A list that still has a past one drops nothing by age.
	const dropsByAge = !isOfItems || !matches.some(({ entries }) => entries.some(isOver));
	const unknown = matches.find(
		({ reference, failure, lead }) => reference === undefined && (failure ?? lead.refusal),
	);
	const arrivals = indexBy(
		matches.filter(needsKey).map(({ lead }) => lead),
		({ stay }) => [stay && doorKey(stay.source)],
	);
	return bookings.map((booking): Change => {
		const { reference, current: share } = booking;
		const { terms, start, end } = share;
		const kept = leftAlone(booking, fixedDoor);
		if (kept) return kept;
		const clock = clockAt(terms.source);
		const link = linkOf(share, kindOfKey(share), clock.now);
		const base = { reference, share, link: { sent: link?.sent ?? false } };
		const revoked = { ...base, action: { revoke: true } as const, isDue: true };
		if (end && clock.knowsPast(end)) return { ...revoked, outcome: 'over' };

		const isOff = !dropsByAge || (start !== undefined && clock.knowsPast(start) === false);
		const others = arrivals.get(doorKey(terms.source)) ?? [];
		if (!isOff && others.some((entry) => looksRolled(entry, booking, clock)))
			return { ...base, outcome: 'kept', note: MAY_BE_RELET };
		const newEnd = isOff ? undefined : endBefore(others, end, clock);
		if (!isOff && !newEnd) return { ...base, outcome: 'kept', note: HAS_BEGUN };
		if (unknown) {
			const failure = heldBack(`Booking ${reference}`, unknown.lead.label, { reference });
			return { reference, outcome: 'failed', failure };
		}
		if (!newEnd) return { ...revoked, outcome: 'cancelled', isRemoval: true };
		const hasTimeLeft = !start || newEnd > start;
		return {
			...revoked,
			outcome: 'shortened',
			isRemoval: !hasTimeLeft || clock.knowsPast(newEnd) !== false,
			stay: { source: terms.source, start, end: newEnd },
			note: 'It has left the list, and another stay is listed for its door.',
			...(hasTimeLeft && { action: { endAt: newEnd } }),
		};
	});
}

/**
 * Gives an earlier end for a running stay that has left the list, if another stay needs its door
 * before then.
 */
function endBefore(
	others: Entry[],
	end: WallTime | undefined,
	clock: DoorClock,
): WallTime | undefined {
	const ends = others.flatMap(({ stay, fields }) => {
		if (!stay || (end && stay.start && stay.start >= end)) return [];
		// The other stay has begun too, so it may be the same guest under a new reference. The old link
		// then lasts as long as it does.
		if (!stay.start || clock.knowsPast(stay.start) !== false) return stay.end;
		const checkOut = `${stay.start.slice(0, 10)}T${fields?.checkOutTime}`;
		return checkOut < stay.start ? checkOut : stay.start;
	});
	return ends.filter((time) => !end || time < end).sort()[0];
}
