import { DAY_MS } from '../timeOfDay';
import { InvalidValue } from '../value';
import { readTime, type WrittenTime } from './times';

const FREQUENCIES = ['DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
/** In the order of `Date.getUTCDay`. */
const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

/** An RRULE that gives at most one occurrence a day. */
export interface Rule {
	frequency: (typeof FREQUENCIES)[number];
	interval: number;
	count?: number;
	until?: WrittenTime;
	weekStart: number;
	/** The months, counted from 1. */
	months?: number[];
	/** These three count from the end when negative. */
	monthDays?: number[];
	yearDays?: number[];
	positions?: number[];
	weekdays?: Array<{ weekday: number; nth?: number }>;
}

/** `start` is the first occurrence on the wall. It supplies what the rule leaves out. */
export function readRule(text: string, start: number): Rule {
	const pairs = text
		.toUpperCase()
		.split(';')
		.filter(Boolean)
		.map((part) => part.trim().split('='));
	const parts = new Map(pairs.map(([name, value = '']) => [name, value]));
	const refuse = (what: string): never => {
		throw new InvalidValue(`repeats by a rule that the node cannot follow: ${what.slice(0, 60)}`);
	};
	if (parts.size < pairs.length || text.length > 2000) refuse(text);
	const take = <T>(
		name: string,
		read: (value: string) => T | undefined | false,
	): T[] | undefined => {
		const value = parts.get(name);
		parts.delete(name);
		return value?.split(',').map((one) => {
			const result = read(one);
			return result === undefined || result === false ? refuse(`${name}=${value}`) : result;
		});
	};
	const single = <T>(
		name: string,
		read: (value: string) => T | undefined | false,
	): T | undefined =>
		parts.get(name)?.includes(',') ? refuse(`${name}=${parts.get(name)}`) : take(name, read)?.[0];
	const upTo =
		(most: number, mayBeNegative = false) =>
		(value: string): number | false => {
			const number = /^[+-]?\d+$/.test(value) ? Number(value) : 0;
			return number !== 0 && number <= most && number >= (mayBeNegative ? -most : 1) && number;
		};
	const weekdayOf = (value: string): number | false =>
		WEEKDAYS.includes(value) && WEEKDAYS.indexOf(value);

	const rule: Rule = {
		frequency:
			single('FREQ', (value) => FREQUENCIES.find((one) => one === value)) ?? refuse('no FREQ'),
		interval: single('INTERVAL', upTo(1000)) ?? 1,
		count: single('COUNT', upTo(1_000_000)),
		until: single('UNTIL', (value) => readTime(value, 'UNTIL')),
		weekStart: single('WKST', weekdayOf) ?? 1,
		months: take('BYMONTH', upTo(12)),
		monthDays: take('BYMONTHDAY', upTo(31, true)),
		yearDays: take('BYYEARDAY', upTo(366, true)),
		positions: take('BYSETPOS', upTo(366, true)),
		weekdays: take('BYDAY', (value) => {
			const [weekday, nth] = [
				weekdayOf(value.slice(-2)),
				value.length > 2 ? upTo(53, true)(value.slice(0, -2)) : undefined,
			];
			return weekday !== false && nth !== false && { weekday, nth };
		}),
	};
	const first = new Date(start);
	const clock = {
		BYHOUR: first.getUTCHours(),
		BYMINUTE: first.getUTCMinutes(),
		BYSECOND: first.getUTCSeconds(),
	};
	for (const [name, own] of Object.entries(clock)) single(name, (value) => Number(value) === own);
	for (const [name, value] of parts) if (!name.startsWith('X-')) refuse(`${name}=${value}`);
	const isShort = rule.frequency === 'DAILY' || rule.frequency === 'WEEKLY';
	if (isShort && rule.weekdays?.some(({ nth }) => nth)) refuse(text);
	return withDefaults(rule, first);
}

function withDefaults(rule: Rule, first: Date): Rule {
	const { frequency, weekdays, monthDays, yearDays, months } = rule;
	if (frequency === 'DAILY' || (weekdays ?? monthDays ?? yearDays)) return rule;
	if (frequency === 'WEEKLY') return { ...rule, weekdays: [{ weekday: first.getUTCDay() }] };
	const ownMonth = frequency === 'YEARLY' ? [first.getUTCMonth() + 1] : undefined;
	return { ...rule, monthDays: [first.getUTCDate()], months: months ?? ownMonth };
}

/** Whether a day, counted from 1970, passes the rule's BY parts. */
export function fitsRule(
	{ frequency, months, monthDays, yearDays, weekdays }: Rule,
	day: number,
): boolean {
	const date = new Date(day * DAY_MS);
	const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
	if (months && !months.includes(month + 1)) return false;
	// The day's place from the start of a span, and from its end as a negative number.
	const placesIn = (from: number, to: number): number[] => [
		day - from / DAY_MS + 1,
		day - to / DAY_MS,
	];
	const inMonth = placesIn(Date.UTC(year, month), Date.UTC(year, month + 1));
	const inYear = placesIn(Date.UTC(year, 0), Date.UTC(year + 1, 0));
	const [fromStart, fromEnd] = frequency === 'YEARLY' && !months ? inYear : inMonth;
	const nths = [undefined, Math.ceil(fromStart / 7), Math.floor(fromEnd / 7)];
	return (
		(monthDays?.some((place) => inMonth.includes(place)) ?? true) &&
		(yearDays?.some((place) => inYear.includes(place)) ?? true) &&
		(weekdays?.some(({ weekday, nth }) => weekday === date.getUTCDay() && nths.includes(nth)) ??
			true)
	);
}
