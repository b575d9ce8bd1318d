import { DATE_ORDERS, type DateOrder } from './calendarDay';
import { readCalendarValue } from './calendarValue';
import { readStamp, stampAt } from './stamp';
import { DAY_MS, END_OF_DAY, START_OF_DAY } from './timeOfDay';
import {
	type Moment,
	NAME_THE_ZONE,
	toInstant,
	toWallTime,
	type WallTime,
	zoneNamed,
} from './timeZone';
import { ifReadable, InvalidValue, isBlank } from './value';

/** How the builder says that their dates are to be read. */
export interface DateReading {
	dateOrder?: DateOrder;
	/** The zone of times that have no offset. Without it they are taken as the time at the door. */
	inputTimeZone?: string;
	/** A timestamp at midnight is a day. */
	datesOnly?: boolean;
	/** With `datesOnly`, an instant that may be a midnight at the door is left for `daysAtTheDoor`. */
	waitsForDoor?: boolean;
	/** A midnight without an offset is a day, because the editor's date picker starts with that time. */
	isPicked?: boolean;
	workflowZone?: string;
	/** The check-in or check-out time, for a day alone. */
	hour?: string;
	/** Whether a calendar's all-day event is left on the day of its end, or on the day before. */
	allDayMeans?: 'nights' | 'days';
}

/** A day alone starts at check-in, or else with the day. */
export function parseStart(value: unknown, reading: DateReading = {}): Moment {
	const found = read(value, reading);
	return 'day' in found ? `${found.day}T${reading.hour ?? START_OF_DAY}` : found.moment;
}

/** A day alone ends at check-out, or else with the day. A calendar's all-day event ends before it. */
export function parseEnd(value: unknown, reading: DateReading = {}): Moment {
	const found = read(value, reading);
	if (!('day' in found)) return found.moment;
	const isOfNights = reading.hour && reading.allDayMeans !== 'days';
	const lastDay = found.isOfCalendar && !isOfNights ? dayBefore(found.day) : found.day;
	return `${lastDay}T${reading.hour ?? END_OF_DAY}`;
}

/**
 * A `picked` day is a midnight in the field itself, which counts as its day. A `midnight` is a
 * timestamp that only the option Dates Only would take for its day.
 */
export function kindOfDate(
	value: unknown,
	reading: DateReading,
): 'day' | 'picked' | 'midnight' | 'time' {
	if ('day' in read(value, { ...reading, isPicked: false })) return 'day';
	if ('day' in read(value, reading)) return 'picked';
	return ifReadable((cell) => read(cell, { ...reading, datesOnly: true }), value)
		? 'midnight'
		: 'time';
}

export const BOTH_MIDNIGHTS = new InvalidValue(
	'is a midnight, as is the start, so both could stand for days',
	"Add the option 'Dates Only'. Switch it on if they are days, so that the last day and the check-in and check-out times count. Leave it off if they are midnights.",
);

export const MIDNIGHT_OR_DAY = new InvalidValue(
	'is a midnight, which could mean the start or the end of that day',
	"To end at that midnight, give 'End' the day before and the time 23:59:00. To include that day, give 'End' its last time, such as 23:59:00.",
);

export function dayBefore(day: string, days = 1): string {
	return stampAt(Date.parse(day) - days * DAY_MS).date;
}

/** Refuses a day without a time, for fields in which the hour would otherwise be a guess. */
export function parseDateAndTime(value: unknown, reading: DateReading = {}): Moment {
	const found = read(value, reading);
	if ('moment' in found) return found.moment;
	throw new InvalidValue('is a day without a time', 'Add the hour, as in 2027-07-01 17:00.');
}

/** The day of a start or end in the workflow's zone. A timestamp at midnight is its own day. */
export function dayOf(
	parse: typeof parseStart,
	value: unknown,
	reading: DateReading & { workflowZone: string },
): string {
	const asDay = ifReadable((cell) => parse(cell, { ...reading, datesOnly: true }), value);
	return toWallTime(asDay ?? parse(value, reading), reading.workflowZone).slice(0, 10);
}

/** The latest time at which a period can end, whether day or month comes first. Undefined if its end is no date. */
export function latestReading(start: unknown, end: unknown): WallTime | undefined {
	const readingsOf = (value: unknown): WallTime[] =>
		DATE_ORDERS.flatMap((order) => {
			const stamp = ifReadable(
				(cell) => readCalendarValue(cell)?.stamp ?? readStamp(cell, order),
				value,
			);
			return stamp ? `${stamp.date}T${END_OF_DAY}` : [];
		});
	const ends = readingsOf(end);
	return ends.length > 0 ? [...ends, ...readingsOf(start)].sort().at(-1) : undefined;
}

function read(
	value: unknown,
	reading: DateReading,
): { day: string; isOfCalendar: boolean } | { moment: Moment } {
	const calendar = readCalendarValue(value);
	const { date, time, offsetMs } = calendar?.stamp ?? readStamp(value, reading.dateOrder);
	const isOfCalendar = calendar !== undefined;
	const takesMidnight = reading.datesOnly || (reading.isPicked && offsetMs === undefined);
	if (!time || (takesMidnight && time === START_OF_DAY)) return { day: date, isOfCalendar };

	const wall = `${date}T${time}`;
	const zone = offsetMs === undefined ? zoneOf(calendar?.zone, reading) : undefined;
	const moment =
		offsetMs !== undefined
			? Date.parse(`${wall}Z`) - offsetMs
			: zone
				? Date.parse(toInstant(wall, zone))
				: wall;
	const day =
		reading.datesOnly &&
		dayAtMidnight(moment, { ...reading, waitsForDoor: reading.waitsForDoor && !isOfCalendar });
	return day ? { day, isOfCalendar } : { moment };
}

function zoneOf(named: unknown, { inputTimeZone }: DateReading): string | undefined {
	if (isBlank(named)) return inputTimeZone;
	const zone = zoneNamed(named) ?? inputTimeZone;
	if (zone) return zone;
	throw new InvalidValue('names a time zone that the node does not know', NAME_THE_ZONE);
}

/** Whether an instant is midnight in some zone. Far west of UTC, only whole hours count as offsets. */
function mayBeMidnight(instant: number): boolean {
	const { time = '' } = stampAt(instant);
	return (time > '04' && time < '10' ? /:00:00$/ : /:(?:00|15|30):00$/).test(time);
}

const NO_MIDNIGHT = new InvalidValue(
	"is not midnight, in its own offset or the workflow's zone, nor at the door",
	"Switch the option 'Dates Only' off, or name the zone in which it is a midnight in the option 'Input Time Zone'.",
);

/** Undefined for an instant that only the door's clock can judge. */
export function dayAtMidnight(
	moment: Moment,
	{ workflowZone, inputTimeZone, waitsForDoor }: DateReading,
): string | undefined {
	const midnight = [workflowZone, inputTimeZone]
		.map((zone) => zone && toWallTime(moment, zone))
		.find((wall) => wall?.endsWith(START_OF_DAY));
	if (midnight) return midnight.slice(0, 10);
	if (waitsForDoor && typeof moment === 'number' && mayBeMidnight(moment)) return undefined;
	throw NO_MIDNIGHT;
}

/** A start and an end, with what the builder says of days. */
export interface StartAndEnd {
	start?: Moment;
	end?: Moment;
	datesOnly?: boolean;
	checkInTime?: string;
	checkOutTime?: string;
	/** The end is a calendar's, which is the midnight after the last day. */
	endsDayBefore?: boolean;
}

/** Whether this start or end has yet to be turned into its day. */
export function isDayToBe({ datesOnly }: StartAndEnd, moment?: Moment): boolean {
	return datesOnly === true && typeof moment === 'number';
}

/** Judges the midnights among instants by the door's clock, as those without an offset are judged when they are read. */
export function daysAtTheDoor(
	span: StartAndEnd,
	atTheDoor: (instant: number) => WallTime,
): Pick<StartAndEnd, 'start' | 'end'> {
	const { start, end, datesOnly, checkInTime = START_OF_DAY, checkOutTime = END_OF_DAY } = span;
	const [first, last] = [start, end].map((moment) => {
		const wall = typeof moment === 'number' && datesOnly !== false ? atTheDoor(moment) : '';
		return wall.endsWith(START_OF_DAY) ? wall.slice(0, 10) : undefined;
	});
	if (!datesOnly) {
		if (first && last) throw BOTH_MIDNIGHTS;
		return { start, end };
	}
	if ((!first && isDayToBe(span, start)) || (!last && isDayToBe(span, end))) throw NO_MIDNIGHT;
	return {
		start: first ? `${first}T${checkInTime}` : start,
		end: last ? `${span.endsDayBefore ? dayBefore(last) : last}T${checkOutTime}` : end,
	};
}
