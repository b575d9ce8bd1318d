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
	'february februari februar février fevrier',
	'march maart mrt märz maerz mrz mars',
	'april avril',
	'may mei mai',
	'june juni juin',
	'july juli juillet',
	'august augustus août aout',
	'september septembre',
	'october oktober octobre',
	'november novembre',
	'december dezember décembre decembre',
].map((names) => names.split(' '));

const WEEKDAY_NAMES = [
	'monday maandag montag lundi',
	'tuesday dinsdag dienstag mardi',
	'wednesday woensdag mittwoch mercredi',
	'thursday donderdag donnerstag jeudi',
	'friday vrijdag freitag vendredi',
	'saturday zaterdag samstag sonnabend samedi',
	'sunday zondag sonntag dimanche',
].map((names) => names.split(' '));

export const DATE_ORDERS = ['unambiguous', 'dayFirst', 'monthFirst'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const WEEKDAY = /^(?:le )?(\p{L}{2,})\.?,? (?:de[nr] |le |the )?/u;
const DAY = '(?<day>\\d{1,2})(?:st|nd|rd|th|er|e|\\.)?';
const MONTH_NAME = '(?<name>\\p{L}{3,})\\.?';
const YEAR = '(?<year>\\d{4})';
const SPELLINGS = [
	`${YEAR}[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})`,
	`${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)`,
	`(?<first>\\d{1,2})[-/.](?<second>\\d{1,2})[-/.]${YEAR}`,
	`(?:le )?${DAY}(?: of)?[ -]${MONTH_NAME},?[ -]${YEAR}`,
	`${MONTH_NAME} ${DAY},? ${YEAR}`,
].map((spelling) => new RegExp(`^${spelling}(?!\\d)`, 'u'));

/** Reads the day that lower-case text starts with. Gives it as YYYY-MM-DD, and the text after it. */
export function readCalendarDay(
	text: string,
	order: DateOrder = 'unambiguous',
): { date: string; rest: string } {
	// "mar" is a month as well as a French Tuesday, so the text is first tried as it is.
	const weekday = spellingOf(text) ? undefined : WEEKDAY.exec(text);
	const body = text.slice(weekday?.[0].length);
	const match = spellingOf(body);
	if (!match?.groups) throw unreadable(body);

	const year = Number(match.groups.year);
	const [month, day] = monthAndDay(match.groups, order);
	const date = new Date(Date.UTC(year, month - 1, day));
	if (year < 1970) throw new InvalidValue('is before 1970', WRITE_AS_ISO);
	if (month < 1 || month > 12) {
		const advice = match.groups.first ? "Check the option 'Date Order'." : WRITE_AS_ISO;
		throw new InvalidValue(`is not in the calendar: there is no month ${month}`, advice);
	}
	if (date.getUTCDate() !== day) {
		throw new InvalidValue('is not in the calendar: there is no such day', WRITE_AS_ISO);
	}
	if (weekday) checkWeekday(weekday[1], (date.getUTCDay() + 6) % 7);
	return { date: date.toISOString().slice(0, 10), rest: body.slice(match[0].length) };
}

function spellingOf(text: string): RegExpExecArray | null | undefined {
	return SPELLINGS.map((spelling) => spelling.exec(text)).find(Boolean);
}

function unreadable(text: string): InvalidValue {
	const month = '(?:\\d\\d?|\\p{L}{3,}\\.?)';
	const hasShortYear = new RegExp(`^${month}[-/. ]+${month}[-/., ]+\\d\\d(?![\\d:])`, 'u').test(
		text,
	);
	if (hasShortYear) return new InvalidValue('needs a four-digit year', WRITE_AS_ISO);
	const hasNoYear = /\d/.test(text) && !/\d{4}/.test(text);
	return new InvalidValue(
		hasNoYear ? 'is not a date: it has no year' : 'is not a date',
		WRITE_AS_ISO,
	);
}

function checkWeekday(word: string, actual: number): void {
	const fits = (names: string[]): boolean =>
		names.some((name) => name.startsWith(word.replace(/^weds$/, 'wed')));
	if (fits(WEEKDAY_NAMES[actual])) return;
	throw new InvalidValue(
		WEEKDAY_NAMES.some(fits)
			? `names another weekday: that date is a ${WEEKDAYS[actual]}`
			: 'starts with a word that is no weekday in English, Dutch, German or French',
		WRITE_AS_ISO,
	);
}

function monthAndDay(parts: Record<string, string>, order: DateOrder): [number, number] {
	if (parts.month) return [Number(parts.month), Number(parts.day)];
	if (parts.name) return [monthNamed(parts.name), Number(parts.day)];
	const [first, second] = [Number(parts.first), Number(parts.second)];
	if (order !== 'unambiguous') return order === 'monthFirst' ? [first, second] : [second, first];
	if (Math.max(first, second) <= 12 && first !== second) {
		throw new InvalidValue(
			'is ambiguous: day and month could be either way round',
			"Set the option 'Date Order', or write it like 2027-07-01.",
		);
	}
	return [Math.min(first, second), Math.max(first, second)];
}

function monthNamed(name: string): number {
	const matches = MONTHS.filter((names) => names.some((full) => full.startsWith(name)));
	if (matches.length !== 1) throw new InvalidValue('has an unknown month', WRITE_AS_ISO);
	return MONTHS.indexOf(matches[0]) + 1;
}
