import type { Terms } from '../../api/terms';
import { type Moment, type WallTime, toWallTime } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { badInput } from '../../transport/failure';
import { zoneOfLocks } from './doorClock';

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
			? toWallTime(moment, timeZone ?? (await zoneOfLocks(bold, source)))
			: moment;
	return { start: await convert(start), end: await convert(end) };
}
