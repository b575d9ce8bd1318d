import { liveShares } from '../sandbox/doors';
import { day, withBookings } from './support/booking';
import { outcomesOf } from './support/group';
import { CONTINUE, named } from './support/run';

const FIELDS = {
	list: 'Loft',
	reference: '={{ $json.uid }}',
	deviceId: named("={{ $json.door ?? 'Front door' }}"),
	start: '={{ $json.start }}',
	end: '={{ $json.end }}',
	dryRun: false,
};
const stay = (uid, from, more = {}) => ({ uid, start: day(from), end: day(from + 5), ...more });

const withCalendar = (work, readings) =>
	withBookings((world) => {
		const sync = (items, parameters, settings) =>
			world.bold('booking.sync', { ...FIELDS, ...parameters }, { items, settings });
		return work({ ...world, sync });
	}, readings);

test.each([
	[{}, 'invitation'],
	[
		{
			shareFilter: 'matches nothing',
			shareExternalId: 'left out',
			shareWebKey: 'left out',
			deleteShare: '404',
		},
		'webKey',
	],
])(
	'makes a list equal to its input as previewed, and leaves other lists alone (case %#)',
	(readings, key) =>
		withCalendar(async ({ store, book, sync, keys, writes }) => {
			await book({ reference: 'other', additionalFields: { list: 'Barn' } });
			const first = await sync(
				[
					stay('same', 10),
					stay('moved', 20),
					stay('gone', 30),
					stay('begun', -2),
					stay('done', 40),
				],
				{ key },
			);
			Object.assign(store.shares.get(first.json[4].shareId), {
				startDate: day(-9),
				endDate: day(-4),
			});
			const calendar = [
				stay('same', 10),
				{},
				stay('moved', 21),
				stay('new', 50),
				stay('new', 50),
				stay('past', -30),
			];
			const planned = [
				'unchanged',
				'updated',
				'created',
				'unchanged',
				'over',
				'cancelled',
				'cancelled',
				'over',
			];

			let written = writes().length;
			const preview = await sync(calendar, { key, dryRun: undefined });
			expect(outcomesOf(preview)).toEqual(planned);
			expect(preview.json.filter(({ applied, url }) => applied || url)).toEqual([]);
			expect(writes()).toHaveLength(written);

			const result = await sync(calendar, { key });
			expect(outcomesOf(result)).toEqual(planned);
			expect(result.items.map(({ pairedItem }) => pairedItem.item)).toEqual([
				0,
				2,
				3,
				4,
				5,
				undefined,
				undefined,
				undefined,
			]);
			expect(
				liveShares(store)
					.map(({ receiver }) => receiver.user.externalId.split(':')[3])
					.sort(),
			).toEqual(['moved', 'new', 'other', 'same']);
			expect(keys('n8n-booking:1:Loft:moved')).toMatchObject([
				{ startDate: day(21), startTime: '15:00:00' },
			]);

			written = writes().length;
			expect(outcomesOf(await sync(calendar, { key }))).toEqual([
				...Array(4).fill('unchanged'),
				'over',
			]);
			expect(writes()).toHaveLength(written);
		}, readings),
);

test('a blank calendar and too many cancellations change nothing', () =>
	withCalendar(async ({ store, sync }) => {
		const calendar = Array.from({ length: 7 }, (_, index) => stay(`B-${index}`, 10));
		await sync(calendar);
		expect(outcomesOf(await sync([{}], {}, CONTINUE))).toEqual(['EmptyList']);
		expect((await sync(calendar.slice(6))).error.message).toContain('would remove 6 of 7 bookings');
		expect(store.shares.size).toBe(7);
		await sync([{}], { options: { allowEmptyList: true, maxRemovals: 7 } });
		expect([store.shares.size, store.users.size]).toEqual([0, 0]);
	}));

test.each([
	['an unreadable date', [stay('a', 10, { end: 'soon' })], ['InvalidInput', 'cancelled']],
	['an unknown door', [stay('a', 10, { door: 'Cellar' })], ['NoMatch', 'cancelled']],
	[
		'two sets of dates',
		[stay('a', 10), stay('a', 11)],
		['Contradiction', 'Contradiction', 'cancelled'],
	],
	['no reference', [stay('', 10)], ['InvalidInput', 'RemovalHeldBack', 'RemovalHeldBack']],
])('a stay with %s keeps its key, and under Stop nothing is written', (_name, rows, outcomes) =>
	withCalendar(async ({ sync, keys, writes }) => {
		await sync([stay('a', 10), stay('b', 20)], { options: { maxConcurrency: 1 } });
		const calendar = [stay('new', 30), ...rows];
		const written = writes().length;
		expect((await sync(calendar)).error.message).toContain('[item 1]');
		expect(writes()).toHaveLength(written);

		expect(outcomesOf(await sync(calendar, {}, CONTINUE))).toEqual(['created', ...outcomes]);
		expect(keys('n8n-booking:1:Loft:a')).toMatchObject([{ startDate: day(10) }]);
	}),
);

test('two runs at once, after one that broke off, leave one key for each stay', () =>
	withCalendar(async ({ sandbox, store, sync }) => {
		const calendar = [stay('a', 10), stay('b', 20), stay('c', 30)];
		sandbox.fault = ({ body }) =>
			body.startDate === day(20) ? { play: { status: 502 }, afterWork: true } : undefined;
		expect((await sync(calendar)).error.description).toContain('makes no second key');
		sandbox.fault = undefined;
		const [one, other] = await Promise.all([sync(calendar), sync(calendar)]);
		expect(one.json.map(({ url }) => url)).toEqual(other.json.map(({ url }) => url));
		expect(store.shares.size).toBe(3);
	}));
