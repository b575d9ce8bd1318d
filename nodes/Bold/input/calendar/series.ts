import { DAY_MS } from '../timeOfDay';
import { WIDEST_OFFSET_MS } from '../timeZone';
import { InvalidValue } from '../value';
import { type Component, onlyOne, type Property } from './components';
import type { CalendarEntry } from './entry';
import { daysOf, type Effort } from './repeats';
import { readRule } from './rule';
import { dayNumberOf, readDuration } from './times';
import { instantOf, type Timing, type ZonedTime } from './timing';

/** The work of reading one listed date, in the unit of `Effort`: one day that a rule looks at. */
const EFFORT_OF_A_DATE = 20;

type Occurrence = Pick<CalendarEntry, 'period' | 'until'>;
type Start = ZonedTime & Pick<Occurrence, 'until'>;

/** The times between which every occurrence is wanted. */
export interface Horizon {
	from: number;
	to: number;
}

/**
 * The occurrences of a repeating event within the horizon and the first one after it, less those that
 * `changed` names: the RECURRENCE-IDs of the events that take their place.
 */
export function occurrencesOf(
	event: Component,
	timing: Timing,
	changed: Property[],
	{ from, to }: Horizon,
	effort: Effort,
): Occurrence[] {
	if (event.properties.has('EXRULE'))
		throw new InvalidValue('has an EXRULE, which the node cannot follow');
	const valuesOf = (name: string): Property[] =>
		(event.properties.get(name) ?? []).flatMap(({ value, parameters }) => {
			const values = value.split(',').filter(Boolean);
			effort.spend(values.length * EFFORT_OF_A_DATE);
			return values.map((one) => ({ value: one, parameters }));
		});
	// A day stands for the occurrence on that day, whatever its time.
	const keyOf = (time: ZonedTime): string =>
		time.isDay || timing.start.isDay ? `day ${dayNumberOf(time.wall)}` : `${instantOf(time)}`;
	const keysOf = (time: ZonedTime): string[] => [keyOf(time), `day ${dayNumberOf(time.wall)}`];
	const excluded = new Set(valuesOf('EXDATE').map((date) => keyOf(timing.related(date, 'EXDATE'))));
	const moved = changed.map((date) => timing.related(date, 'RECURRENCE-ID'));
	const gone = new Set([...excluded, ...moved.map(keyOf)]);

	const seen = new Set<string>();
	const occurrences: Occurrence[] = [];
	const take = (start: Start, length = timing.length): boolean => {
		effort.spend(EFFORT_OF_A_DATE);
		const keys = keysOf(start);
		const isNew = !seen.has(keys[0]) && !keys.some((key) => gone.has(key));
		for (const key of keys) seen.add(key);
		if (isNew) occurrences.push({ period: timing.periodFrom(start, length), until: start.until });
		return isNew;
	};
	const earliest = from - timing.lengthMs;
	for (const start of startsOf(event, timing, earliest, effort))
		if (take(start) && start.wall > to) break;
	for (const { value, parameters } of valuesOf('RDATE')) {
		const [begin, end] = value.split('/');
		const start = timing.related({ value: begin, parameters }, 'RDATE');
		if (start.isDay !== timing.start.isDay)
			throw new InvalidValue('has an RDATE of another kind than its DTSTART');
		if (!end) take(start);
		else if (/^\+?P/i.test(end)) take(start, readDuration(end));
		else take(start, timing.lengthTo(timing.related({ value: end, parameters }, 'RDATE'), start));
	}

	// A change on the day of an occurrence, but at another time, could move that occurrence or add
	// one, so it is refused.
	const isStray = (time: ZonedTime): boolean =>
		!seen.has(keyOf(time)) &&
		!excluded.has(keyOf(time)) &&
		seen.has(`day ${dayNumberOf(time.wall)}`);
	if (moved.some((time) => time.wall > earliest + DAY_MS && isStray(time)))
		throw new InvalidValue('has a RECURRENCE-ID at a time at which it does not occur');
	return occurrences;
}

function* startsOf(
	event: Component,
	{ start }: Timing,
	earliest: number,
	effort: Effort,
): Generator<Start> {
	const text = onlyOne(event, 'RRULE')?.value;
	if (!text) return yield start;
	const rule = readRule(text, start.wall);
	const { until } = rule;
	const first = dayNumberOf(start.wall);
	const isAfterEnd = (time: ZonedTime): boolean => {
		if (!until || time.wall < until.wall - DAY_MS) return false;
		if (until.isDay) return time.wall >= until.wall + DAY_MS;
		return (until.isUtc ? instantOf(time) : time.wall) > until.wall;
	};
	for (const day of daysOf(rule, first, dayNumberOf(earliest), effort)) {
		const time = { ...start, wall: start.wall + (day - first) * DAY_MS };
		// A day has no zone, so near an UNTIL in UTC only the door's clock can tell whether it counts.
		const isInDoubt =
			start.isDay && until?.isUtc && Math.abs(time.wall - until.wall) <= WIDEST_OFFSET_MS;
		if (!isInDoubt && isAfterEnd(time)) return;
		if (time.wall >= earliest) yield isInDoubt ? { ...time, until: until.wall } : time;
	}
}
