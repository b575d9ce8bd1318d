import { indexBy } from '../../../input/lists';
import { DAY_MS, START_OF_DAY } from '../../../input/timeOfDay';
import { wallTimeAsUtc, shifted, type WallTime } from '../../../input/timeZone';
import { dayBefore } from '../../../input/moment';
import type { DoorClock } from '../../lookups/doorClock';
import { memoOf } from '../mark';
import { doorKey } from '../stay';
import { isSameDoor } from '../terms';
import type { ClockAt } from './change';
import { type Entry, fingerprintOf } from './entry';
import { type Booking, type Match, withEntries } from './match';

/*
 * Some feeds move a running stay's first day up to today, each day. An entry with the door, end and
 * title of a booking that has begun, and a later first day that is not after today, looks like that.
 * It is that booking if it has its reference, or comes from Booking.com, which also makes a new UID
 * each day. On any other platform it may as well be the next guest, so it gets a link of its own.
 */

const HOUR_MS = 3_600_000;

const KEEPS_ITS_START =
	'The list has moved the start of this running stay. It keeps its start, link and reference.';

/** Gives each entry whose start has moved up its booking, and that booking's original start. */
export function followRollingStarts(
	matches: Match[],
	bookings: Booking[],
	clockAt: ClockAt,
): Match[] {
	const followed = new Map<Match, Match>();
	const matched = new Set(matches.map(({ booking }) => booking));
	const byDoor = indexBy(bookings, (booking) =>
		matched.has(booking) || booking.isForeign ? [] : [doorKey(booking.current.terms.source)],
	);
	// A cancellation goes first, so that its key never passes to another entry.
	const cancelledFirst = matches.toSorted(
		(a, b) => Number(isCancelled(b)) - Number(isCancelled(a)),
	);
	for (const match of cancelledFirst) {
		const { lead } = match;
		const { stay } = lead;
		if (!stay || lead.repeats || match.failure || (stay.isOver && !match.booking)) continue;
		const others = byDoor.get(doorKey(stay.source)) ?? [];
		const booking = (
			match.booking ? [match.booking] : others.filter((one) => !matched.has(one))
		).find((one) => looksRolled(lead, one, clockAt(stay.source)));
		if (!booking || (isCancelled(match) && !lead.withdrawal)) continue;
		if (!match.booking && !lead.isFromBookingCom) {
			if (!lead.withdrawal)
				followed.set(match, {
					...match,
					note: `It may be the running stay ${booking.reference} under a new reference, or the next guest, so it gets a link of its own.`,
				});
			continue;
		}

		matched.add(booking);
		const { start, user } = booking.current;
		const { entry } = memoOf(user);
		const rolled = { ...match, booking, reference: booking.reference, hasRolled: true };
		const asBegun = {
			...lead,
			refusal: undefined,
			stay: { ...stay, start, memo: { ...(entry && { entry }), maker: lead.maker } },
		};
		followed.set(
			match,
			lead.withdrawal
				? rolled
				: {
						...withEntries(rolled, (one) => (one === lead ? asBegun : one)),
						note: KEEPS_ITS_START,
					},
		);
	}
	return matches.map((match) => followed.get(match) ?? match);
}

function isCancelled({ entries }: Match): boolean {
	return entries.some(({ withdrawal }) => withdrawal?.outcome === 'cancelled');
}

export function looksRolled(entry: Entry, { current }: Booking, clock: DoorClock): boolean {
	const { stay, startsOnDay } = entry;
	if (!stay || !startsOnDay) return false;
	const { start, end, terms, user } = current;
	if (!start || entry.start === undefined || !isSameDoor(terms.source, stay.source)) return false;
	const listedStart = stay.start ?? clock.wallTimeOf(entry.start);
	const firstDay = clock.wallTimeOf(entry.start).slice(0, 10);
	const hasCome = (time: WallTime): boolean => clock.knowsPast(time) !== false;
	if (listedStart <= start || !hasCome(start) || !hasCome(`${firstDay}T${START_OF_DAY}`))
		return false;

	const stored = memoOf(user).entry;
	if (
		stored &&
		fingerprintsIfEarlier(entry, wallTimeAsUtc(listedStart) - wallTimeAsUtc(start)).includes(stored)
	)
		return true;
	return (
		end === stay.end && user.firstName === (stay.title?.slice(0, 100) ?? entry.title ?? 'Guest')
	);
}

/**
 * Gives the fingerprints that the entry would have had with a start that was `ms` earlier.
 * Comparing those checks the title, which the guest's name need not be.
 */
function fingerprintsIfEarlier({ period, title }: Entry, ms: number): string[] {
	if (!period) return [];
	// Summer time may have begun or ended between the two starts.
	const starts = period.isAllDay
		? [dayBefore(period.start, Math.round(ms / DAY_MS))]
		: [-HOUR_MS, 0, HOUR_MS].map((change) => shifted(period.start, change - ms));
	return starts.map((start) => fingerprintOf({ start, end: period.end }, title));
}
