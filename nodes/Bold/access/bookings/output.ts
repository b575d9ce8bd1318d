import type { IDataObject } from 'n8n-workflow';
import { withNulls } from '../../transport/json';
import type { BookingShare } from './finder';
import type { Link } from './link';
import type { BookingKey } from './mark';
import type { Stay } from './stay';
import { joinNotes } from '../../input/lists';

export interface BookingState {
	outcome: string;
	share?: BookingShare;
	/** The wanted door and hours, which take the place of the share's in the output. */
	stay?: Pick<Stay, 'source' | 'start' | 'end' | 'guestName'>;
	link?: Link;
	note?: string;
}

/** One shape for every operation on bookings. It holds no link. */
export function bookingOutput(
	{ reference, list }: Partial<BookingKey>,
	{ outcome, share, stay, link }: BookingState,
): IDataObject {
	const { source, start, end } = stay ?? { ...share, source: share?.terms.source };
	return withNulls({
		reference,
		list: list || undefined,
		outcome,
		guestName: stay?.guestName ?? share?.user.firstName,
		userId: share?.user.id,
		shareId: share?.id,
		deviceId: source?.deviceId,
		deviceGroupId: source?.deviceGroupId,
		start,
		end,
		accepted: share?.user.accepted,
		sent: link?.sent ?? false,
	});
}

export function outputWithLink(key: Partial<BookingKey>, state: BookingState): IDataObject {
	const note = joinNotes(state.note, state.link?.note);
	return { ...bookingOutput(key, state), url: state.link?.url ?? null, note: note ?? null };
}
