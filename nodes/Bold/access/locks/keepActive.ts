import { locksOf } from '../../api/locks';
import { type Moment, toInstant, toWallTime } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { badInput, Failure } from '../../transport/failure';
import { zoneOfLocks } from '../lookups/doorClock';

/** A moment, or a time of day alone, which is today at the door. */
export type Until = { moment: Moment } | { today: string };

/**
 * Gives the instant to send, after checking that the lock can stay active. Otherwise Bold would
 * activate it briefly and report success.
 */
export async function keepActiveInstant(
	bold: BoldClient,
	deviceId: number,
	until: Until,
	timeZone?: string,
): Promise<string> {
	const [lock] = await locksOf(bold, { deviceId });
	if (!lock.canKeepActive) {
		throw new Failure(
			`'Keep Active Until' needs a feature that Bold does not show for ${lock.name ?? 'this lock'}`,
			{
				code: 'NoKeepActive',
				advice: 'Nothing was activated. Remove the option to activate it for a few seconds.',
			},
		);
	}
	const isInstant = 'moment' in until && typeof until.moment === 'number';
	const zone = isInstant ? 'UTC' : (timeZone ?? (await zoneOfLocks(bold, { deviceId })));
	const moment =
		'moment' in until
			? until.moment
			: `${toWallTime(Date.now(), zone).slice(0, 10)}T${until.today}`;
	const instant = toInstant(moment, zone);
	if (Date.parse(instant) > Date.now()) return instant;
	throw badInput(
		"'Keep Active Until' is in the past",
		'Nothing was activated. Give a later time.',
		instant,
	);
}
