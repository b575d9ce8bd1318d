import { isLock } from '../../api/devices';
import { locksOf } from '../../api/locks';
import type { Terms } from '../../api/terms';
import { someOf } from '../../input/lists';
import type { StartAndEnd } from '../../input/moment';
import { type Moment, shifted, type WallTime } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { Failure, unless } from '../../transport/failure';
import { DoorClock } from '../lookups/doorClock';
import { checkOrder, withDays } from '../lookups/window';
import type { Memo } from './mark';

export type Door = Terms['source'];

/** A stay as the builder gave it, with the ID of its door. */
export interface StayInput extends Door, StartAndEnd {
	end: Moment;
	minutesEarly?: number;
	minutesLate?: number;
	key: 'invitation' | 'webKey';
	guestName?: string;
	replaceLink?: boolean;
}

/** What should be true of a booking, by the clock at its door. */
export interface Stay extends Pick<StayInput, 'key' | 'guestName' | 'replaceLink'> {
	source: Door;
	start?: WallTime;
	end: WallTime;
	isOver: boolean;
	/** The title of the calendar entry, if the stay came from one. */
	title?: string;
	/** What Sync stores at Bold, to recognize the entry in a later run. */
	memo?: Pick<Memo, 'entry' | 'maker'>;
	/** One occurrence of a series, whose key is moved on when it is over. */
	repeats?: boolean;
}

export function pickDoor({ deviceId, deviceGroupId }: Door): Door {
	return { deviceId, deviceGroupId };
}

export function doorKey({ deviceId, deviceGroupId }: Door): string {
	return deviceGroupId ? `group ${deviceGroupId}` : `device ${deviceId}`;
}

export function stayOf(given: StayInput, clock: DoorClock): Stay {
	const input = withDays(given, (instant) => clock.wallTimeOf(instant));
	const { key, guestName, replaceLink, minutesEarly = 0, minutesLate = 0 } = input;
	const atTheDoor = (moment: Moment, minutes = 0): WallTime =>
		clock.wallTimeOf(shifted(moment, minutes * 60_000));
	if (input.start !== undefined && typeof input.start !== typeof input.end)
		checkOrder({ ...input, start: atTheDoor(input.start), end: atTheDoor(input.end) });
	const start = input.start === undefined ? undefined : atTheDoor(input.start, -minutesEarly);
	const end = atTheDoor(input.end, minutesLate);
	const isOver = clock.isPast(end);
	// In the hour that the clock shows twice, a stay can seem to end before it starts.
	if (!isOver) checkOrder({ start, end });
	return { source: pickDoor(input), start, end, isOver, key, guestName, replaceLink };
}

export async function assertConnected(bold: BoldClient, door: Door): Promise<void> {
	const locks = (await locksOf(bold, door).catch(unless(403, 404))) ?? [];
	const lacking = locks.filter((lock) => isLock(lock) && !lock.gatewayId);
	if (lacking.length === 0) return;
	throw new Failure(
		`A web key needs a Bold Connect, and Bold shows none for ${someOf(lacking.map(({ id, name }) => name ?? `lock ${id}`))}`,
		{
			code: 'NoConnect',
			advice: "Set 'Key' to 'Invitation', which opens the lock by Bluetooth.",
		},
	);
}
