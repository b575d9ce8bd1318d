import { withBookings } from '../engine/support/booking';
import { calendarOf, withFeed } from '../engine/support/calendar';
import stored from './v1/bookings.json';
import memos from './v1/memos.json';

function load(store, records) {
	for (const kind of ['users', 'shares'])
		for (const record of structuredClone(records[kind])) store[kind].set(record.id, record);
}

test.each(['shown', 'left out'])(
	'bookings that version 1 stored at Bold are found, with the external ID %s',
	(shareExternalId) =>
		withBookings(
			async ({ store, book, cancel, writes }) => {
				load(store, stored);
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

test('a stored web key that has no memo can be marked as sent', () =>
	withFeed(
		async ({ store, bold, get }) => {
			load(store, stored);
			const booking = { reference: 'B-2' };
			expect((await get(booking)).sent).toBe(false);
			await bold('booking.markSent', { ...booking, url: 'https://example.com/key/old' });
			expect((await get(booking)).sent).toBe(true);
		},
		{ shareWebKey: 'left out' },
	));

test('a stored memo still says which entry a booking is, and that its link was sent', () =>
	withFeed(async ({ store, sync, writes }) => {
		load(store, memos);
		const feed = calendarOf(['UID:new', 'DTSTART:20970701', 'DTEND:20970708', 'SUMMARY:Reserved']);
		expect((await sync(feed, { options: { matchBy: 'datesAndTitle' } })).json).toMatchObject([
			{ outcome: 'unchanged', shareId: 604, sent: true },
		]);
		expect(writes()).toEqual([]);
	}));

test.each([
	['-//First Inc//Hosting Calendar 9.1//NL', 'cancelled'],
	['-//Second Inc//Hosting Calendar 1.0//EN', 'kept'],
])('a stored maker still tells whether %s may take a booking back', (productId, outcome) =>
	withFeed(async ({ store, sync }) => {
		load(store, memos);
		store.users.get(503).description += ' maker=df24899809f8f33c';
		const { json } = await sync(calendarOf(`PRODID:${productId}`), {
			options: { allowEmptyList: true },
		});
		expect(json).toMatchObject([{ outcome, shareId: 604 }]);
	}),
);
