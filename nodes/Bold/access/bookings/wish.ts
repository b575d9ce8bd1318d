import { isLock } from '../../api/devices';
import { locksOf } from '../../api/locks';
import type { Terms } from '../../api/terms';
import { someOf } from '../../input/lists';
import type { WallTime } from '../../input/moment';
import { BoldClient } from '../../transport/client';
import { Failure, unless } from '../../transport/failure';
import { atTheLock, checkOrder, isPast, type Window } from '../window';
import { type BookingKey, markOf } from './mark';

export interface Stay extends BookingKey, Window {
	deviceId?: number;
	deviceGroupId?: number;
	key: 'invitation' | 'webKey';
	guestName?: string;
	replaceLink?: boolean;
}

/** What should be true of a booking, by the clock at its door. */
export interface Wish extends Stay {
	start?: WallTime;
	end: WallTime;
	mark: string;
	source: Terms['source'];
	isOver: boolean;
}

/** Reads what it needs of the lock, and writes nothing. */
export async function wishOf(bold: BoldClient, stay: Stay): Promise<Wish> {
	const source = { deviceId: stay.deviceId, deviceGroupId: stay.deviceGroupId };
	const { start, end = '' } = await atTheLock(bold, source, stay);
	checkOrder({ start, end });
	const isOver = await isPast(bold, source, end, stay.timeZone);
	if (stay.key === 'webKey' && !isOver) await assertConnected(bold, source);
	return { ...stay, start, end, mark: markOf(stay), source, isOver };
}

async function assertConnected(bold: BoldClient, source: Terms['source']): Promise<void> {
	const locks = (await locksOf(bold, source).catch(unless(403, 404))) ?? [];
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
