import { readCalendarFile } from '../../nodes/Bold/input/calendar/file';

export const NOW = Date.parse('2031-06-30T00:00Z');

/** As Outlook writes it. */
export const CENTRAL_EUROPE = `BEGIN:VTIMEZONE
TZID:Own
BEGIN:STANDARD
DTSTART:16010101T030000
TZOFFSETFROM:+0200
TZOFFSETTO:+0100
RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=-1SU;BYMONTH=10
END:STANDARD
BEGIN:DAYLIGHT
DTSTART:16010101T020000
TZOFFSETFROM:+0100
TZOFFSETTO:+0200
RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=-1SU;BYMONTH=3
END:DAYLIGHT
END:VTIMEZONE`.replaceAll('\n', '\r\n');

/** Each event is a list of lines. Text stands in the calendar itself. */
export const calendarOf = (...events) =>
	[
		'BEGIN:VCALENDAR',
		'VERSION:2.0',
		...events.flatMap((lines) =>
			Array.isArray(lines) ? ['BEGIN:VEVENT', ...lines, 'END:VEVENT'] : lines,
		),
		'END:VCALENDAR',
		'',
	].join('\r\n');

const shown = (time) =>
	typeof time === 'number' ? `${new Date(time).toISOString().slice(0, 16)}Z` : time;

/** Each entry's start and end, or its problem. */
export const periodsIn = (text, now = NOW) =>
	readCalendarFile(Buffer.from(text), now)
		.events.flatMap(({ entries }) => entries)
		.map(({ period, problem }) => problem?.message ?? [shown(period.start), shown(period.end)]);
