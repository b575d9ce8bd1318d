import { DAY_MS } from '../timeOfDay';
import { InvalidValue } from '../value';
import { fitsRule, type Rule } from './rule';

/** The days that one rule may look at: over a hundred years of them. */
const MOST_DAYS_FOR_A_RULE = 40_000;
const MOST_DAYS_FOR_A_FILE = 3_000_000;
const LAST_DAY = Date.UTC(2999, 0) / DAY_MS;

/** The whole file is refused, and not only the entry that was being read. */
export class TooMuchWork extends InvalidValue {
	readonly isOfTheFile = true;
}

/** Bounds the work that the rules of one file can cause. */
export class Effort {
	private days = 0;

	spend(days: number): void {
		this.days += days;
		if (this.days <= MOST_DAYS_FOR_A_FILE) return;
		throw new TooMuchWork(
			'has more repeating entries than the node can work out',
			'Use a calendar with only the stays for this door. Nothing was changed.',
		);
	}
}

/**
 * The days on which a rule repeats, counted from 1970, beginning with `first`. Unless they have to be
 * counted, those long before `from` are left out. The caller applies the exact time of UNTIL.
 */
export function* daysOf(
	rule: Rule,
	first: number,
	from: number,
	effort: Effort,
): Generator<number> {
	const { interval, count = Infinity, positions, until } = rule;
	const last = Math.min(LAST_DAY, until ? until.wall / DAY_MS + 1 : Infinity);
	const { numberOf, startOf } = periodsOf(rule);
	const skipped = rule.count
		? 0
		: Math.max(0, Math.floor((numberOf(from) - numberOf(first)) / interval));
	yield first;

	let [given, looked] = [1, 0];
	for (let period = numberOf(first) + skipped * interval; given < count; period += interval) {
		const [start, end] = [startOf(period), startOf(period + 1)];
		if (start > last) return;
		effort.spend(end - start);
		if ((looked += end - start) > MOST_DAYS_FOR_A_RULE)
			throw new InvalidValue(
				'repeats by a rule that takes over a hundred years to give its next date',
			);

		const fitting: number[] = [];
		for (let day = start; day < end; day++) if (fitsRule(rule, day)) fitting.push(day);
		const chosen = fitting.filter(
			(_, index) =>
				!positions || positions.includes(index + 1) || positions.includes(index - fitting.length),
		);
		for (const day of chosen) if (day > first && day <= last && given++ < count) yield day;
	}
}

/** Numbers the days, weeks, months or years. */
function periodsOf({ frequency, weekStart }: Rule): {
	numberOf(day: number): number;
	startOf(period: number): number;
} {
	if (frequency === 'DAILY') return { numberOf: (day) => day, startOf: (period) => period };
	if (frequency === 'WEEKLY') {
		// 1970 began on a Thursday.
		const shift = 4 - weekStart;
		return {
			numberOf: (day) => Math.floor((day + shift) / 7),
			startOf: (period) => period * 7 - shift,
		};
	}
	const months = frequency === 'YEARLY' ? 12 : 1;
	return {
		numberOf(day) {
			const date = new Date(day * DAY_MS);
			return Math.floor(((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / months);
		},
		startOf: (period) => Date.UTC(1970, period * months) / DAY_MS,
	};
}
