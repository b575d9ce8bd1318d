import { dateOfParts, readStamp, type Stamp, stampAt } from './stamp';
import { START_OF_DAY } from './timeOfDay';
import { hasFields, InvalidValue, isBlank, unwrapped } from './value';

/** The start or end of an event in Google Calendar, Outlook or n8n's ICS reader. */
export interface CalendarValue {
	stamp: Stamp;
	/** The zone of a time without an offset, as the calendar names it. */
	zone?: unknown;
}

export function readCalendarValue(cell: unknown): CalendarValue | undefined {
	const value = unwrapped(cell);
	if (!hasFields(value) || dateOfParts(value)) return undefined;
	const { date, dateTime, timeZone, type } = value;
	if (!isBlank(dateTime)) return { stamp: readStamp(dateTime), zone: timeZone };
	if (isBlank(date)) {
		throw new InvalidValue(
			'is an object without a date',
			"Map a calendar event's start or end, or one single value.",
		);
	}
	const stamp = readStamp(date);
	return { stamp: type === 'DATE' ? { date: dayFromIcs(stamp) } : stamp };
}

/** The ICS reader gives a day as its midnight on the server's own clock, written in UTC. */
function dayFromIcs({ date, time = START_OF_DAY, offsetMs = 0 }: Stamp): string {
	if (time === START_OF_DAY) return date;
	const instant = Date.parse(`${date}T${time}Z`) - offsetMs;
	const here = stampAt(instant - new Date(instant).getTimezoneOffset() * 60_000);
	if (here.time === START_OF_DAY) return here.date;
	// The file was read on a server in another zone. The nearest midnight is the right day, except
	// around the date line.
	if (time < '10:00' || time > '12:00:00') return stampAt(instant + 12 * 3_600_000).date;
	throw new InvalidValue(
		'is a day that was read in another time zone',
		'Read the calendar file again.',
	);
}
