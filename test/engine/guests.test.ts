import { liveShares, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day, STAY } from './support/booking';
import { calendarOf, compact, nights, travelTo, withFeed } from './support/calendar';
import { outcomesOf } from './support/group';
import { CONTINUE, id, named } from './support/run';

beforeEach(() => travelTo('2031-07-10T08:00:00Z'));
afterEach(() => jest.restoreAllMocks());

const stayOf = (from, to) => [`${day(from)} 15:00 to ${day(to)} 11:00`];
const [CHOIR, CHESS, SCOUTS] = [
	['Choir', -1, 2],
	['Chess club', 4, 7],
	['Scouts', 9, 11],
];
const MAPPED = {
	staysFrom: 'items',
	reference: '={{ $json.row }}',
	start: '={{ $json.start }}',
	end: '={{ $json.end }}',
	additionalFields: { guestName: '={{ $json.name }}' },
};

describe.each([
	[
		'a file',
		{},
		(...stays) =>
			calendarOf(
				...stays.map(([title, from, to], row) =>
					nights(`${row}@default`, from, to, `SUMMARY:${title}`),
				),
			),
	],
	[
		'a sheet',
		MAPPED,
		(...stays) =>
			stays.map(([name, from, to], row) => ({
				row: row + 2,
				name,
				start: day(from),
				end: day(to),
			})),
	],
])('row numbers as references, in %s', (_name, parameters, listOf) => {
	test.each([
		['a row goes and one comes', [CHESS, SCOUTS]],
		['a row goes', [CHESS]],
		['a row comes on top', [SCOUTS, CHOIR, CHESS]],
		['it is sorted', [CHESS, CHOIR]],
	])('move no key when %s, and the advice keeps each link with its guest', (_case, stays) =>
		withFeed(async ({ sync, hoursOf, writes }) => {
			const keys = (await sync(listOf(CHOIR, CHESS), parameters)).json;
			const written = writes().length;
			for (let run = 0; run < 2; run++)
				expect((await sync(listOf(...stays), parameters)).error?.description).toContain(
					"'Dates and Title'",
				);
			expect(writes()).toHaveLength(written);

			const { json } = await sync(listOf(...stays), {
				...parameters,
				options: { matchBy: 'datesAndTitle' },
			});
			expect(keys.map(hoursOf)).toEqual([stayOf(-1, 2), stayOf(4, 7)]);
			expect(stays.map((_, row) => hoursOf(json[row]))).toEqual(
				stays.map(([, from, to]) => stayOf(from, to)),
			);
			expect(json[stays.indexOf(CHESS)].url).toBe(keys[1].url);
		}),
	);

	test('pass no link to a new guest under Dates and Title', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const [chess] = (await sync(listOf(CHESS), parameters)).json;
			const [scouts] = (
				await sync(listOf(SCOUTS), { ...parameters, options: { matchBy: 'datesAndTitle' } })
			).json;
			expect([chess, scouts].map(hoursOf)).toEqual([[], stayOf(9, 11)]);
		}));

	test('are no fault of a stay that is moved and renamed, which keeps its link and says so', () =>
		withFeed(async ({ sync, hoursOf }) => {
			const [key] = (await sync(listOf(CHESS), parameters)).json;
			expect((await sync(listOf(SCOUTS), parameters)).json[0].note).toMatch(
				/^The guest's name or title has changed[^.]*\.[^.]*\.$/,
			);
			expect(hoursOf(key)).toEqual(stayOf(9, 11));
		}));
});

test('a guest who really takes over the dates of another is settled as the advice says', () =>
	withFeed(async ({ sync, cancel, hoursOf }) => {
		await sync(calendarOf(nights('a', 2, 4)));
		const feed = calendarOf(nights('a', 6, 8), nights('b', 2, 4));
		expect((await sync(feed)).error?.description).toMatch(/Booking › Cancel.*: a\./);
		await cancel({ reference: 'a', additionalFields: { list: 'Loft' } });
		expect((await sync(feed)).json.map(hoursOf)).toEqual([stayOf(6, 8), stayOf(2, 4)]);
	}));

test.each(['reference', 'datesAndTitle'])(
	'a re-let gets its own link, and the old key lasts, by %s',
	(matchBy) =>
		withFeed(async ({ sync, hoursOf }) => {
			const options = { matchBy };
			const [old] = (await sync(calendarOf(nights('a', -2, 3)), { options })).json;
			const { json } = await sync(calendarOf(nights('b', 0, 3)), { options });
			expect(json).toMatchObject([
				{ outcome: 'created', note: expect.stringContaining('link of its own') },
				{ outcome: 'kept', note: expect.stringContaining('Booking › Cancel') },
			]);
			await sync(calendarOf(nights('b', 0, 3)), { options });
			expect([old, json[0]].map(hoursOf)).toEqual([stayOf(-2, 3), stayOf(0, 3)]);
		}),
);

test.each([
	[
		{},
		(from) =>
			calendarOf([
				'UID:a',
				`DTSTART:${compact(`${day(0)}T${from}:00`)}`,
				`DTEND:${compact(day(0))}T230000`,
			]),
	],
	[MAPPED, (from) => [{ row: 'a', start: `${day(0)} ${from}`, end: `${day(0)} 23:00` }]],
])(
	'a running shift that is moved to a later hour opens nothing before then (case %#)',
	(parameters, listOf) =>
		withFeed(async ({ sync, hoursOf }) => {
			const [key] = (await sync(listOf('09:00'), parameters)).json;
			await sync(listOf('21:00'), parameters);
			expect(hoursOf(key)).toEqual([`${day(0)} 21:00 to ${day(0)} 23:00`]);
		}),
);

test('a cancelled stay loses its key after the door of the node was changed', () =>
	withFeed(async ({ sync, hoursOf }) => {
		const [key] = (await sync(calendarOf(nights('a', 2, 4)))).json;
		const result = await sync(calendarOf(nights('a', 2, 4, 'STATUS:CANCELLED')), {
			deviceId: id(DOORS.storage),
		});
		expect([outcomesOf(result), hoursOf(key)]).toEqual([['cancelled'], []]);
	}));

describe('Create or Update', () => {
	test('refuses one reference for two rooms', () =>
		withFeed(async ({ store, bold }) => {
			const items = ['Front door', 'Storage room'].map((room) => ({ room }));
			const book = (settings) =>
				bold(
					'booking.upsert',
					{ ...STAY, reference: 'B-1', deviceId: named('={{ $json.room }}') },
					{ items, settings },
				);
			expect((await book({})).error?.message).toContain('with different doors');
			expect([outcomesOf(await book(CONTINUE)), liveShares(store)]).toEqual([
				['Contradiction', 'Contradiction'],
				[],
			]);
		}));

	test('notes a new name, a new link, and a cancellation that found nothing', () =>
		withFeed(async ({ store, book }) => {
			const as = (guestName, more) =>
				book({ start: day(2), end: day(4), additionalFields: { guestName }, ...more });
			const first = await as('Seat one');
			expect([first.note, (await as('Seat two')).note]).toEqual([
				null,
				expect.stringContaining('name or title has changed'),
			]);
			const moved = await as('Seat two', { start: day(200), end: day(202) });
			expect([moved.note, sharesBehind(store, first.url)]).toEqual([
				expect.stringContaining('new link'),
				[],
			]);
			const cancelled = await book({ additionalFields: { status: 'cancelled', list: 'Other' } });
			expect([cancelled.note, liveShares(store).length]).toEqual([
				expect.stringContaining('no such booking'),
				1,
			]);
		}));
});

describe.each(['share.create', 'booking.upsert'])('the dates of %s', (operation) => {
	const HOURS = { checkInTime: '15:00', checkOutTime: '11:00' };
	const withDates = (work) =>
		withFeed(({ store, bold }) => {
			const base = {
				...STAY,
				...HOURS,
				reference: 'B-1',
				userId: id(store.addUser({})),
				options: HOURS,
			};
			const give = (start, end, more?) => bold(operation, { ...base, start, end, ...more });
			const hours = () =>
				liveShares(store).map(
					(share) => `${share.startDate} ${share.startTime} ${share.endDate} ${share.endTime}`,
				);
			return work({ give, hours });
		});
	const [FROM, TO] = ['2031-12-25T00:00:00', '2031-12-31T00:00:00'];

	test('are days when they were picked', () =>
		withDates(async ({ give, hours }) => {
			expect((await give(FROM, TO)).json[0].note).toBeNull();
			expect(hours()).toEqual(['2031-12-25 15:00:00 2031-12-31 11:00:00']);
		}));

	test.each([
		['mapped', `={{ '${FROM}' }}`, `={{ '${TO}' }}`],
		['given with an offset', `${FROM}+01:00`, `${TO}+01:00`],
	])('are refused until Dates Only settles them, when they were %s', (_case, start, end) =>
		withDates(async ({ give, hours }) => {
			expect([(await give(start, end)).error.description, hours()]).toEqual([
				expect.stringContaining("'Dates Only'"),
				[],
			]);
			await give(start, end, { options: { ...HOURS, datesOnly: false } });
			expect(hours()).toEqual(['2031-12-25 00:00:00 2031-12-31 00:00:00']);
		}),
	);

	test('are shown as they were worked out when the end comes first, with a way out that works', () =>
		withDates(async ({ give, hours }) => {
			const oneDay = (await give('2031-12-25', '2031-12-25')).error;
			expect(oneDay.message).toContain('from 2031-12-25 15:00 to 2031-12-25 11:00');
			expect(oneDay.description).toContain("set 'Check-Out Time' later");
			for (const end of ['2031-12-25 00:00', "={{ '2031-12-25 00:00' }}"])
				expect((await give('2031-12-25 23:00', end)).error.description).toContain('23:59');
			await give('2031-12-25 23:00', '2031-12-25 23:59');
			expect(hours()).toEqual(['2031-12-25 23:00:00 2031-12-25 23:59:00']);
		}));
});

test('an end that is past is refused for a share and a token, and today is not past', () =>
	withFeed(async ({ store, bold, writes }) => {
		const share = (end) =>
			bold('share.create', { deviceId: id(DOORS.front), userId: id(store.addUser({})), end });
		for (const end of [day(-3), `${day(0)} 09:30`, `${day(0)}T07:30:00Z`])
			expect((await share(end)).error?.message).toContain("'End' is in the past");
		const token = await bold('accessToken.create', {
			authentication: 'oAuth2',
			additionalFields: { dateExpiration: `${day(-1)}T00:00:00` },
		});
		expect([token.error?.message, writes()]).toEqual([expect.stringContaining('in the past'), []]);
		await share(`${day(0)}T00:00:00`);
		expect(liveShares(store)).toMatchObject([{ endDate: day(0), endTime: '23:59:59' }]);
	}));
