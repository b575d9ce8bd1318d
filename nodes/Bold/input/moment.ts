import { readCalendarDay, WRITE_AS_ISO } from './calendarDay';
import { END_OF_DAY, parseTimeOfDay, START_OF_DAY } from './timeOfDay';
import { cellText, InvalidValue } from './value';

/** A time on a wall somewhere, as YYYY-MM-DDTHH:MM:SS, which sorts as text. */
export type WallTime = string;

/** Milliseconds since 1970 when the value names its offset, and else a time on the wall. */
export type Moment = number | WallTime;

/** A date without a time starts with the day. */
export function parseStart(value: unknown): Moment {
	return parseMoment(value, START_OF_DAY);
}

/** A date without a time ends with the day. */
export function parseEnd(value: unknown): Moment {
	return parseMoment(value, END_OF_DAY);
}

const SEPARATOR = /^(?:t|,? (?:at )?)/;
const OFFSET = / ?(?:z|(?:utc|gmt)?([+-])(\d{1,2}):?(\d\d)?|utc|gmt)(?: \(.+\)|\[.+\])?$/;

function parseMoment(value: unknown, timeOfBareDate: string): Moment {
	const text = cellText(dateValueAsText(value), 100)
		.toLowerCase()
		// How n8n prints one of its date values inside other text.
		.replace(/^\[datetime: (.*)\]$/, '$1');
	if (/^\d+([.,]\d+)?$/.test(text)) return fromUnixTime(text);

	const { date, rest } = readCalendarDay(text);
	if (rest === '') return `${date}T${timeOfBareDate}`;
	if (!SEPARATOR.test(rest)) throw new InvalidValue('is not a date and time', WRITE_AS_ISO);

	const offset = OFFSET.exec(rest);
	const wall = `${date}T${parseTimeOfDay(rest.slice(0, offset?.index).replace(SEPARATOR, ''))}`;
	if (!offset) return wall;

	const [, sign, hours = 0, minutes = 0] = offset;
	// "15:00-17:00" is a span of hours; no place on earth is that far from UTC.
	if (Number(hours) > (sign === '-' ? 12 : 14) || Number(minutes) > 59) {
		throw new InvalidValue('has an impossible offset from UTC', WRITE_AS_ISO);
	}
	const offsetMs = (Number(hours) * 60 + Number(minutes)) * 60_000;
	return Date.parse(`${wall}Z`) + (sign === '-' ? offsetMs : -offsetMs);
}

/** Luxon's and JavaScript's dates. They may come from another realm, where `instanceof` fails. */
function dateValueAsText(value: unknown): unknown {
	const toJson = (value as { toJSON?: unknown } | null)?.toJSON;
	return typeof toJson === 'function' ? (toJson.call(value) ?? 'invalid date') : value;
}

function fromUnixTime(digits: string): number {
	// Ten digits from 20 up could as well be a date and an hour, such as 2027070115.
	if (/^1\d{9}$/.test(digits)) return Number(digits) * 1000;
	if (/^[12]\d{12}$/.test(digits)) return Number(digits);
	throw new InvalidValue(
		"is a bare number, such as a spreadsheet's day count",
		`Read the column as text. ${WRITE_AS_ISO}`,
	);
}
