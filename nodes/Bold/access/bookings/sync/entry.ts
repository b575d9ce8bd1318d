import type { CalendarEntry, Period } from '../../../input/calendar/entry';
import { isBookingComTitle, phraseFinder } from '../../../input/calendar/titles';
import { joinNotes } from '../../../input/lists';
import { BOTH_MIDNIGHTS, type DateReading, dayAtMidnight, dayBefore } from '../../../input/moment';
import { parseForeignId } from '../../../input/simple';
import type { StayStatus } from '../../../input/status/stayWords';
import { DAY_MS } from '../../../input/timeOfDay';
import { type Moment, wallTimeAsUtc, WIDEST_OFFSET_MS } from '../../../input/timeZone';
import { ifReadable, InvalidValue, orProblem } from '../../../input/value';
import { BoldClient } from '../../../transport/client';
import { badInput, Failure } from '../../../transport/failure';
import { digestOf } from '../mark';
import type { Stay, StayInput } from '../stay';

/** The node's fields that hold for an entry, besides its dates. */
export interface Fields extends DateReading {
	checkInTime: string;
	checkOutTime: string;
	minutesLate?: number;
	timeZone?: string;
	/** Gives the node's other fields, after looking up a door that was given by name. */
	withDoor(bold: BoldClient): Promise<Omit<StayInput, 'start' | 'end'>>;
}

/** Why an entry gets no key, and loses one that it had. */
export interface Withdrawal {
	outcome: 'cancelled' | 'skipped';
	note?: string;
}

/** One row of a list, one event of a calendar, or one occurrence of a series. */
export type Entry = Readonly<{
	/** How a message names it: "item 3" or "entry 5". */
	label: string;
	item: number;
	/** Its place in the list, once the list is whole. */
	place?: number;
	/** Undefined when it could not be read, so that the entry could be any booking's. */
	reference?: string;
	title?: string;
	/** The digest of the dates and title, for an entry of a calendar. */
	fingerprint?: string;
	/** The digest of the name of the app that made its calendar file. */
	maker?: string;
	period?: Period;
	until?: CalendarEntry['until'];
	repeats?: boolean;
	/** Whether its start was given as a day, without a time. */
	startsOnDay?: boolean;
	isFromBookingCom?: boolean;
	/** An occurrence worked out from a series' rule. Only the one that holds the key becomes an item. */
	isImplied?: boolean;
	start?: Moment;
	end?: Moment;
	fields?: Fields;
	withdrawal?: Withdrawal;
	refusal?: Failure;
	/** Whether it is past in every time zone, which can be known without looking up its door. */
	isPast?: boolean;
	/** Its hours by the clock at its door, once that has been read. A withdrawn entry can lack them. */
	stay?: Stay;
}>;

export function isOver({ stay, isPast = false }: Entry): boolean {
	return stay?.isOver ?? isPast;
}

/** Whether these times are past at every door, with the extra minutes too. */
export function arePast(times: Array<Moment | undefined>, minutesLate = 0): boolean {
	const limit = Date.now() - minutesLate * 60_000;
	const isPast = (time: Moment): boolean =>
		wallTimeAsUtc(time) < (typeof time === 'number' ? limit : limit - WIDEST_OFFSET_MS);
	const given = times.filter((time) => time !== undefined);
	return given.length > 0 && given.every(isPast);
}

/**
 * Whether an all-day entry starts on the day that it ends. A feed that moves a running stay's start
 * up each day shows that on the last morning.
 */
export function hasNoNights({ period }: Entry): boolean {
	return period?.isAllDay === true && period.start === period.end;
}

export function fingerprintOf(dates: string | Pick<Period, 'start' | 'end'>, title = ''): string {
	return digestOf(`${typeof dates === 'string' ? dates : `${dates.start} ${dates.end}`} ${title}`);
}

export interface Screening {
	skipTitles?: string[];
	maxNights?: number;
}

export function withdrawalFor({
	status,
	note,
}: {
	status?: StayStatus;
	note?: string;
}): Withdrawal | undefined {
	if (status === 'cancelled') return { outcome: 'cancelled', note };
	return status === 'tentative'
		? { outcome: 'skipped', note: joinNotes('It is not confirmed.', note) }
		: undefined;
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
			end === undefined
				? 0
				: Math.round((wallTimeAsUtc(end) - wallTimeAsUtc(start ?? Date.now())) / DAY_MS);
		if (nights <= maxNights) return undefined;
		return {
			outcome: 'skipped',
			note: `It lasts ${nights} nights, and 'Max Nights' is ${maxNights}.`,
		};
	};
}

export function entryOfCalendar(
	event: CalendarEntry,
	place: Pick<Entry, 'label' | 'item' | 'isImplied' | 'fields'> & { fields: Fields },
	screen: ReturnType<typeof screener>,
): Entry {
	const { uid, title, status, period, series, whyNoStay, maker, until } = event;
	const read = period && orProblem(() => hoursFor(period, place.fields));
	const [hours, problem] = read instanceof InvalidValue ? [undefined, read] : [read, event.problem];
	const dates = series ?? period;
	const { start, end } = hours ?? period ?? { end: event.latest };
	const entry: Entry = {
		...place,
		...hours,
		reference: ifReadable(parseForeignId, uid),
		title,
		period,
		until,
		fingerprint: dates === undefined ? undefined : fingerprintOf(dates, title),
		maker: maker && digestOf(maker),
		repeats: series !== undefined,
		startsOnDay: period?.isAllDay || place.fields.datesOnly,
		isFromBookingCom: event.isFromBookingCom,
		isPast: arePast([start, end], place.fields.minutesLate),
	};
	const withdrawal =
		withdrawalFor({ status }) ??
		(whyNoStay ? { outcome: 'skipped', note: whyNoStay } : screen(entry, event.isFromBookingCom));
	if (withdrawal) return { ...entry, withdrawal };

	if (problem)
		return {
			...entry,
			refusal: badInput(
				`The entry ${problem.message}`,
				problem.advice || 'Correct it in the calendar.',
			),
		};
	if (period?.isAllDay === false && period.days && place.fields.datesOnly === undefined)
		return {
			...entry,
			refusal: badInput(`The entry's end ${BOTH_MIDNIGHTS.message}`, BOTH_MIDNIGHTS.advice),
		};
	const isBackwards = hours && wallTimeAsUtc(hours.end) <= wallTimeAsUtc(hours.start);
	return isBackwards ? { ...entry, refusal: backwards(period) } : entry;
}

function hoursFor(period: Period, fields: Fields): { start: Moment; end: Moment } {
	if (!period.isAllDay && !fields.datesOnly) return { start: period.start, end: period.end };
	const dayOf = (edge: 'start' | 'end'): string | undefined =>
		period.isAllDay
			? period[edge]
			: (period.days?.[edge] ?? dayAtMidnight(period[edge], { ...fields, waitsForDoor: true }));
	const days = { start: dayOf('start'), end: dayOf('end') };
	if (!days.start || !days.end) return { start: period.start, end: period.end };
	const lastDay = fields.allDayMeans === 'days' ? dayBefore(days.end) : days.end;
	return { start: `${days.start}T${fields.checkInTime}`, end: `${lastDay}T${fields.checkOutTime}` };
}

function backwards(period?: Period): Failure {
	return badInput(
		'The entry does not end after it starts',
		period?.isAllDay && period.start < period.end
			? "With 'All Day Means' at 'Days', 'Check-Out Time' must be later than 'Check-In Time'."
			: 'Give it an end in the calendar.',
	);
}
