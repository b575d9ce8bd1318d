import { DAY_MS } from '../timeOfDay';
import { wallTimeAt, type WallTime } from '../timeZone';
import { ifReadable } from '../value';
import type { Component } from './components';
import { daysOf, type Effort } from './repeats';
import { readRule } from './rule';
import { dayNumberOf, readDuration, readTime } from './times';
import { msOf } from './timing';

/**
 * The latest time at which these events can end, whatever zone they are in and whichever of their
 * lines are right. Undefined when they may have no end.
 */
export function latestTimeOf(events: Component[], effort: Effort): WallTime | undefined {
	const latest = ifReadable(() => highest(events.map((one) => latestOf(one, effort))), true);
	return latest !== undefined && Math.abs(latest) < Date.UTC(9000, 0)
		? wallTimeAt(latest)
		: undefined;
}

function latestOf({ properties }: Component, effort: Effort): number {
	const valuesOf = (name: string): string[] =>
		properties.get(name)?.map(({ value }) => value) ?? [];
	// A day, or a midnight that may stand for one, lasts until that day's end.
	const timesOf = (name: string): number[] =>
		valuesOf(name)
			.flatMap((value) => value.split(/[,/]/))
			.map((value) => readTime(value, name).wall)
			.map((wall) => (wall % DAY_MS === 0 ? wall + DAY_MS - 1000 : wall));
	const [start] = timesOf('DTSTART');
	if (start === undefined) return Infinity;

	const byDuration = valuesOf('DURATION').map((value) => msOf(readDuration(value)));
	const length = highest([0, ...timesOf('DTEND').map((end) => end - start), ...byDuration]);
	const starts = [
		...['DTSTART', 'RDATE', 'RECURRENCE-ID'].flatMap(timesOf),
		...valuesOf('RRULE').map((rule) => lastStartOf(rule, start, effort)),
	];
	return highest(starts) + length;
}

function lastStartOf(rule: string, start: number, effort: Effort): number {
	const until = /(?:^|;)UNTIL=([^;]*)/i.exec(rule)?.[1];
	if (until) return readTime(until, 'UNTIL').wall + DAY_MS;
	if (!/(?:^|;)COUNT=/i.test(rule)) return Infinity;
	const first = dayNumberOf(start);
	return (highest([...daysOf(readRule(rule, start), first, first, effort)]) + 1) * DAY_MS;
}

function highest(numbers: number[]): number {
	return numbers.reduce((a, b) => Math.max(a, b), -Infinity);
}
