import { acceptInvitation } from '../sandbox/doors';
import { calendarOf, nights, withFeed } from './support/calendar';
import { refusing } from './support/sandbox';

const feed = calendarOf(nights('a', 2, 4));
const HIDING = { shareWebKey: 'left out' };
const LOFT = { reference: 'a', additionalFields: { list: 'Loft' } };

test.each([
	['invitation', {}],
	['webKey', {}],
	['webKey', HIDING],
])('a %s is sent once it is marked, and a new one is not (case %#)', (key, readings) =>
	withFeed(async ({ store, bold, sync, markSent, get, book, writes }) => {
		const sentNow = async () => [
			(await sync(feed, { key })).json[0].sent,
			(await get(LOFT)).sent,
			(await bold('booking.getAll')).json[0].sent,
		];
		const [first] = (await sync(feed, { key })).json;
		expect([first.sent, await sentNow()]).toEqual([false, [false, false, false]]);

		expect(await markSent(first)).toMatchObject({ reference: 'a', sent: true });
		const written = writes().length;
		expect([(await markSent(first)).sent, await sentNow()]).toEqual([true, [true, true, true]]);
		expect(writes()).toHaveLength(written);
		expect(store.users.get(first.userId).description).not.toContain(first.url.slice(-16));

		const second = await book({ ...LOFT, key, options: { replaceLink: true } });
		expect([second.sent, (await markSent(first)).sent, (await get(LOFT)).sent]).toEqual([
			false,
			false,
			false,
		]);
		expect((await markSent(second)).sent).toBe(true);
	}, readings),
);

test('Replace Unsent Links replaces a hidden web key until one has been marked', () =>
	withFeed(async ({ sync, markSent, hoursOf }) => {
		const run = async () =>
			(await sync(feed, { key: 'webKey', options: { replaceUnsentLinks: true } })).json[0];
		const [lost, second] = [await run(), await run()];
		await markSent(second);
		expect([second.outcome, await run()]).toMatchObject([
			'updated',
			{ outcome: 'unchanged', sent: true },
		]);
		expect([hoursOf(lost).length, hoursOf(second).length]).toEqual([0, 1]);
	}, HIDING));

test('an invitation that was accepted has arrived', () =>
	withFeed(async ({ store, sync }) => {
		acceptInvitation(store, (await sync(feed)).json[0].userId);
		expect((await sync(feed)).json[0].sent).toBe(true);
	}));

test('a mark that Bold does not keep is a failure, and no error shows the link', () =>
	withFeed(async ({ sandbox, bold, sync }) => {
		const [{ url }] = (await sync(feed)).json;
		sandbox.fault = refusing(/^PUT/, 200);
		const errors = [
			(await bold('booking.markSent', { ...LOFT, url })).error,
			(await bold('booking.markSent', { ...LOFT, url, reference: 'b' })).error,
		];
		expect(errors).toMatchObject([
			{ message: expect.stringContaining('does not show the booking as it was written') },
			{ message: expect.stringContaining('fits no booking') },
		]);
		expect(
			JSON.stringify(errors.map(({ message, description }) => message + description)),
		).not.toContain(url);
	}));
