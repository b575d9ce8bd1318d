import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { DoorClock } from '../lookups/doorClock';
import { type BookingShare, findBookingShares, withWholeUsers } from './finder';
import { kindOfKey, linkOf } from './link';
import { type BookingKey, keyInMark, markOf } from './mark';
import { bookingOutput } from './output';
import { currentOf } from './terms';

export async function getBooking(bold: BoldClient, key: BookingKey): Promise<BookingShare> {
	const shares = await findBookingShares(bold, markOf(key));
	if (shares.length > 0) return currentOf(shares);
	throw new Failure("'Reference' fits no booking in Bold", {
		code: 'NoMatch',
		got: key.reference,
		advice: "Check the reference, and that 'List' is the one that it was made with.",
	});
}

export async function describeBookings(
	bold: BoldClient,
	shares: BookingShare[],
	includeSecrets: boolean,
): Promise<IDataObject[]> {
	const describe = async (share: BookingShare): Promise<IDataObject> => {
		const clock = await DoorClock.at(bold, share.terms.source);
		const outcome = share.end && clock.knowsPast(share.end) ? 'over' : 'unchanged';
		const link = linkOf(share, kindOfKey(share), clock.now);
		const output = bookingOutput(keyInMark(share.mark) ?? {}, { outcome, share, link });
		return includeSecrets ? { ...output, url: link?.url ?? null } : output;
	};
	return await Promise.all((await withWholeUsers(bold, shares)).map(describe));
}
