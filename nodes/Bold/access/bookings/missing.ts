import type { ReportItem } from '../../run/wholeList';
import { BoldClient } from '../../transport/client';
import { attempt, Failure, withDetails } from '../../transport/failure';
import { heldBack } from '../guards';
import { isPast } from '../window';
import { cancelBooking } from './cancel';
import type { BookingShare } from './finder';
import { type BookingKey, keyOf, markOf } from './mark';
import { bookingOutput } from './output';
import { currentOf, isOver } from './read';

/** A booking at Bold that is not on the list. */
interface Missing {
	key: BookingKey;
	share: BookingShare;
	outcome: 'cancelled' | 'kept' | 'over' | Failure;
}

export async function missingFrom(
	bold: BoldClient,
	rows: Array<{ item: number; reference?: string }>,
	bookings: Map<string, BookingShare[]>,
): Promise<Missing[]> {
	const references = new Set(rows.map(({ reference }) => reference));
	const anyones = rows.find(({ reference }) => reference === undefined);
	const fateOf = async (share: BookingShare, reference: string): Promise<Missing['outcome']> => {
		if (await isOver(bold, share)) return 'over';
		// Rental calendars drop a stay before it is over. One that may have begun is kept too.
		if (!share.start || (await attempt(isPast(bold, share.terms.source, share.start))) !== false)
			return 'kept';
		return anyones
			? heldBack(`Booking ${reference}`, `item ${anyones.item}`, { reference })
			: 'cancelled';
	};
	const fates = [...bookings.values()].map(async (shares): Promise<Missing | []> => {
		const share = currentOf(shares);
		const key = keyOf(share.user);
		if (!key || references.has(key.reference)) return [];
		return { key, share, outcome: await fateOf(share, key.reference) };
	});
	return (await Promise.all(fates)).flat();
}

export async function takeAway(
	bold: BoldClient,
	{ key, share, outcome }: Missing,
	dryRun: boolean,
): Promise<ReportItem> {
	const subject = `booking ${key.reference}`;
	const isChange = !dryRun && (outcome === 'cancelled' || outcome === 'over');
	const mark = markOf(key);
	const cancel = async (): Promise<unknown> => await cancelBooking(bold, mark);
	const result = isChange ? await attempt(bold.inTurn([mark], cancel)) : outcome;
	if (result instanceof Failure)
		return { subject, outcome: withDetails(result, { reference: key.reference }) };
	return {
		subject,
		isChange,
		outcome: {
			...bookingOutput(key, String(outcome), share),
			url: null,
			note: null,
			applied: !dryRun,
		},
	};
}
