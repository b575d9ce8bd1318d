import { liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day } from './support/booking';
import { calendarOf, compact, nights, travelTo, withFeed } from './support/calendar';
import { outcomesOf } from './support/group';
import { nodeOf } from './support/host';
import { CONTINUE, id, parametersOf, resultOf, start } from './support/run';

beforeEach(() => travelTo('2031-07-10T10:00:00Z'));
afterEach(() => jest.restoreAllMocks());

const at = (offset, time) => `${compact(day(offset))}T${compact(time)}00`;
const stayOf = (from, to) => [`${day(from)} 15:00 to ${day(to)} 11:00`];
const MAPPED = {
	staysFrom: 'items',
	reference: '={{ $json.uid }}',
	start: '={{ $json.start }}',
	end: '={{ $json.end }}',
	additionalFields: { status: '={{ $json.status ?? "confirmed" }}' },
};

describe.each(['reference', 'datesAndTitle'])(
	'a running stay whose start rolls, by %s',
	(matchBy) => {
		const options = { matchBy };
		test.each([
			['a new UID', (n) => `uid-${n}@booking.com`, {}],
			['one UID', () => (matchBy === 'reference' ? 'uid' : 'uid@booking.com'), {}],
			[
				'a Guest Name',
				(n) => `uid-${n}@booking.com`,
				{ additionalFields: { guestName: 'Loft guest' } },
			],
		])('with %s keeps its start, link and reference to its last morning', (_name, uidOf, more) =>
			withFeed(async ({ sync, hoursOf, writes }) => {
				const [key] = (await sync(calendarOf(nights(uidOf(0), -2, 3)), { options, ...more })).json;
				const [hours, written] = [stayOf(-2, 3), writes().length];
				for (const days of [0, 1, 2, 3]) {
					travelTo(`2031-07-1${days}T07:00Z`);
					const feed = calendarOf(nights(uidOf(days + 1), 0, 3 - days));
					expect((await sync(feed, { options, ...more })).json).toMatchObject([
						{
							outcome: 'unchanged',
							url: key.url,
							reference: key.reference,
							note: expect.stringContaining('keeps its start'),
						},
					]);
					expect(hoursOf(key)).toEqual(hours);
				}
				expect(writes()).toHaveLength(written);
			}),
		);

		test.each([
			['as it was', () => [nights('a', -2, 3, 'STATUS:CANCELLED'), nights('b@booking.com', 0, 3)]],
			['rolled', () => [nights('b@booking.com', 0, 3, 'STATUS:CANCELLED')]],
		])('is not carried on when it is listed as cancelled, %s', (_name, events) =>
			withFeed(async ({ sync, hoursOf }) => {
				const [key] = (await sync(calendarOf(nights('a', -2, 3)), { options })).json;
				const { json } = await sync(calendarOf(...events()), { options });
				expect([hoursOf(key), json.filter(({ url }) => url === key.url)]).toEqual([[], []]);
			}),
		);

		test.each([
			['starts tomorrow', () => nights('b@booking.com', 1, 3), 1],
			['has another title', () => nights('b@booking.com', 0, 3, 'SUMMARY:Other'), 0],
		])('is another stay when it %s', (_name, event, from) =>
			withFeed(async ({ sync, hoursOf }) => {
				const [key] = (await sync(calendarOf(nights('a', -2, 3)), { options })).json;
				const [other] = (await sync(calendarOf(event()), { options })).json;
				expect([other.url === key.url, hoursOf(other)]).toEqual([false, stayOf(from, 3)]);
			}),
		);
	},
);

test('a start that moves past today moves the key', () =>
	withFeed(async ({ sync, hoursOf }) => {
		const [key] = (await sync(calendarOf(nights('a', -2, 3)))).json;
		await sync(calendarOf(nights('a', 1, 3)));
		expect(hoursOf(key)).toEqual(stayOf(1, 3));
	}));

test("a row without a title is never taken for another reference's running stay", () =>
	withFeed(async ({ sync }) => {
		const [key] = (await sync([{ uid: 'a', start: day(-2), end: day(3) }], MAPPED)).json;
		const [other] = (await sync([{ uid: 'b', start: day(0), end: day(3) }], MAPPED)).json;
		expect([other.outcome, other.url === key.url]).toEqual(['created', false]);
	}));

test("stays that come back with last year's dates count toward Max Removals", () =>
	withFeed(async ({ store, sync }) => {
		const feed = (shift) =>
			calendarOf(...Array.from({ length: 30 }, (_, n) => nights(n, n + 1 + shift, n + 2 + shift)));
		await sync(feed(0));
		expect((await sync(feed(-365))).error.message).toContain('would remove 30 of 30');
		expect(liveShares(store)).toHaveLength(30);
	}));

describe('two platforms on one door and List', () => {
	const first = (version, ...events) =>
		calendarOf(`PRODID:-//First Inc//Hosting Calendar ${version}//EN`, ...events);
	const second = (...events) => calendarOf('PRODID:-//second.example//NONSGML v1.0//EN', ...events);

	test.each(['reference', 'datesAndTitle'])("leave each other's keys alone, by %s", (matchBy) =>
		withFeed(async ({ sync, hoursOf }) => {
			const options = { matchBy, allowEmptyList: true };
			const [a] = (await sync(first('0.8.8', nights('a', 2, 4)), { options })).json;
			const { json } = await sync(second(nights('b', 2, 4)), { options });
			expect(json).toMatchObject([
				{ outcome: 'created' },
				{ outcome: 'kept', note: expect.stringContaining("another app's") },
			]);
			expect([a, json[0]].map(hoursOf)).toEqual([stayOf(2, 4), stayOf(2, 4)]);
			await sync(first('1.0'), { options });
			expect([a, json[0]].map(hoursOf)).toEqual([[], stayOf(2, 4)]);
		}),
	);

	test('a booking without a maker gets it when its feed lists it', () =>
		withFeed(async ({ sync, hoursOf, markSent }) => {
			const [a] = (await sync(calendarOf(nights('a', 2, 4)))).json;
			await markSent(a);
			expect((await sync(first('1', nights('a', 2, 4)))).json).toMatchObject([
				{ outcome: 'unchanged', sent: true },
			]);
			await sync(second(nights('b', 5, 6)));
			expect(hoursOf(a)).toEqual(stayOf(2, 4));
		}));

	test("a UID that both use does not move the other's key", () =>
		withFeed(async ({ sync, hoursOf }) => {
			const [a] = (await sync(first('1', nights('7', 2, 4)))).json;
			expect((await sync(second(nights('7', 5, 6)))).error.description).toContain("'List'");
			expect(hoursOf(a)).toEqual(stayOf(2, 4));
		}));
});

test('an item that holds only its reference is a booking, and an empty one is not', () =>
	withFeed(async ({ store, credentials }) => {
		const parameters = parametersOf('booking.sync', {
			list: 'Loft',
			deviceId: id(DOORS.front),
			reference: '=B-{{ $json.id }}',
			start: "={{ $('Input').first().json.id && '2031-07-12' }}",
			end: '2031-07-14',
			dryRun: false,
		});
		const items = [{ id: 1 }, {}, { id: 2 }];
		const { json } = resultOf(await start([nodeOf('bold', parameters)], { credentials, items }));
		expect([json.map(({ reference }) => reference), liveShares(store).length]).toEqual([
			['B-1', 'B-2'],
			2,
		]);
	}));

test.each([
	[DOORS.front, ['2026-12-24 08:00 to 2026-12-24 18:00']],
	[DOORS.london, []],
])('for days, an UNTIL in UTC is read by the clock of door %i', (door, hours) =>
	withFeed(async ({ sync, hoursOf }) => {
		const feed = calendarOf([
			'UID:s',
			'DTSTART;VALUE=DATE:20261210',
			'DTEND;VALUE=DATE:20261211',
			'RRULE:FREQ=WEEKLY;UNTIL=20261223T230000Z',
		]);
		const parameters = {
			deviceId: id(door),
			checkInTime: '08:00',
			checkOutTime: '18:00',
			options: { allDayMeans: 'days' },
		};
		travelTo('2026-12-16T10:00Z');
		const [key] = (await sync(feed, parameters)).json;
		travelTo('2026-12-22T10:00Z');
		expect(outcomesOf(await sync(feed, parameters))).toEqual([hours.length ? 'updated' : 'over']);
		expect(hoursOf(key)).toEqual(hours);
	}),
);

describe('nobody is let in by mistake', () => {
	const google = (...attendees) => [
		{ id: 'a', summary: 'Talk', start: { date: day(2) }, end: { date: day(3) }, attendees },
	];
	const file = (...lines) => calendarOf(nights('a', 2, 3, 'STATUS:CONFIRMED', ...lines));

	test.each([
		['declined', () => google({ self: true, resource: true, responseStatus: 'declined' })],
		['declined', () => file('ATTENDEE;CUTYPE=ROOM;PARTSTAT=DECLINED:mailto:r@example.com')],
		['declined', () => file('ATTENDEE;PARTSTAT=DECLINED;CUTYPE=RESOURCE:mailto:r@example.com')],
		['not confirmed', () => file('X-MICROSOFT-CDO-BUSYSTATUS:TENTATIVE')],
	])('an entry that is %s is skipped (case %#)', (reason, feed) =>
		withFeed(async ({ store, sync }) => {
			expect((await sync(feed())).json).toMatchObject([
				{ outcome: 'skipped', note: expect.stringContaining(reason) },
			]);
			expect(liveShares(store)).toEqual([]);
		}),
	);

	test.each([
		() => google({ self: true, responseStatus: 'accepted' }, { responseStatus: 'declined' }),
		() => file('ATTENDEE;CUTYPE=INDIVIDUAL;PARTSTAT=DECLINED:mailto:g@example.com'),
	])('another guest who declines changes nothing (case %#)', (feed) =>
		withFeed(async ({ sync, hoursOf }) => {
			expect(hoursOf((await sync(feed())).json[0])).toEqual(stayOf(2, 3));
		}),
	);

	const weekly = (...lines) => nights('s', 2, 3, 'RRULE:FREQ=WEEKLY', ...lines);
	const without = () => `EXDATE;VALUE=DATE:${compact(day(2))}`;

	test.each([
		['an entry', () => [nights('a', 9, 10, 'SEQUENCE:10'), nights('a', 2, 3, 'SEQUENCE:9')]],
		['a series', () => [weekly(), weekly('SEQUENCE:1', without())]],
	])('of two revisions of %s, the higher SEQUENCE wins', (_name, events) =>
		withFeed(async ({ sync, hoursOf }) => {
			expect((await sync(calendarOf(...events()))).json.map(hoursOf)).toEqual([stayOf(9, 10)]);
		}),
	);

	test('two forms of a series with one SEQUENCE are refused', () =>
		withFeed(async ({ store, sync }) => {
			const { error } = await sync(calendarOf(weekly(), weekly(without())));
			expect([error.message, store.shares.size]).toEqual([expect.stringContaining('SEQUENCE'), 0]);
		}));

	test.each([
		[':', ''],
		[':', 'Z'],
		[';TZID=America/New_York:', ''],
	])('with Dates Only, midnights (%s%s) get check-in and check-out times', (zone, utc) =>
		withFeed(async ({ sync, hoursOf }) => {
			const feed = (time) =>
				calendarOf([
					'UID:a',
					`DTSTART${zone}${at(2, time)}${utc}`,
					`DTEND${zone}${at(4, '00:00')}${utc}`,
				]);
			const options = { datesOnly: true };
			expect(hoursOf((await sync(feed('00:00'), { options })).json[0])).toEqual(stayOf(2, 4));
			expect((await sync(feed('09:00'), { options })).error.message).toContain('is not midnight');
		}),
	);
});

describe('what cannot matter cannot stop a run', () => {
	const old = (...lines) => ['UID:old', 'DTSTART;TZID=Nowhere:20190107T090000', ...lines];

	test.each([
		['a series that ended', old('DURATION:PT1H', 'RRULE:FREQ=WEEKLY;UNTIL=20190601T000000Z')],
		['a series that was counted out', old('DURATION:PT1H', 'RRULE:FREQ=WEEKLY;COUNT=3')],
		['an unknown status', old('STATUS:MAYBE')],
		['no UID', old('DTEND:20190101').slice(1)],
	])('%s', (_name, event) =>
		withFeed(async ({ sync, hoursOf }) => {
			const result = await sync(calendarOf(event, nights('a', 2, 4)));
			expect([outcomesOf(result), hoursOf(result.json[1])]).toEqual([
				['over', 'created'],
				stayOf(2, 4),
			]);
		}),
	);

	test('an old moved date with two lengths, in a series that goes on', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const feed = calendarOf(
				['UID:s', `DTSTART:${at(-69, '19:00')}`, 'DURATION:PT2H', 'RRULE:FREQ=WEEKLY'],
				[
					'UID:s',
					`RECURRENCE-ID:${at(-62, '19:00')}`,
					`DTSTART:${at(-61, '19:00')}`,
					`DTEND:${at(-61, '21:00')}`,
					'DURATION:PT0S',
				],
			);
			expect((await sync(feed)).json.map(hoursOf)).toEqual([
				[`${day(1)} 19:00 to ${day(1)} 21:00`],
			]);
		}));

	test.each([
		[{ status: 'expired' }],
		[{ status: 'no idea' }],
		[{ start: '03/04/2019', end: '05/04/2019' }],
		[{ uid: '' }],
		[{ uid: 'a' }],
	])('a past row with %j', (flaw) =>
		withFeed(async ({ sync, hoursOf }) => {
			const rows = [
				{ uid: 'old', start: day(-9), end: day(-7), ...flaw },
				{ uid: 'a', start: day(2), end: day(4) },
			];
			for (const outcome of ['created', 'unchanged']) {
				const result = await sync(rows, MAPPED);
				expect([outcomesOf(result), hoursOf(result.json[1])]).toEqual([
					['over', outcome],
					stayOf(2, 4),
				]);
			}
		}),
	);

	test('a flawed entry still fails when it has a live key, or may not be past', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const [key] = (await sync(calendarOf(nights('old', 2, 4)))).json;
			for (const event of [old(), old('RRULE:FREQ=WEEKLY')])
				expect(outcomesOf(await sync(calendarOf(event), {}, CONTINUE))).toEqual(['InvalidInput']);
			expect(hoursOf(key)).toEqual(stayOf(2, 4));
		}));

	test('an unknown zone takes Input Time Zone, which the advice names', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const feed = calendarOf(['UID:a', `DTSTART;TZID=Nowhere:${at(2, '09:00')}`, 'DURATION:PT1H']);
			expect((await sync(feed)).error.description).toContain("'Input Time Zone'");
			const { json } = await sync(feed, { options: { inputTimeZone: 'Europe/London' } });
			expect(hoursOf(json[0])).toEqual([`${day(2)} 10:00 to ${day(2)} 11:00`]);
		}));

	test.each(['expired', 'inquiryPreapproved', 'inquiryTimedout', 'awaitingPayment'])(
		'the status %s gives no key and no error',
		(status) =>
			withFeed(async ({ store, sync }) => {
				const { error, json } = await sync(
					[{ uid: 'a', start: day(2), end: day(4), status }],
					MAPPED,
				);
				expect([error, json.length, store.shares.size]).toEqual([undefined, 1, 0]);
			}),
	);
});

test('one stay that comes back under a new UID points to Match By, in the first columns', () =>
	withFeed(async ({ sync }) => {
		await sync(calendarOf(nights('a', 2, 4)));
		const [item] = (await sync(calendarOf(nights('b', 2, 4)), { dryRun: true })).json;
		expect(item.note).toContain("'Match By'");
		expect(Object.keys(item).slice(0, 5)).toEqual(['outcome', 'title', 'start', 'end', 'note']);
	}));
