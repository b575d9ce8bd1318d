import { withBookings } from '../engine/support/booking';
import stored from './v1/bookings.json';

test.each(['shown', 'left out'])(
	'bookings that version 1 stored at Bold are found, with the external ID %s',
	(shareExternalId) =>
		withBookings(
			async ({ store, book, cancel, writes }) => {
				for (const kind of ['users', 'shares'])
					for (const record of structuredClone(stored[kind])) store[kind].set(record.id, record);
				const dates = { start: '2097-07-01', end: '2097-07-08' };

				expect([
					await book({ ...dates, additionalFields: { list: 'Beach: 100%' } }),
					await book({ ...dates, reference: 'B-2', key: 'webKey' }),
				]).toMatchObject([
					{ outcome: 'unchanged', shareId: 601, url: stored.users[0].invitation.url },
					{ outcome: 'unchanged', shareId: 602 },
				]);
				expect(writes()).toEqual([]);
				expect((await cancel({ reference: 'B-2' })).shareIds).toEqual([602]);
			},
			{ shareExternalId },
		),
);
