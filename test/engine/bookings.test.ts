import { acceptInvitation, addShare, liveShares, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day, STAY, withBookings } from './support/booking';
import { id, RETRY } from './support/run';
import { refusing } from './support/sandbox';

const HIDING = { shareExternalId: 'left out', shareWebKey: 'left out' };
const STUBBORN = {
	deleteShare: 'changes nothing',
	deleteUser: '405',
	putSource: 'ignored',
	put: 'keeps',
};
const WEB_KEY = { key: 'webKey' };

function crowd(store, count) {
	const user = { id: store.addUser({ firstName: 'Resident' }) };
	for (let made = 0; made < count; made++) addShare(store, { user });
}

describe.each([
	['as it should', {}],
	['hiding fields', { ...HIDING, shareFilter: 'ignored' }],
	['ignoring writes', { ...STUBBORN, shareFilter: 'matches nothing' }],
])('with Bold %s', (_name, readings) => {
	test('one invitation lasts through a repeat, new dates and a new door, until the cancellation', () =>
		withBookings(async ({ store, book, cancel, keys, writes }) => {
			const first = await book();
			expect(first).toMatchObject({
				outcome: 'created',
				start: '2037-07-01T15:00:00',
				end: '2037-07-08T11:00:00',
			});
			const written = writes().length;
			expect(await book()).toEqual({ ...first, outcome: 'unchanged' });
			expect(writes()).toHaveLength(written);

			const moved = await book({
				deviceId: id(DOORS.storage),
				end: '2037-07-10',
				additionalFields: { guestName: 'Room 4' },
			});
			expect(moved).toMatchObject({ outcome: 'updated', url: first.url, userId: first.userId });
			expect(sharesBehind(store, first.url)).toMatchObject([
				{ id: moved.shareId, source: { device: { id: DOORS.storage } }, endDate: '2037-07-10' },
			]);
			expect(store.users.get(first.userId).firstName).toBe('Room 4');

			expect(await cancel()).toMatchObject({ outcome: 'cancelled', shareIds: [moved.shareId] });
			expect(keys()).toEqual([]);
			expect((await cancel()).outcome).toBe('notFound');
			expect((await book()).outcome).toBe('created');
			expect(sharesBehind(store, first.url)).toEqual([]);
		}, readings));

	test.each(['invitation', 'webKey'])('Replace Link revokes the old %s', (key) =>
		withBookings(async ({ store, book, keys }) => {
			const old = await book({ key });
			const { outcome, url } = await book({ key, options: { replaceLink: true } });
			expect([
				outcome,
				sharesBehind(store, old.url),
				sharesBehind(store, url).length,
				keys().length,
			]).toEqual(['updated', [], 1, 1]);
		}, readings),
	);

	test('a stay that is over gets no key and loses its own, once', () =>
		withBookings(async ({ book, keys, writes }) => {
			const past = { start: '2020-07-01', end: '2020-07-08' };
			expect(await book(past)).toMatchObject({ outcome: 'over', url: null, shareId: null });
			expect(writes()).toEqual([]);
			await book();
			expect([(await book(past)).outcome, keys()]).toEqual(['over', []]);
			const written = writes().length;
			await book(past);
			expect(writes()).toHaveLength(written);
		}, readings));

	test('only the whole mark counts, and no name poses as one', () =>
		withBookings(async ({ store, bold, book, cancel }) => {
			const mark = 'n8n-booking:1::B-1';
			addShare(store, { user: { id: store.addUser({ lastName: mark }) } });
			await book({ reference: 'B-10', additionalFields: { guestName: mark } });
			await book({ additionalFields: { list: 'Loft' } });
			await book({ reference: 'b:c', additionalFields: { list: 'a' } });

			expect((await cancel()).outcome).toBe('notFound');
			expect((await cancel({ reference: 'c', additionalFields: { list: 'a:b' } })).outcome).toBe(
				'notFound',
			);
			expect(liveShares(store)).toHaveLength(4);
			expect(
				(await bold('booking.getAll')).json.map(({ list, reference }) => [list, reference]),
			).toEqual([
				[null, 'B-10'],
				['Loft', 'B-1'],
				['a', 'b:c'],
			]);
		}, readings));
});

test('a web key has remote activation, and needs a Bold Connect', () =>
	withBookings(async ({ book, keys, writes }) => {
		expect((await book({ ...WEB_KEY, deviceId: id(DOORS.storage) })).error).toContain(
			'Bold shows none for Storage room',
		);
		expect(writes()).toEqual([]);
		const { url } = await book(WEB_KEY);
		expect(keys()).toMatchObject([{ webKey: url, permissions: { remoteActivate: true } }]);
		expect(await book({ ...WEB_KEY, end: '2037-07-09' })).toMatchObject({
			outcome: 'updated',
			url,
		});
	}));

test('a web key that Bold does not show again is null with a reason, and the repeat writes nothing', () =>
	withBookings(async ({ book, writes }) => {
		expect((await book(WEB_KEY)).url).toContain('https://');
		const written = writes().length;
		expect(await book(WEB_KEY)).toMatchObject({
			outcome: 'unchanged',
			url: null,
			note: expect.stringContaining("'Replace Link'"),
		});
		expect(writes()).toHaveLength(written);
	}, HIDING));

test('a web key that another worker has just made is given, not called hidden', () =>
	withBookings(async ({ sandbox, book, keys }) => {
		const { url } = await book(WEB_KEY);
		const beforeTheKey = keys().map((share) => ({ ...share, webKey: undefined }));
		sandbox.fault = ({ path }) =>
			path === '/v2/shares' ? { play: { status: 200, body: beforeTheKey } } : undefined;
		expect((await book(WEB_KEY)).url).toBe(url);
	}));

test('Get shows whether the guest has accepted, and the link only on request', () =>
	withBookings(async ({ store, book, get, cancel }) => {
		expect((await get()).error).toContain("'Reference' fits no booking");
		const { userId, url } = await book();
		expect(await get()).toEqual(expect.not.objectContaining({ url: expect.anything() }));
		expect(await get({ options: { includeSecrets: true } })).toMatchObject({
			accepted: false,
			url,
		});

		acceptInvitation(store, userId);

		expect((await get()).accepted).toBe(true);
		expect(await book()).toMatchObject({
			outcome: 'unchanged',
			url: null,
			note: expect.stringContaining('accepted'),
		});
		await cancel();
		expect([store.shares.size, store.users.has(userId)]).toEqual([0, true]);
	}));

test('the user and the invitation outlast a stay that moves far ahead', () =>
	withBookings(async ({ store, book }) => {
		const { userId } = await book({ start: '', end: day(3) });
		expect(store.users.get(userId).autoRemoveAfter).toBe('MONTH');
		const { url } = await book({ start: day(200), end: day(203) });
		const { autoRemoveAfter, invitation } = store.users.get(userId);
		expect([autoRemoveAfter, invitation.url, invitation.expiration > day(203)]).toEqual([
			'YEAR',
			url,
			true,
		]);

		await book({ start: '', end: day(203) });
		expect(sharesBehind(store, url)[0].startDate < day(0)).toBe(true);
	}));

test('an invitation that has lapsed is renewed', () =>
	withBookings(async ({ store, book }) => {
		const first = await book();
		store.users.get(first.userId).invitation.isExpired = true;
		const { outcome, url } = await book();
		expect([outcome, url === first.url, sharesBehind(store, url).length]).toEqual([
			'updated',
			false,
			1,
		]);
	}));

test('a stay is over by the clock at the door', () =>
	withBookings(async ({ store, book }) => {
		const end = new Date().toISOString().slice(0, 19);
		store.devices.get(DOORS.front).timeZone = 'Asia/Tokyo';
		expect((await book({ start: '', end })).outcome).toBe('over');
		store.devices.get(DOORS.front).timeZone = 'America/Chicago';
		expect((await book({ start: '', end })).outcome).toBe('created');
	}));

test('Retry On Fail finishes a booking whose reply was lost, with one key', () =>
	withBookings(async ({ sandbox, store, book, keys }) => {
		sandbox.fault = ({ method, path }) =>
			method === 'POST' && path === '/v2/shares' ? { play: 'reset', afterWork: true } : undefined;
		const { url } = await book({}, RETRY);
		expect([sharesBehind(store, url).length, keys().length]).toEqual([1, 1]);
	}));

test('a share that Bold refuses leaves no user, and one that it will not end is no cancellation', () =>
	withBookings(async ({ sandbox, store, book, cancel }) => {
		sandbox.fault = refusing(/^POST \/v2\/shares/);
		expect([(await book()).error, store.users.size]).toEqual([expect.stringContaining('403'), 0]);
		sandbox.fault = refusing(/^(PUT|DELETE)/);
		await book();
		expect((await cancel()).error).toContain('may still open its door');
	}));

describe("Bold's filter", () => {
	const unfiltered = (sandbox) =>
		sandbox.requests('GET /v2/shares').filter(({ query }) => !query.externalId);

	test('is trusted once it has returned a booking, for that credential alone', () =>
		withBookings(async ({ sandbox, store, book }) => {
			crowd(store, 300);
			await book();
			expect(unfiltered(sandbox)).not.toEqual([]);
			sandbox.log.length = 0;
			await book({ reference: 'B-2' });
			expect([unfiltered(sandbox).length, sandbox.log.length]).toEqual([0, 5]);
			await book({ reference: 'B-3', authentication: 'oAuth2' });
			expect(unfiltered(sandbox)).not.toEqual([]);
		}));

	test('that stops matching loses that trust, and leaves one key', () =>
		withBookings(async ({ store, book, keys }) => {
			const { url } = await book();
			store.readings.shareFilter = 'matches nothing';
			expect([(await book()).url, keys().length]).toEqual([url, 1]);
		}));

	test('that answers 404 is no proof that a booking is gone', () =>
		withBookings(async ({ sandbox, book, cancel }) => {
			await book();
			sandbox.fault = ({ query }) => (query.externalId ? { play: { status: 404 } } : undefined);
			expect((await cancel()).outcome).toBe('cancelled');
		}));

	test('that works is enough where the list cannot be read whole', () =>
		withBookings(
			async ({ store, book, cancel }) => {
				crowd(store, 150);
				expect([(await book()).outcome, (await cancel()).outcome]).toEqual([
					'created',
					'cancelled',
				]);
			},
			{ sharePaging: 'offset ignored' },
		));

	test.each(['matches nothing', 'ignored'])(
		'that %s there means no key, and no notFound',
		(shareFilter) =>
			withBookings(
				async ({ store, book, cancel, keys }) => {
					crowd(store, 150);
					expect([(await book()).error, (await cancel()).error]).toEqual(
						Array(2).fill(expect.stringContaining('list is incomplete')),
					);
					expect(keys()).toEqual([]);
				},
				{ sharePaging: 'offset ignored', shareFilter },
			),
	);
});

test.each([
	[{ reference: ' ' }, "'Reference' is empty"],
	[{ reference: '={{ "" + $json.missing }}' }, "'Reference' has an expression that gave nothing"],
	[{ reference: '=B-{{ $json.missing }}' }, "'Reference' has an expression that gave nothing"],
	[{ reference: 'n/a' }, "'Reference' is a placeholder"],
	[{ reference: 'x'.repeat(250) }, 'too long together'],
	[{ additionalFields: { list: '={{ $json.missing }}' } }, "'List' is empty"],
	[{ end: STAY.start }, "'End' is not after 'Start'"],
])('%j is refused before any request', (parameters, message) =>
	withBookings(async ({ sandbox, book }) => {
		expect((await book(parameters)).error).toContain(message);
		expect(sandbox.log).toEqual([]);
	}),
);
