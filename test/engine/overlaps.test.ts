import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { addGroup, addShare, doorsOf, liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { STAY, withBookings } from './support/booking';
import { withGroup } from './support/group';
import { contact, CONTINUE, id, named, RETRY } from './support/run';
import { people, playing, refusing, withBold } from './support/sandbox';

afterEach(() => jest.restoreAllMocks());

const SLOW_RETRY = { ...RETRY, waitBetweenTries: 600 };
const BY_CONTACT = { userId: contact('={{ $json.email }}') };

describe('a call decides from reads that began after every earlier write about its subject', () => {
	test('a share that is under way for the last of 15 leavers', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const items = people(15);
			const last = items.map(({ email }) => store.addUser({ emailAddress: email })).at(-1);
			// Each of its reads fails once, so that its share comes after the revocation has read the list.
			sandbox.fault = playing([0, 1].map((turn) => [turn, { play: { status: 500 } }]));
			const sharing = bold('share.create', { ...STAY, userId: id(last) });
			await waitFor('the second try', () => sandbox.log.length === 2);
			const { json } = await bold('user.revokeAccess', BY_CONTACT, { items });
			await sharing;
			expect([json.at(-1).outcome, doorsOf(store, last)]).toEqual(['revoked', []]);
		}));

	test('a share that is made between two batches', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const items = people(2);
			const [, second] = items.map(({ email }) => store.addUser({ emailAddress: email }));
			const requestOptions = { batching: { batch: { batchSize: 1, batchInterval: 2500 } } };
			const revoking = bold('user.revokeAccess', { ...BY_CONTACT, requestOptions }, { items });
			await waitFor('the first batch', () => sandbox.requests('GET /v2/users/#').length > 0);
			await delay(100);
			await bold('share.create', { ...STAY, userId: id(second) });
			expect([(await revoking).json[1].outcome, doorsOf(store, second)]).toEqual(['revoked', []]);
		}));
});

describe('a retry does not undo a later call', () => {
	const failFirst = (sandbox, route) => {
		const refuse = refusing(route, 502);
		return new Promise((resolve) => {
			sandbox.fault = (request) => {
				if (!refuse(request)) return undefined;
				sandbox.fault = undefined;
				resolve();
				return refuse(request);
			};
		});
	};

	test('a booking and its cancellation', () =>
		withBookings(async ({ sandbox, book, cancel, keys }) => {
			const failed = failFirst(sandbox, /^POST \/v2\/users/);
			const booking = book({}, SLOW_RETRY);
			await failed;
			await cancel();
			expect([(await booking).error, keys()]).toEqual([
				expect.stringContaining('A later call'),
				[],
			]);
		}));

	test('and still runs when the later call only reads, or is about another record', () =>
		withBookings(async ({ sandbox, book, cancel, get, keys }) => {
			const failed = failFirst(sandbox, /^POST \/v2\/users/);
			const booking = book({}, SLOW_RETRY);
			await failed;
			await Promise.all([get(), cancel({ reference: 'B-2' })]);
			expect([(await booking).outcome, keys().length]).toEqual(['created', 1]);
		}));

	test.each([
		['addUser', expect.stringContaining('A later call'), []],
		// The list is the truth.
		['sync', undefined, ['person0']],
	])('%s and a revocation', (operation, message, members) =>
		withGroup([], async ({ sandbox, store, bold, group, names }) => {
			const items = people(1);
			const userId = id(store.addUser({ emailAddress: items[0].email }));
			const failed = failFirst(sandbox, /^POST \/v1\/(users|user-groups)/);
			const parameters = {
				userGroupId: id(group.id),
				userId,
				dryRun: false,
				whoGetsAccess: 'everyone',
			};
			const adding = bold(`userGroup.${operation}`, parameters, { items, settings: SLOW_RETRY });
			await failed;
			await bold('user.revokeAccess', { userId });
			expect([(await adding).error?.message, names()]).toEqual([message, members]);
		}),
	);
});

test('a request that hangs ends by itself, and holds up neither the others of its list nor a revocation', () =>
	withGroup([], async ({ sandbox, store, sync, bold, group }) => {
		const leaver = store.addUser({ emailAddress: 'leaver@example.com' });
		addShare(store, { user: { id: leaver } });
		sandbox.fault = ({ body }) =>
			body.email === 'person3@example.com' ? { play: 'hang' } : undefined;
		const syncing = sync(people(20), {}, CONTINUE);
		await waitFor('the others to join', () => group.members.size === 19, 10_000);
		await bold('user.revokeAccess', { userId: id(leaver) });
		expect([doorsOf(store, leaver), (await syncing).json[3].error]).toEqual([
			[],
			expect.stringContaining('did not answer in time'),
		]);
	}));

test.each(['cut', 'stall', { status: 408 }, { status: 200, body: '[{"id":' }])(
	'a read that meets %j is sent again',
	(play) =>
		withBookings(async ({ sandbox, book, cancel, keys }) => {
			await book();
			sandbox.fault = playing([[0, { play }]]);
			expect([(await cancel({ requestOptions: { timeout: 1000 } })).outcome, keys()]).toEqual([
				'cancelled',
				[],
			]);
		}),
);

describe('a door opens now, or not at all', () => {
	test('when its lookup is refused for longer than ten seconds, also with Retry On Fail', () =>
		withBold(async ({ sandbox, bold, writes }) => {
			sandbox.fault = playing([[0, { play: { status: 429, headers: { 'retry-after': '13' } } }]]);
			const { error } = await bold(
				'device.activate',
				{ deviceId: named('Front door') },
				{ settings: RETRY },
			);
			expect([error?.message, writes()]).toEqual([
				expect.stringContaining('within 10 seconds'),
				[],
			]);
		}));

	test('a 429 is not blamed on the daily limit', () =>
		withBold(async ({ sandbox, bold }) => {
			sandbox.fault = () => ({ play: { status: 429, body: { code: 'TooManyRequests' } } });
			const { error } = await bold('device.activate', { deviceId: id(DOORS.front) });
			expect([error.description, sandbox.log.length]).toEqual([
				expect.stringContaining('one request too many'),
				1,
			]);
		}));
});

test.each([
	['share.update', 'share.delete', 'DELETE /v2/shares'],
	['share.update', 'share.createWebKey', 'POST /v2/shares'],
	['user.update', 'user.invite', 'PUT /v2/users'],
	['userGroup.update', 'userGroup.delete', 'DELETE /v1/user-groups'],
])('%s is not overtaken by %s', (earlier, later, route) =>
	withBold(async ({ sandbox, store, bold, writes }) => {
		const userId = store.addUser({ emailAddress: 'a@example.com' });
		const shareId = addShare(
			store,
			{ user: { id: userId } },
			{ endDate: '2037-07-08', endTime: '11:00:00' },
		);
		const parameters = {
			userId: id(userId),
			shareId: id(shareId),
			userGroupId: id(addGroup(store, 'Staff')),
			updateFields: { remarks: 'New', end: '2037-07-09' },
		};
		sandbox.fault = playing([[0, { play: { status: 500 } }]]);
		const first = bold(earlier, parameters);
		while (sandbox.log.length === 0) await delay(5);
		await bold(later, parameters);
		expect((await first).error).toBeUndefined();
		expect(writes().map(({ method, path }) => `${method} ${path}`)).toEqual([
			expect.stringMatching(/^PUT .*\d$/),
			expect.stringContaining(route),
		]);
		expect(liveShares(store)).toHaveLength(later === 'share.delete' ? 0 : 1);
	}),
);

test('a clock that is set back lengthens no wait', () =>
	withBold(async ({ sandbox, bold }) => {
		sandbox.fault = playing([[0, { play: { status: 429, headers: { 'retry-after': '1' } } }]]);
		const running = bold('account.get', { options: { maxWaitSeconds: 2 } });
		await waitFor('the refusal', () => sandbox.log[0]?.status === 429);
		await delay(100);
		const now = Date.now;
		jest.spyOn(Date, 'now').mockImplementation(() => now() - 3_600_000);
		const result = await Promise.race([running, delay(20_000, undefined, { ref: false })]);
		expect(result?.json).toHaveLength(1);
	}));
