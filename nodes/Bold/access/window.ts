import { type Doors, locksOf } from '../api/locks';
import type { Terms } from '../api/terms';
import type { Moment, WallTime } from '../input/moment';
import { parseTimeZone, toWallTime } from '../input/timeZone';
import { ifReadable } from '../input/value';
import { BoldClient } from '../transport/client';
import { badInput, Failure } from '../transport/failure';

export interface Window {
	start?: Moment;
	end?: Moment;
	timeZone?: string;
}

/** A time with an offset and one without can be compared only once the lock's zone is known. */
export function checkOrder({ start, end }: Window): void {
	if (start === undefined || end === undefined || typeof start !== typeof end || start < end)
		return;
	throw badInput("'End' is not after 'Start'", 'Check both dates, and that they are not swapped.');
}

/** Start and end as the clock at the lock shows them. Bold is asked for the zone only if it matters. */
export async function atTheLock(
	bold: BoldClient,
	source: Terms['source'],
	{ start, end, timeZone }: Window,
): Promise<{ start?: WallTime; end?: WallTime }> {
	const convert = async (moment?: Moment): Promise<WallTime | undefined> =>
		typeof moment === 'number'
			? toWallTime(moment, timeZone ?? (await zoneOf(bold, source)))
			: moment;
	return { start: await convert(start), end: await convert(end) };
}

/** No clock is further from UTC than this. */
const WIDEST_OFFSET_MS = 14 * 3_600_000;

/** By the clock at the lock. Bold is asked for the zone only for a time near now. */
export async function isPast(
	bold: BoldClient,
	doors: Doors,
	time: WallTime,
	timeZone?: string,
): Promise<boolean> {
	const ahead = Date.parse(`${time}Z`) - Date.now();
	if (Math.abs(ahead) > WIDEST_OFFSET_MS) return ahead < 0;
	return time <= toWallTime(Date.now(), timeZone ?? (await zoneOf(bold, doors)));
}

export async function zoneOf(bold: BoldClient, doors: Doors): Promise<string> {
	const zones = new Set(
		(await locksOf(bold, doors)).map(({ timeZone }) => ifReadable(parseTimeZone, timeZone)),
	);
	const [zone] = zones;
	if (zone && zones.size === 1) return zone;
	throw new Failure(
		zone && !zones.has(undefined)
			? `The locks of this group are in different time zones (${[...zones].join(', ')})`
			: "Bold did not give the lock's time zone",
		{ code: 'NoTimeZone', status: 200, advice: "Set the option 'Time Zone'." },
	);
}
