import type { CalendarEntry, Period } from '../../../input/calendar/entry';
import { isBookingComTitle, phraseFinder } from '../../../input/calendar/titles';
import { dayBefore } from '../../../input/moment';
import { parseForeignId } from '../../../input/simple';
import type { StayStatus } from '../../../input/stayStatus';
import { DAY_MS } from '../../../input/timeOfDay';
import { type Moment, roughly } from '../../../input/timeZone';
import { ifReadable } from '../../../input/value';
import { BoldClient } from '../../../transport/client';
import { badInput, Failure } from '../../../transport/failure';
import { digestOf } from '../mark';
import type { StayInput } from '../stay';

/** The node's fields that hold for an entry, besides its dates. */
export interface Fields {
	checkInTime: string;
	checkOutTime: string;
	allDayMeans?: 'nights' | 'days';
	timeZone?: string;
	/** The rest, once the door has its ID. */
	withDoor(bold: BoldClient): Promise<Omit<StayInput, 'start' | 'end'>>;
}

/** Why an entry gets no key, and loses one that it had. */
export interface Withdrawal {
	outcome: 'cancelled' | 'skipped';
	note?: string;
}

/** One row of a list, one event of a calendar, or one occurrence of a series. */
export interface Entry {
	/** How a message names it: "item 3" or "entry 5". */
	subject: string;
	item: number;
	/** Undefined when it could not be read, so that the entry could be any booking's. */
	reference?: string;
	title?: string;
	/** Of a calendar's entry: the digest of its dates and title. */
	fingerprint?: string;
	repeats?: boolean;
	/** It is an item only if it is the occurrence that holds the key. */
	isImplied?: boolean;
	start?: Moment;
	end?: Moment;
	fields?: Fields;
	withdrawal?: Withdrawal;
	refusal?: Failure;
}

export interface Screening {
	skipTitles?: string[];
	maxNights?: number;
}

export function withdrawalFor(status: StayStatus = 'confirmed'): Withdrawal | undefined {
	if (status === 'cancelled') return { outcome: 'cancelled' };
	return status === 'tentative' ? { outcome: 'skipped', note: 'It is not confirmed.' } : undefined;
}

/** Gives the reason, if an entry's title or length shows that it is no stay. */
export function screener({
	skipTitles = [],
	maxNights = Infinity,
}: Screening): (
	entry: Pick<Entry, 'title' | 'start' | 'end'>,
	isFromBookingCom?: boolean,
) => Withdrawal | undefined {
	const phraseIn = phraseFinder(skipTitles);
	return ({ title = '', start, end }, isFromBookingCom) => {
		const phrase = isFromBookingCom && isBookingComTitle(title) ? undefined : phraseIn(title);
		if (phrase)
			return { outcome: 'skipped', note: `Its title has "${phrase}", from 'Skip Titles'.` };
		const nights =
			end === undefined ? 0 : Math.round((roughly(end) - roughly(start ?? Date.now())) / DAY_MS);
		if (nights <= maxNights) return undefined;
		return {
			outcome: 'skipped',
			note: `It lasts ${nights} nights, and 'Max Nights' is ${maxNights}.`,
		};
	};
}

export function entryOfCalendar(
	event: CalendarEntry,
	place: Pick<Entry, 'subject' | 'item' | 'isImplied' | 'fields'> & { fields: Fields },
	screen: ReturnType<typeof screener>,
): Entry {
	const { uid, title, status, period, problem, series, notAVisit } = event;
	const hours = period && hoursOf(period, place.fields);
	const dates = series ?? (period && `${period.start} ${period.end}`);
	const entry: Entry = {
		...place,
		...hours,
		reference: ifReadable(parseForeignId, uid),
		title,
		fingerprint: dates === undefined ? undefined : digestOf(`${dates} ${title ?? ''}`),
		repeats: series !== undefined,
	};
	entry.withdrawal =
		withdrawalFor(status) ??
		(notAVisit
			? { outcome: 'skipped', note: `It is an entry of the kind ${notAVisit}.` }
			: undefined) ??
		screen(entry, event.isFromBookingCom);
	if (entry.withdrawal) return entry;

	const isPast = hours && roughly(hours.end) < Date.now() - 2 * DAY_MS;
	if (problem)
		entry.refusal = badInput(
			`The entry ${problem.message}`,
			problem.advice || 'Correct it in the calendar.',
		);
	else if (hours && !isPast && roughly(hours.end) <= roughly(hours.start))
		entry.refusal = backwards(period);
	return entry;
}

function hoursOf(
	period: Period,
	{ checkInTime, checkOutTime, allDayMeans }: Fields,
): { start: Moment; end: Moment } {
	if (!period.isAllDay) return { start: period.start, end: period.end };
	const lastDay = allDayMeans === 'days' ? dayBefore(period.end) : period.end;
	return { start: `${period.start}T${checkInTime}`, end: `${lastDay}T${checkOutTime}` };
}

function backwards(period?: Period): Failure {
	return badInput(
		'The entry does not end after it starts',
		period?.isAllDay && period.start < period.end
			? "With 'All Day Means' at 'Days', 'Check-Out Time' must be later than 'Check-In Time'."
			: 'Give it an end in the calendar.',
	);
}
