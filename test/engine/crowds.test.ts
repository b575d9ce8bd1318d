import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { addShare, doorsOf } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { STAY, withBookings } from './support/booking';
import { sandboxCredentials } from './support/credentials';
import { outcomesOf, rowsOf, withGroup } from './support/group';
import { nodeOf } from './support/host';
import { CONTINUE, id, named, parametersOf, RETRY, run, start } from './support/run';
import { BY_EMAIL, people, playing, withBold } from './support/sandbox';

const begin = (name, parameters, environment) => {
	const running = start([nodeOf('bold', parametersOf(name, parameters))], environment);
	running.catch(() => undefined);
	return running;
};
const hanging = (route) => (request) =>
	route.test(`${request.method} ${request.path}`) ? { play: 'hang' } : undefined;
const failingFirst = (count, path) => (request) =>
	request.method === 'GET' && request.path === path && count-- > 0
		? { play: { status: 503 } }
		: undefined;
const BOOKING = { ...STAY, reference: 'B-1' };

describe('calls for one booking', () => {
	test('take effect in the order in which they arrived, whatever they look up first', () =>
		withBookings(async ({ sandbox, book, cancel, keys }) => {
			sandbox.latencyMs = 100;
			const booked = book({ deviceId: named('Front door') });
			await waitFor('the lookup', () => sandbox.log.length > 0);
			expect([(await cancel()).outcome, (await booked).outcome]).toEqual(['cancelled', 'created']);
			expect(keys()).toEqual([]);
		}));

	test('keep that order when the earlier one is far down a list', () =>
		withBookings(async ({ sandbox, bold, cancel, keys }) => {
			sandbox.latencyMs = 30;
			const booked = bold(
				'booking.upsert',
				{ ...STAY, reference: '={{ $json.id }}', options: { maxConcurrency: 1 } },
				{ items: [{ id: 'A' }, { id: 'B' }, { id: 'B-1' }], settings: CONTINUE },
			);
			await waitFor('the first item', () => sandbox.log.length > 0);
			await Promise.all([cancel(), booked]);
			expect(keys()).toEqual([]);
		}));

	test('wait for no other credential, for a bounded time, and not past a stop', () =>
		withBookings(async ({ sandbox, credentials, cancel, writes }) => {
			sandbox.fault = hanging(/^POST/);
			const stuck = begin('booking.upsert', BOOKING, { credentials });
			await waitFor('the write', () => writes().length > 0);
			sandbox.fault = undefined;

			const other = await run('booking.cancel', BOOKING, {
				credentials: sandboxCredentials(sandbox),
			});
			expect(outcomesOf(other)).toEqual(['notFound']);
			expect((await cancel({ options: { maxWaitSeconds: 1 } })).error).toContain(
				'still under way after 1 seconds',
			);

			const stopped = begin('booking.upsert', BOOKING, { credentials });
			await delay(200);
			stopped.cancel();
			stuck.cancel();
			expect((await cancel()).outcome).toBe('notFound');
			expect(writes()).toHaveLength(1);
		}));
});

test("a stop ends Batching's pause, and frees the group for the next run", () =>
	withGroup([], async ({ sandbox, credentials, group, sync }) => {
		const paused = begin(
			'userGroup.sync',
			{
				userGroupId: id(group.id),
				dryRun: false,
				whoGetsAccess: 'everyone',
				requestOptions: { batching: { batch: { batchSize: 1, batchInterval: 600_000 } } },
			},
			{ credentials, items: rowsOf('a') },
		);
		await waitFor('the first batch', () => sandbox.log.length > 0);
		paused.cancel();
		expect(outcomesOf(await sync(rowsOf('a')))).toEqual(['added']);
	}));

test('an import that is stopped halfway has members, and the next run does the rest', () =>
	withGroup([], async ({ sandbox, credentials, group, sync }) => {
		const items = people(250);
		sandbox.fault = ({ body }) => (body.email > 'person2' ? { play: 'hang' } : undefined);
		const parameters = { userGroupId: id(group.id), dryRun: false, whoGetsAccess: 'everyone' };
		const running = begin('userGroup.sync', parameters, {
			credentials,
			items: items.toSorted((a, b) => (a.email < b.email ? -1 : 1)),
		});
		await waitFor('some members', () => group.members.size >= 100, 10_000);
		running.cancel();
		await delay(500);
		sandbox.fault = undefined;
		const [kept, before] = [group.members.size, sandbox.requests('POST /v1/users').length];
		await sync(items);
		expect(group.members.size).toBe(250);
		expect(sandbox.requests('POST /v1/users').length - before).toBe(250 - kept);
	}));

describe('no passing fault is remembered', () => {
	test('by Revoke Access', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const items = people(30).map(({ email }) => ({ id: store.addUser({ emailAddress: email }) }));
			for (const user of items) addShare(store, { user });
			sandbox.fault = failingFirst(4, '/v2/shares');
			const { json } = await bold(
				'user.revokeAccess',
				{ userId: id('={{ $json.id }}') },
				{ items, settings: CONTINUE },
			);
			expect(json.map(({ error }) => Boolean(error))).toEqual(items.map((_, index) => index === 0));
			expect(items.filter((user) => doorsOf(store, user.id).length > 0)).toEqual([items[0]]);
		}));

	test('by Share › Create, which would then double every share', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const items = people(3).map(() => ({ id: store.addUser({}) }));
			const share = (settings?) =>
				bold(
					'share.create',
					{ ...STAY, userId: id('={{ $json.id }}'), options: { maxConcurrency: 1 } },
					{ items, settings },
				);
			await share();
			sandbox.fault = failingFirst(4, '/v2/shares');
			expect((await share(CONTINUE)).json.map(({ created }) => created)).toEqual([
				undefined,
				false,
				false,
			]);
			expect(store.shares.size).toBe(3);
		}));
});

describe('executions that need the whole list', () => {
	const crowdAt = (store, count) => {
		for (let made = 0; made < count; made++) addShare(store, { user: { id: store.addUser({}) } });
	};
	const ALL = { returnAll: true };

	test('share a read', () =>
		withBold(async ({ sandbox, store, bold }) => {
			crowdAt(store, 300);
			sandbox.latencyMs = 200;
			const lists = await Promise.all(Array.from({ length: 12 }, () => bold('share.getAll', ALL)));
			expect(lists.map(({ json }) => json.length)).toEqual(Array(12).fill(300));
			const firstPages = sandbox.log.filter(({ query }) => query.offset === '0');
			expect(firstPages.length).toBeLessThan(6);
		}));

	test('never get one that began before they asked', () =>
		withBold(async ({ sandbox, store, bold }) => {
			sandbox.latencyMs = 600;
			const early = bold('share.getAll', ALL);
			await waitFor('the read', () => sandbox.log.length > 0);
			crowdAt(store, 1);
			expect([(await bold('share.getAll', ALL)).json.length, (await early).json]).toEqual([1, []]);
		}));

	test('read it themselves when the one that read for them is stopped', () =>
		withBold(async ({ sandbox, store, credentials, bold }) => {
			crowdAt(store, 1);
			sandbox.latencyMs = 600;
			sandbox.fault = playing([[1, { play: 'hang' }]]);
			const first = bold('share.getAll', ALL);
			await waitFor('the first read', () => sandbox.log.length > 0);
			const reader = begin('share.getAll', ALL, { credentials });
			await delay(100);
			const follower = bold('share.getAll', ALL);
			await waitFor('the second read', () => sandbox.log.length > 1);
			reader.cancel();
			expect([(await first).json.length, (await follower).json.length]).toEqual([1, 1]);
		}));
});

describe('one pace', () => {
	test('a wait that Bold asks of one execution holds for the next, and not for an activation', () =>
		withBold(async ({ sandbox, credentials, bold }) => {
			const signedIn = { authentication: 'oAuth2' };
			sandbox.fault = playing([[0, { play: { status: 429, headers: { 'retry-after': '60' } } }]]);
			const refused = begin('account.get', signedIn, { credentials });
			await waitFor('the refusal', () => sandbox.log[0]?.status === 429);
			const impatient = await bold('account.get', { ...signedIn, options: { maxWaitSeconds: 5 } });
			const door = await bold('device.activate', { ...signedIn, deviceId: named('Front door') });
			refused.cancel();

			expect(impatient.error.message).toContain('more than the 5 allowed');
			expect(door.json).toMatchObject([{ activated: true, deviceId: DOORS.front }]);
			expect(sandbox.requests('GET /v1/account')).toHaveLength(1);
		}));

	test("one execution's giving up is not another's", () =>
		withBold(async ({ sandbox, bold }) => {
			sandbox.rateLimit = () => false;
			const patient = bold('user.createManaged', BY_EMAIL, { items: people(2) });
			const { error } = await bold('account.get', { options: { maxWaitSeconds: 1 } });
			expect(error.message).toContain('did not lift');
			sandbox.rateLimit = undefined;
			expect((await patient).json).toHaveLength(2);
		}));
});

test("after Retry On Fail, Sync's hint agrees with its items", () =>
	withGroup([], async ({ sandbox, sync }) => {
		sandbox.fault = playing([[3, { play: { status: 500 } }]]);
		const result = await sync(rowsOf('a', 'b'), { options: { maxConcurrency: 1 } }, RETRY);
		expect([outcomesOf(result), result.hints[0]]).toEqual([
			['added', 'added'],
			'Applied: 2 added.',
		]);
	}));
