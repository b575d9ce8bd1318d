import type { IDataObject } from 'n8n-workflow';
import { withNulls } from '../../transport/json';
import type { BookingShare } from './finder';
import type { BookingKey } from './mark';
import type { Settled } from './upsert';
import type { Wish } from './wish';

/** One shape for every operation on bookings. `wish` fills in what no share shows yet. */
export function bookingOutput(
	key: BookingKey,
	outcome: string,
	share?: BookingShare,
	wish?: Wish,
): IDataObject {
	const { source, start, end } = wish ?? { ...share, source: share?.terms.source };
	return withNulls({
		reference: key.reference,
		list: key.list || undefined,
		outcome,
		guestName: wish?.guestName ?? share?.user.firstName,
		userId: share?.user.id,
		shareId: share?.id,
		deviceId: source?.deviceId,
		deviceGroupId: source?.deviceGroupId,
		start,
		end,
		accepted: share?.user.accepted,
	});
}

export function settledOutput(wish: Wish, { outcome, share, url, note }: Settled): IDataObject {
	return { ...bookingOutput(wish, outcome, share, wish), url: url ?? null, note: note ?? null };
}
