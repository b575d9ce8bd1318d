import { addShare, liveShares, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day, STAY, withBookings } from './support/booking';
import { calendarOf, withFeed } from './support/calendar';
import { outcomesOf, withGroup } from './support/group';
import { CONTINUE, id } from './support/run';

const MAPPED = { start: '={{ $json.start }}', end: '={{ $json.end }}' };
const hoursIn = (store) =>
	liveShares(store).map(
		(share) => `${share.startDate} ${share.startTime} ${share.endDate} ${share.endTime}`,
	);

const withSheet = (work) =>
	withBookings(async (world) => {
		const sync = (items, more?) =>
			world.bold(
				'booking.sync',
				{ ...STAY, ...MAPPED, list: 'Loft', reference: '={{ $json.id }}', dryRun: false, ...more },
				{ items, settings: CONTINUE },
			);
		return await work({ ...world, sync });
	});
const stay = (reference, from, to, more?) => ({
	id: reference,
	start: day(from),
	end: day(to),
	...more,
});

describe('a Status', () => {
	const mapped = (list) => ({
		additionalFields: { status: '={{ $json.status }}' },
		options: { [list]: '(empty)' },
	});

	test.each(['statusesWithAccess', 'statusesWithoutAccess'])(
		'that no item has is refused, with (empty) in %s',
		(list) =>
			withSheet(async ({ sync, writes }) => {
				const { json } = await sync([stay('A', 5, 8, { state: 'cancelled' })], mapped(list));
				expect([json, writes()]).toMatchObject([
					[{ error: expect.stringContaining('missing from every item') }],
					[],
				]);
			}),
	);

	test('that one item lacks is empty', () =>
		withSheet(async ({ sync }) => {
			const items = [stay('A', 5, 8), stay('B', 9, 12, { status: 'CANCELLED_BY_CUSTOMER' })];
			expect(outcomesOf(await sync(items, mapped('statusesWithAccess')))).toEqual([
				'created',
				'cancelled',
			]);
		}));

	test.each([
		['Canceled by host', 0],
		['geannuleerd door gast', 0],
		['Cancellation requested by guest', 1],
	])('%s leaves %i keys', (status, left) =>
		withBookings(async ({ book, keys }) => {
			await book();
			await book({ additionalFields: { status } });
			expect(keys()).toHaveLength(left);
		}),
	);
});

describe.each([
	['UTC', { start: '2037-06-30T22:00:00Z', end: '2037-07-07T22:00:00Z' }],
	[
		'Unix time',
		{ start: Date.parse('2037-06-30T22:00:00Z'), end: Date.parse('2037-07-07T22:00:00Z') },
	],
])('two midnights at the door, in %s, with the workflow in another zone', (_name, item) => {
	test.each([
		['booking.upsert', { reference: 'B-1' }, '2037-07-01 15:00:00 2037-07-08 11:00:00'],
		[
			'booking.sync',
			{ reference: 'B-1', list: 'Loft', dryRun: false },
			'2037-07-01 15:00:00 2037-07-08 11:00:00',
		],
		['share.create', {}, '2037-07-01 00:00:00 2037-07-08 23:59:59'],
	])('are refused by %s until Dates Only says what they are', async (name, parameters, asDays) => {
		const hoursWith = (options, given = item) =>
			withBookings(async ({ store, bold }) => {
				const all = {
					...STAY,
					...MAPPED,
					...parameters,
					options,
					...(name === 'share.create' && { userId: id(store.addUser({})) }),
				};
				const { error } = await bold(name, all, { items: [given], timezone: 'America/New_York' });
				return error ? error.description : hoursIn(store)[0];
			});
		expect([
			await hoursWith({}),
			await hoursWith({ datesOnly: true }),
			await hoursWith({ datesOnly: false }),
		]).toEqual([
			expect.stringContaining("Add the option 'Dates Only'"),
			asDays,
			'2037-07-01 00:00:00 2037-07-08 00:00:00',
		]);
		const untilNine = { ...item, end: '2037-07-08T07:00:00Z' };
		expect([
			await hoursWith({}, untilNine),
			await hoursWith({ datesOnly: true }, untilNine),
		]).toEqual([
			'2037-07-01 00:00:00 2037-07-08 09:00:00',
			expect.stringContaining("Switch the option 'Dates Only' off"),
		]);
	});
});

test("a calendar's two midnights at the door are days with Dates Only", () =>
	withFeed(async ({ store, sync }) => {
		const file = calendarOf([
			'UID:1',
			'SUMMARY:Stay',
			'DTSTART:20270630T220000Z',
			'DTEND:20270707T220000Z',
		]);
		expect((await sync(file)).error.description).toContain('Dates Only');
		await sync(file, { options: { datesOnly: true, allDayMeans: 'days' } });
		expect(hoursIn(store)).toEqual(['2027-07-01 15:00:00 2027-07-07 11:00:00']);
	}));

describe.each(['upsert', 'sync'])("a booking's Guest Name, by %s", (operation) => {
	test.each([
		[['Ida Berg', 'Ole Dahl'], true],
		[['Jan de Vries', 'Piet de Boer'], true],
		[['Ida Berg', 'Airbnb Guest', 'Ole Dahl'], true],
		[['Ida Berg', 'Ida Dahl'], false],
		[['Jon Smyth', 'John Smith'], false],
		[['To be confirmed', 'Ole Dahl'], false],
		[['Ida Berg', 'Unknown Guest'], false],
	])('that goes through %j replaces the link: %s', (names, isReplaced) =>
		withSheet(async ({ store, bold, book, sync }) => {
			const send = async (guestName) => {
				const more = { additionalFields: { guestName } };
				return operation === 'sync'
					? (await sync([stay('B-1', 5, 8)], more)).json[0]
					: await book(more);
			};
			const first = await send(names[0]);
			const { reference, url, list } = first;
			await bold('booking.markSent', { reference, url, additionalFields: list ? { list } : {} });
			let last;
			for (const name of [...names.slice(1), names.at(-1)]) last = await send(name);
			expect([
				last.outcome,
				last.sent,
				...[first, last].map((one) => sharesBehind(store, one.url).length),
			]).toEqual(['unchanged', !isReplaced, isReplaced ? 0 : 1, 1]);
		}),
	);
});

test.each([
	['still holds a stay that is over', [stay('past', -20, -15)], 'cancelled'],
	['holds none', [], 'kept'],
])('a running stay whose row is deleted from a sheet that %s', (_name, past, outcome) =>
	withSheet(async ({ store, sync }) => {
		const others = [...past, stay('next', 70, 75)];
		await sync([...others, stay('running', -2, 60)]);
		const item = (await sync(others)).json.at(-1);
		expect([item.outcome, liveShares(store).length]).toEqual([outcome, outcome === 'kept' ? 2 : 1]);
		if (outcome === 'kept') expect(item.note).toContain('Booking › Cancel');
	}),
);

describe('a date in parts', () => {
	test.each([
		[{ year: 2037, month: 7, day: 8 }, '2037-07-08 11:00:00'],
		[{ year: '2037', month: '07', day: '8', hours: 9, minutes: 30 }, '2037-07-08 09:30:00'],
		[{ year: 2037, month: 0, day: 8 }, undefined],
		[{ year: 2037, month: 7, day: 8, hours: 9, utcOffset: '3600s' }, undefined],
	])('%j ends a stay at %s', (end, hours) =>
		withSheet(async ({ store, sync }) => {
			await sync([{ id: 'A', start: { year: 2037, month: 7, day: 1 }, end }]);
			expect(hoursIn(store)).toEqual(hours ? [`2037-07-01 15:00:00 ${hours}`] : []);
		}),
	);

	test('is a Last Day', () =>
		withGroup([], async ({ sync }) => {
			const list = [2020, 2040].map((year) => ({
				email: `${year}@example.com`,
				ends: { year, month: 1, day: 31 },
			}));
			expect(outcomesOf(await sync(list, { columns: { lastDay: 'ends' } }))).toEqual([
				'inactive',
				'added',
			]);
		}));
});

test('for hours that pass midnight, the advice names the next days', () =>
	withBookings(async ({ store, bold }) => {
		const shareId = id(addShare(store, { user: { id: store.addUser({}) } }));
		const schedule = {
			periods: [{ days: ['Friday', 'Sunday'], startTime: '22:00', endTime: '06:00' }],
		};
		const { error } = await bold('share.update', { shareId, updateFields: { schedule } });
		expect(error.description).toContain('from 00:00 for the next day: Saturday, Monday.');
	}));

test("Outlook's out-of-office and working-elsewhere entries get no key", () =>
	withFeed(async ({ store, sync }) => {
		const events = ['oof', 'workingElsewhere', 'busy'].map((showAs) => ({
			id: showAs,
			subject: 'Meeting',
			isCancelled: false,
			showAs,
			start: { dateTime: `${day(3)}T09:00:00`, timeZone: 'UTC' },
			end: { dateTime: `${day(3)}T10:00:00`, timeZone: 'UTC' },
		}));
		expect(outcomesOf(await sync(events))).toEqual(['skipped', 'skipped', 'created']);
		expect(liveShares(store)).toMatchObject([{ source: { device: { id: DOORS.front } } }]);
	}));
