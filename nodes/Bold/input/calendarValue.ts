import { readStamp, type Stamp } from './stamp';
import { parseTimeZone } from './timeZone';
import { ifReadable, InvalidValue, isBlank, unwrapped } from './value';

/** The start or end of an event in Google Calendar, Outlook or n8n's ICS reader. */
export interface CalendarValue {
	stamp: Stamp;
	/** The zone of a time without an offset, as the calendar names it. */
	zone?: unknown;
}

/** Outlook names zones as Windows does. These are the common ones. */
const WINDOWS_ZONES: Partial<Record<string, string>> = {
	GMT: 'Europe/London',
	'W. Europe': 'Europe/Berlin',
	Romance: 'Europe/Paris',
	'Central Europe': 'Europe/Budapest',
	'Central European': 'Europe/Warsaw',
	GTB: 'Europe/Bucharest',
	FLE: 'Europe/Helsinki',
	Turkey: 'Europe/Istanbul',
	Eastern: 'America/New_York',
	Central: 'America/Chicago',
	Mountain: 'America/Denver',
	'US Mountain': 'America/Phoenix',
	Pacific: 'America/Los_Angeles',
	'E. South America': 'America/Sao_Paulo',
	'South Africa': 'Africa/Johannesburg',
	Arabian: 'Asia/Dubai',
	India: 'Asia/Kolkata',
	Singapore: 'Asia/Singapore',
	China: 'Asia/Shanghai',
	Tokyo: 'Asia/Tokyo',
	'AUS Eastern': 'Australia/Sydney',
	'New Zealand': 'Pacific/Auckland',
};

export function readCalendarValue(cell: unknown): CalendarValue | undefined {
	const value = unwrapped(cell);
	if (typeof value !== 'object' || value === null || 'toJSON' in value || Array.isArray(value))
		return undefined;
	const { date, dateTime, timeZone, type } = value as Record<string, unknown>;
	if (!isBlank(dateTime)) return { stamp: readStamp(dateTime), zone: timeZone };
	if (isBlank(date)) {
		throw new InvalidValue(
			'is an object without a date',
			"Map a calendar event's start or end, or one single value.",
		);
	}
	const stamp = readStamp(date);
	// The ICS reader gives a day as its midnight in UTC.
	return { stamp: type === 'DATE' ? { date: stamp.date } : stamp };
}

export function calendarZone(zone: unknown): string | undefined {
	return (
		WINDOWS_ZONES[String(zone).replace(/ Standard Time$/, '')] ?? ifReadable(parseTimeZone, zone)
	);
}
