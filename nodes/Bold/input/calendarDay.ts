import { InvalidValue } from './value';

export const WRITE_AS_ISO = 'Write it like 2027-07-01 15:00.';

export const WEEKDAYS = [
	'Monday',
	'Tuesday',
	'Wednesday',
	'Thursday',
	'Friday',
	'Saturday',
	'Sunday',
] as const;

/** English, Dutch, German and French. */
const MONTHS = [
	'january januari januar janvier',
	'february februari februar février',
	'march maart mrt märz mars',
	'april avril',
	'may mei mai',
	'june juni juin',
	'july juli juillet',
	'august augustus août',
	'september septembre',
	'october oktober octobre',
	'november novembre',
	'december dezember décembre',
].map((names) => names.split(' '));

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const DAY = '(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?';
const MONTH_NAME = '(?<name>\\p{L}{3,})\\.?';
const YEAR = '(?<year>\\d{4})';
const SPELLINGS = [
	`${YEAR}[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})`,
	`(?<first>\\d{1,2})[-/.](?<second>\\d{1,2})[-/.]${YEAR}`,
	`${DAY}[ -]${MONTH_NAME},?[ -]${YEAR}`,
	`${MONTH_NAME} ${DAY},? ${YEAR}`,
].map((spelling) => new RegExp(`^${spelling}(?!\\d)`, 'u'));

/** Reads the day that lower-case text starts with. Gives it as YYYY-MM-DD, and the text after it. */
export function readCalendarDay(text: string): { date: string; rest: string } {
	const weekday = WEEKDAY.exec(text);
	const body = text.slice(weekday?.[0].length);
	const match = SPELLINGS.map((spelling) => spelling.exec(body)).find(Boolean);
	if (!match?.groups) throw new InvalidValue('is not a date with a four-digit year', WRITE_AS_ISO);

	const year = Number(match.groups.year);
	const [month, day] = monthAndDay(match.groups);
	const date = new Date(Date.UTC(year, month - 1, day));
	if (year < 1970) throw new InvalidValue('is before 1970', WRITE_AS_ISO);
	if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) {
		throw new InvalidValue('is not in the calendar: there is no such day', WRITE_AS_ISO);
	}
	const actualWeekday = WEEKDAYS[(date.getUTCDay() + 6) % 7];
	if (weekday && !actualWeekday.toLowerCase().startsWith(weekday[1])) {
		throw new InvalidValue(`names another weekday: that date is a ${actualWeekday}`, WRITE_AS_ISO);
	}
	return { date: date.toISOString().slice(0, 10), rest: body.slice(match[0].length) };
}

function monthAndDay(parts: Record<string, string>): [number, number] {
	if (parts.month) return [Number(parts.month), Number(parts.day)];
	if (parts.name) return [monthNamed(parts.name), Number(parts.day)];
	const [low, high] = [Number(parts.first), Number(parts.second)].sort((a, b) => a - b);
	if (high <= 12 && low !== high) {
		throw new InvalidValue('is ambiguous: day and month could be either way round', WRITE_AS_ISO);
	}
	return [low, high];
}

function monthNamed(name: string): number {
	const matches = MONTHS.filter((names) => names.some((full) => full.startsWith(name)));
	if (matches.length !== 1) throw new InvalidValue('has an unknown month', WRITE_AS_ISO);
	return MONTHS.indexOf(matches[0]) + 1;
}
