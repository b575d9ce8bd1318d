import type { Terms } from '../../api/terms';
import { DAY_MS } from '../../input/timeOfDay';
import {
	type Moment,
	WIDEST_OFFSET_MS,
	type WallTime,
	toWallTime,
	wallTimeAsUtc,
	wallTimeAt,
} from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { badInput, Failure } from '../../transport/failure';
import { DoorClock, zoneOfLocks } from './doorClock';

export interface Window {
	start?: Moment;
	end?: Moment;
	timeZone?: string;
	checkOutTime?: string;
}

/** A time with an offset and one without can be compared only once the lock's zone is known. */
export function checkOrder({ start, end, checkOutTime }: Window): void {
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
export function checkNotLongOver({ end }: Window): void {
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

/** Start and end as the clock at the lock shows them. Bold is asked for the zone only if it matters. */
export async function atTheLock(
	bold: BoldClient,
	source: Terms['source'],
	{ start, end, timeZone }: Window,
): Promise<{ start?: WallTime; end?: WallTime }> {
	const convert = async (moment?: Moment): Promise<WallTime | undefined> =>
		typeof moment === 'number'
			? toWallTime(moment, timeZone ?? (await zoneOfLocks(bold, source)))
			: moment;
	return { start: await convert(start), end: await convert(end) };
}
