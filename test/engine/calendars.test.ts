import { liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day } from './support/booking';
import { calendarOf, compact, nights, travelTo, withFeed } from './support/calendar';
import { outcomesOf } from './support/group';
import { CONTINUE, id, named } from './support/run';

beforeEach(() => travelTo('2031-07-10T10:00:00Z'));
afterEach(() => jest.restoreAllMocks());

const at = (offset, time) => `${compact(day(offset))}T${compact(time)}00`;
const stayOf = (from, to) => [`${day(from)} 15:00 to ${day(to)} 11:00`];

describe('a stay that has begun', () => {
	test('and turns CANCELLED is revoked now', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const begun = nights('begun', -1, 13);
			const [key] = (await sync(calendarOf(begun))).json;
			expect([key.title, hoursOf(key)]).toEqual(['Reserved', stayOf(-1, 13)]);
			expect(outcomesOf(await sync(calendarOf([...begun, 'STATUS:CANCELLED'])))).toEqual([
				'cancelled',
			]);
			expect(hoursOf(key)).toEqual([]);
		}));

	test.each([
		['arrives tomorrow', () => nights('b', 1, 5), () => `${day(1)} 11:00`],
		[
			'arrives early',
			() => ['UID:b', `DTSTART:${at(1, '09:00')}`, 'DURATION:P2D'],
			() => `${day(1)} 09:00`,
		],
		['has begun too', () => nights('b', -1, 5, 'SUMMARY:Other'), () => `${day(5)} 11:00`],
	])('and vanishes is shortened when another %s', (_name, other, end) =>
		withFeed(async ({ sync, hoursOf, writes }) => {
			const [key] = (await sync(calendarOf(nights('begun', -1, 13)))).json;
			const feed = calendarOf(other());
			expect(outcomesOf(await sync(feed, { dryRun: true }))).toEqual(['created', 'shortened']);
			expect(outcomesOf(await sync(feed))).toEqual(['created', 'shortened']);
			expect(hoursOf(key)).toEqual([`${day(-1)} 15:00 to ${end()}`]);
			const written = writes().length;
			expect(outcomesOf(await sync(feed))).toEqual(['unchanged', 'kept']);
			expect(writes()).toHaveLength(written);
		}),
	);

	test('and vanishes is kept when the others come later, or are no stays', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const [key] = (await sync(calendarOf(nights('begun', -1, 13)))).json;
			const feed = calendarOf(nights('b', 13, 15), nights('c', 1, 3, 'SUMMARY:Blocked'));
			expect(outcomesOf(await sync(feed))).toEqual(['created', 'skipped', 'kept']);
			expect(hoursOf(key)).toEqual(stayOf(-1, 13));
		}));
});

describe('status', () => {
	test('lets one Create or Update follow a webhook, also without door or dates', () =>
		withFeed(async ({ book, keys }) => {
			const send = (status, more) => book({ additionalFields: { status }, ...more });
			expect((await send('Confirmed')).outcome).toBe('created');
			expect((await send('maybe')).error).toContain("'Status' is not a word");
			expect(keys()).toHaveLength(1);
			const empty = '={{ $json.missing }}';
			expect(
				(await send('CANCELED', { start: empty, end: empty, deviceId: named(empty) })).outcome,
			).toBe('cancelled');
			expect([(await send('tentative')).outcome, keys()]).toEqual(['skipped', []]);
		}));

	test('holds for mapped items, and one that carries a rule is refused', () =>
		withFeed(async ({ store, sync }) => {
			const mapped = {
				staysFrom: 'items',
				reference: '={{ $json.uid }}',
				start: day(-1),
				end: day(13),
				additionalFields: { status: '={{ $json.status }}' },
			};
			await sync([{ uid: 'a' }], mapped);
			const items = [
				{ uid: 'a', status: 'geannuleerd' },
				{ uid: 'b', recurrenceRule: { frequency: 'WEEKLY' } },
				{ uid: 'c', status: 'dunno' },
			];
			expect(outcomesOf(await sync(items, mapped, CONTINUE))).toEqual([
				'cancelled',
				'InvalidInput',
				'InvalidInput',
			]);
			expect(liveShares(store)).toEqual([]);
		}));
});

describe('entries that are no stays', () => {
	test.each([
		'STATUS:TENTATIVE',
		'SUMMARY:Canceled: Board visit',
		'SUMMARY:INDISPONIBLE',
		'SUMMARY:Provisoire',
		'SUMMARY:Check-in Flat 1',
		'SUMMARY:Airbnb (Not available)',
		'SUMMARY:Nicht verfugbar',
		'SUMMARY:CLOSED - Not available',
	])('%s is skipped with the reason, and loses its key', (line) =>
		withFeed(async ({ store, sync }) => {
			await sync(calendarOf(nights('a', 2, 4)));
			const { json, hints } = await sync(calendarOf(nights('a', 2, 4, line)));
			expect(json).toMatchObject([
				{ outcome: 'skipped', url: null, note: expect.stringMatching(/confirmed|Skip Titles/) },
			]);
			expect([liveShares(store), hints[1]]).toEqual([
				[],
				expect.stringContaining('every coming entry'),
			]);
		}),
	);

	test('Skip Titles matches whole words, and can be edited or emptied', () =>
		withFeed(async ({ sync }) => {
			const titles = ['Unblocked drain', 'Room 4, late check-in', 'Blocked', 'Owner stay'];
			const feed = calendarOf(
				...titles.map((title, n) => nights(n, n + 1, n + 2, `SUMMARY:${title}`)),
			);
			const skipped = async (options) =>
				(await sync(feed, { options, dryRun: true })).json
					.filter(({ outcome }) => outcome === 'skipped')
					.map(({ title }) => title);
			expect(await skipped({})).toEqual(['Blocked']);
			expect(await skipped({ skipTitles: 'owner STAY, Painter' })).toEqual(['Owner stay']);
			expect(await skipped({ skipTitles: '' })).toEqual([]);
		}));

	test.each([
		['PRODID:-//admin.booking.com//EN', ''],
		['PRODID:Another', '@booking.com'],
	])("Booking.com's closed days are stays, up to Max Nights (%s)", (origin, domain) =>
		withFeed(async ({ sync }) => {
			const closed = (uid, from, to) =>
				nights(uid + domain, from, to, 'SUMMARY:CLOSED - Not available');
			const feed = calendarOf(origin, closed('a', 1, 91), closed('b', 100, 191));
			expect(outcomesOf(await sync(feed))).toEqual(['created', 'skipped']);
			expect(outcomesOf(await sync(feed, { options: { maxNights: 91 } }))).toEqual([
				'unchanged',
				'created',
			]);
		}),
	);
});

describe('a series', () => {
	const weekly = () => [
		'UID:s',
		`DTSTART:${at(-14, '19:00')}`,
		'DURATION:PT2H',
		'RRULE:FREQ=WEEKLY;COUNT=5',
	];

	test.each([
		['invitation', {}],
		['webKey', { deleteShare: '404', shareFilter: 'matches nothing', shareExternalId: 'left out' }],
	])('has one %s, which follows it even when Sync runs days late', (key, readings) =>
		withFeed(async ({ sync, hoursOf }) => {
			const [feed, days] = [calendarOf(weekly()), [0, 7, 14].map(day)];
			const first = await sync(feed, { key });
			expect(first.hints[1]).toContain('at least once between any two');
			const seen = [hoursOf(first.json[0])];
			for (const time of ['2031-07-13T10:00Z', '2031-07-17T19:01Z']) {
				travelTo(time);
				expect((await sync(feed, { key })).json).toMatchObject([
					{ outcome: 'updated', url: first.json[0].url },
				]);
				seen.push(hoursOf(first.json[0]));
			}
			expect(seen).toEqual(days.map((date) => [`${date} 19:00 to ${date} 21:00`]));
			travelTo('2031-07-25T10:00Z');
			expect(outcomesOf(await sync(feed, { key }))).toEqual(['over']);
		}, readings),
	);

	test.each([
		[
			'Google',
			(n, more) => ({
				id: `s_${n}`,
				recurringEventId: 's',
				summary: 'Choir',
				status: more ? 'cancelled' : 'confirmed',
				start: { dateTime: `${day(n)}T19:00:00+02:00`, timeZone: 'Europe/Amsterdam' },
				end: { dateTime: `${day(n)}T21:00:00+02:00`, timeZone: 'Europe/Amsterdam' },
			}),
		],
		[
			'Outlook',
			(n, more) => ({
				id: `AAMk${n}=`,
				seriesMasterId: 's',
				type: 'occurrence',
				subject: 'Choir',
				isAllDay: false,
				isCancelled: Boolean(more),
				recurrence: null,
				start: { dateTime: `${day(n)}T17:00:00.0000000`, timeZone: 'UTC' },
				end: { dateTime: `${day(n)}T19:00:00.0000000`, timeZone: 'UTC' },
			}),
		],
	])("from %s's occurrences has one key too", (_name, occurrence) =>
		withFeed(async ({ store, sync, hoursOf }) => {
			const result = await sync([
				occurrence(15),
				occurrence(-6),
				occurrence(1, 'off'),
				occurrence(8),
			]);
			expect(outcomesOf(result)).toEqual(['later', 'over', 'cancelled', 'created']);
			expect(result.items.map(({ pairedItem }) => pairedItem.item)).toEqual([0, 1, 2, 3]);
			expect([hoursOf(result.json[3]), store.shares.size]).toEqual([
				[`${day(8)} 19:00 to ${day(8)} 21:00`],
				1,
			]);
			const master = { ...occurrence(8), recurrence: ['RRULE:FREQ=WEEKLY'] };
			expect((await sync([master])).error.message).toContain('repeats by a rule');
		}),
	);
});

test("Outlook's simplified output is refused, and its raw all-day event is a day", () =>
	withFeed(async ({ store, sync, hoursOf }) => {
		const midnight = (n) => ({ dateTime: `${day(n)}T00:00:00.0000000`, timeZone: 'UTC' });
		const event = { id: 'A', subject: 'Guest', start: midnight(2), end: midnight(4) };
		const { error } = await sync([event]);
		expect([error.description, liveShares(store)]).toEqual([expect.stringContaining("'Raw'"), []]);
		const { json } = await sync([{ ...event, isCancelled: false, isAllDay: true }]);
		expect(hoursOf(json[0])).toEqual(stayOf(2, 4));
	}));

describe('a feed with new UIDs at every fetch', () => {
	let fetches = 0;
	const fetched = (...more) =>
		calendarOf(nights(`a${++fetches}`, 2, 4), nights(`b${fetches}`, 4, 6), ...more);
	const options = { matchBy: 'datesAndTitle' };

	test('keeps its keys and fails with advice, while the rest goes on', () =>
		withFeed(async ({ store, sync, hoursOf }) => {
			const keys = (await sync(fetched())).json;
			const { error } = await sync(fetched(nights('new', 8, 9)));
			expect(error.description).toContain("'Dates and Title'");
			expect([keys.map(hoursOf), liveShares(store).length]).toEqual([
				[stayOf(2, 4), stayOf(4, 6)],
				3,
			]);
		}));

	test('is followed by Dates and Title, and the switch kills no link', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const before = (await sync(fetched())).json;
			const switched = (await sync(fetched(nights('c', 8, 9)), { options })).json;
			const after = (await sync(fetched(nights('d', 8, 9)), { options, checkInTime: '16:00' }))
				.json;
			expect(after.map(({ url }) => url)).toEqual([...before, switched[2]].map(({ url }) => url));
			expect(outcomesOf(await sync(fetched(), { options }))).toEqual([
				'updated',
				'updated',
				'cancelled',
			]);
			expect(hoursOf(switched[2])).toEqual([]);
		}));

	test('is not one stay that another guest has taken over', () =>
		withFeed(async ({ sync }) => {
			await sync(calendarOf(nights('a', 2, 4)));
			expect(outcomesOf(await sync(calendarOf(nights('b', 2, 4))))).toEqual([
				'created',
				'cancelled',
			]);
		}));
});

test("a copy for a second flat, with the same List, leaves the first one's keys alone", () =>
	withFeed(async ({ store, sync }) => {
		await sync(calendarOf(nights('a', 2, 4), nights('b', 5, 6)));
		const feed = calendarOf(nights('c', 2, 4), nights('b', 5, 6, 'STATUS:TENTATIVE'));
		const { json } = await sync(feed, { deviceId: id(DOORS.london) });
		const kept = { outcome: 'kept', note: expect.stringContaining('another door') };
		expect(json).toMatchObject([{ outcome: 'created' }, kept, kept]);
		expect(liveShares(store)).toHaveLength(3);
	}));

test('an empty calendar is an error only when it would cancel, and not allowed to', () =>
	withFeed(async ({ sync }) => {
		expect(await sync(calendarOf())).toMatchObject({ error: undefined, json: [] });
		await sync(calendarOf(nights('a', 2, 4)));
		expect((await sync(calendarOf())).error.description).toContain("'Allow Empty List'");
		expect(outcomesOf(await sync(calendarOf(), { options: { allowEmptyList: true } }))).toEqual([
			'cancelled',
		]);
	}));

test.each([
	['', 'is empty'],
	['<!doctype html><title>Sign in</title>', 'is not a calendar'],
	['PK\u0003\u0004\0\0', 'is not a calendar'],
	[calendarOf(['UID:a']).slice(0, -15), 'lacks its end'],
])('the file %j changes nothing', (file, cause) =>
	withFeed(async ({ sandbox, sync }) => {
		expect((await sync(file, { options: { allowEmptyList: true } })).error.message).toContain(
			cause,
		);
		expect(sandbox.log).toEqual([]);
	}),
);

test('an entry that cannot be read keeps its key, and one without a UID keeps every key', () =>
	withFeed(async ({ store, sync }) => {
		await sync(calendarOf(nights('a', 2, 4), nights('b', 5, 6), nights('c', 7, 8)));
		const unreadable = ['UID:a', 'DTSTART;TZID=Mars/Olympus:20310712T150000', 'DURATION:P1D'];
		const result = await sync(calendarOf(unreadable, nights('b', 5, 6)), {}, CONTINUE);
		expect(outcomesOf(result)).toEqual(['InvalidInput', 'unchanged', 'cancelled']);
		expect(result.json[0].error).toMatch(/time zone .*"Mars\/Olympus" \[entry 1\]/);
		const nameless = calendarOf(nights('b', 5, 6), nights('a', 2, 4).slice(1));
		expect(outcomesOf(await sync(nameless, {}, CONTINUE))).toEqual([
			'unchanged',
			'InvalidInput',
			'RemovalHeldBack',
		]);
		expect(liveShares(store)).toHaveLength(2);
	}));

test('All Day Means Days gives a visitor that day, with minutes on both sides', () =>
	withFeed(async ({ sync, book, hoursOf }) => {
		const visitor = {
			checkInTime: '08:00',
			checkOutTime: '18:00',
			options: { allDayMeans: 'days', minutesEarly: 15, minutesLate: 30 },
		};
		const mapped = { start: `={{ { date: '${day(3)}' } }}`, end: `={{ { date: '${day(4)}' } }}` };
		const keys = [
			(await sync(calendarOf(nights('a', 3, 4)), visitor)).json[0],
			await book({ ...visitor, ...mapped }),
		];
		expect(keys.map(hoursOf)).toEqual(Array(2).fill([`${day(3)} 07:45 to ${day(3)} 18:30`]));
	}));

test('with Days Ahead a stay gets its key when due, and one that has a key keeps it', () =>
	withFeed(async ({ sync }) => {
		await sync(calendarOf(nights('old', 40, 41)));
		const [feed, options] = [
			calendarOf(nights('old', 40, 42), nights('far', 20, 22)),
			{ daysAhead: 7 },
		];
		expect(outcomesOf(await sync(feed, { options }))).toEqual(['updated', 'later']);
		travelTo('2031-07-23T13:01Z');
		expect(outcomesOf(await sync(feed, { options }))).toEqual(['unchanged', 'created']);
	}));

test('a Cancel that arrives while Sync is at work comes after it', () =>
	withFeed(async ({ sandbox, store, sync, cancel }) => {
		let cancelled;
		sandbox.latencyMs = 100;
		sandbox.fault = () =>
			void (cancelled ??= cancel({ reference: 'a', additionalFields: { list: 'Loft' } }));
		await sync(calendarOf(nights('a', 2, 4)));
		expect([(await cancelled).outcome, liveShares(store)]).toEqual(['cancelled', []]);
	}));
