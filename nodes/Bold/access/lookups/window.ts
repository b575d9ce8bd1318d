import type { Terms } from '../../api/terms';
import { daysAtTheDoor, isDayToBe, type StartAndEnd } from '../../input/moment';
import { DAY_MS } from '../../input/timeOfDay';
import {
	type Moment,
	toWallTime,
	type WallTime,
	wallTimeAsUtc,
	wallTimeAt,
	WIDEST_OFFSET_MS,
} from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { badInput, Failure, named } from '../../transport/failure';
import { DoorClock, zoneOfLocks } from './doorClock';

export interface Window extends StartAndEnd {
	timeZone?: string;
}

/** A time with an offset and one without can be compared only once the lock's zone is known. */
export function checkOrder(window: Window): void {
	const { start, end, checkOutTime } = window;
	if (isDayToBe(window, start) || isDayToBe(window, end)) return;
	if (start === undefined || end === undefined || typeof start !== typeof end || start < end)
		return;
	const [from, to] = [start, end].map(shownMoment);
	const isOneDay =
		Math.abs(wallTimeAsUtc(start) - wallTimeAsUtc(end)) < DAY_MS &&
		(typeof end === 'number' || from.slice(0, 10) === to.slice(0, 10));
	const forTimes =
		"For hours that end at midnight, give 'End' the time 23:59:00. For hours that pass midnight, give it the next day's date.";
	const forDay =
		"For a visit of one day, set 'Check-Out Time' later than 'Check-In Time'. For one night, give 'End' the next day.";
	const forOneDay =
		checkOutTime && String(end).endsWith(checkOutTime)
			? `${forDay} For hours that end at midnight, give 'End' the time 23:59:00.`
			: forTimes;
	throw badInput(
		`'End' is not after 'Start': it would run from ${from} to ${to}`,
		isOneDay ? forOneDay : 'Check both dates, and that they are not swapped.',
	);
}

/** The lock's zone is looked up only for an end so near that it matters. */
export async function assertNotOver(
	bold: BoldClient,
	source: Terms['source'],
	{ end, timeZone }: Window,
): Promise<void> {
	if (end === undefined || wallTimeAsUtc(end) > Date.now() + WIDEST_OFFSET_MS) return;
	const isPast =
		typeof end === 'number'
			? end <= Date.now()
			: (await DoorClock.at(bold, source, timeZone)).knowsPast(end);
	if (isPast) throw endIsPast(end);
}

/** Refuses an end that is past in every time zone, which takes no request to see. */
export function checkNotLongOver(window: Window): void {
	const { end } = window;
	if (isDayToBe(window, end)) return;
	if (end !== undefined && wallTimeAsUtc(end) < Date.now() - WIDEST_OFFSET_MS) throw endIsPast(end);
}

function endIsPast(end: Moment): Failure {
	return badInput(
		`'End' is in the past: the share would end at ${shownMoment(end)}, and open nothing`,
		"Give a later end, or check 'Check-Out Time'. To end a share now, use Share › Revoke.",
	);
}

function shownMoment(moment: Moment): string {
	const text = typeof moment === 'number' ? wallTimeAt(moment) : moment;
	return text.slice(0, 16).replace('T', ' ') + (typeof moment === 'number' ? ' UTC' : '');
}

/** Gives the window with the days that its midnights at the door stand for. */
export function withDays<W extends Window>(window: W, atTheDoor: (instant: number) => WallTime): W {
	const { start } = named("'Start'", () => daysAtTheDoor({ ...window, end: undefined }, atTheDoor));
	return { ...window, ...named("'End'", () => daysAtTheDoor(window, atTheDoor)), start };
}

/**
 * Start and end as the clock at the lock shows them, beside the window that they stand for. Bold is asked
 * for the zone only if it matters.
 */
export async function atTheLock(
	bold: BoldClient,
	source: Terms['source'],
	given: Window,
): Promise<{ meant: Window; window: { start?: WallTime; end?: WallTime } }> {
	const hasInstant = [given.start, given.end].some((moment) => typeof moment === 'number');
	const zone = given.timeZone ?? (hasInstant ? await zoneOfLocks(bold, source) : 'UTC');
	const meant = withDays(given, (instant) => toWallTime(instant, zone));
	const [start, end] = [meant.start, meant.end].map((moment) =>
		moment === undefined ? moment : toWallTime(moment, zone),
	);
	return { meant, window: { start, end } };
}
