import fc from 'fast-check';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { pollingTrigger } from './support/poll';
import { refusing, withSandbox } from './support/sandbox';

const MINUTE = 60_000;
const START = Date.parse('2027-07-01T12:00:00Z');
const HEALTH = ['batteryLow', 'offline', 'backOnline'];

let now;
beforeEach(() => {
	now = START;
	jest.spyOn(Date, 'now').mockImplementation(() => now);
});
afterEach(() => jest.restoreAllMocks());

const ago = (minutes) => new Date(now - minutes * MINUTE).toISOString();
const named = (items) => items.map(({ event, deviceId }) => `${deviceId} ${event}`);

const withLocks = (parameters, work) =>
	withSandbox((sandbox, credentials) => {
		const set = (door, fields) => Object.assign(sandbox.store.devices.get(DOORS[door]), fields);
		const register = (staticData) =>
			pollingTrigger(
				{ events: HEALTH, simplify: true, ...parameters },
				{ credentials, staticData },
			);
		return work({ sandbox, set, register, trigger: register() });
	});

test('trouble at publishing comes once, and a lock without a Connect or with an unknown word has none', () =>
	withLocks({}, async ({ set, trigger }) => {
		set('front', { batteryLevel: 'Low', gatewayLastSeen: ago(30) });
		set('london', { gatewayLastSeen: ago(31) });
		set('storage', { batteryLevel: 'Charging' });
		expect(await trigger.poll()).toMatchObject([
			{
				event: 'batteryLow',
				deviceId: DOORS.front,
				deviceName: 'Front door',
				batteryLevel: 'Low',
				time: ago(0),
			},
			{ event: 'offline', deviceId: DOORS.london, lastSeen: ago(31), userId: null },
		]);
		expect(await trigger.poll()).toEqual([]);
	}));

test.each([
	[['batteryLow'], ['/v2/devices']],
	[['activated'], ['/v2/events']],
	[
		['activated', 'offline'],
		['/v2/devices', '/v2/events'],
	],
])('%j asks only for %j', (events, paths) =>
	withLocks({ events }, async ({ sandbox, trigger }) => {
		await trigger.poll();
		expect(sandbox.log.map(({ path }) => path)).toEqual(paths);
	}),
);

test('the filter on devices and the option hold, also for a lock that Bold does not list', () =>
	withLocks(
		{
			filters: { deviceIds: [DOORS.london] },
			options: { offlineAfterMinutes: 5 },
			simplify: false,
		},
		async ({ set, trigger }) => {
			set('front', { batteryLevel: 'Critical' });
			set('london', { shared: true, gatewayLastSeen: ago(6) });
			const items = await trigger.poll();
			expect(named(items)).toEqual(['103 offline']);
			expect(items[0].settings).toEqual({ activationTime: 5 });
		},
	));

test('a test in the editor shows present trouble, and a poll that fails halfway loses nothing', () =>
	withLocks({ events: ['batteryLow', 'activated'] }, async ({ sandbox, set, trigger }) => {
		await trigger.poll();
		set('front', { batteryLevel: 'Low' });
		await sandbox.report({ type: 'DeviceActivation', result: 'Success', time: ago(0) });
		const both = ['101 activated', '101 batteryLow'];
		expect(named(await trigger.poll('manual'))).toEqual(both);
		for (const route of [/events/, /devices/]) {
			sandbox.fault = refusing(route);
			await expect(trigger.poll()).rejects.toThrow('403');
		}
		sandbox.fault = undefined;
		expect(named(await trigger.poll())).toEqual(both);
	}));

const anyLock = fc.record({
	level: fc.constantFrom('Excellent', 'Good', 'Low', 'Low', 'Critical', 'Charging'),
	isOnline: fc.boolean(),
});
const anyHistory = fc.array(
	fc.record({
		front: anyLock,
		london: anyLock,
		fails: fc.constantFrom(false, false, true),
		restarts: fc.boolean(),
		replacesStorage: fc.boolean(),
	}),
	{ minLength: 6, maxLength: 14 },
);
const SEVERITY = { Excellent: 0, Good: 0, Low: 1, Critical: 2 };

test.each([[HEALTH], [['batteryLow', 'offline']]])(
	'with %j, each change comes once, and the state is bounded by the devices',
	async (events) => {
		const check = (history) =>
			withLocks({ events }, async ({ sandbox, set, register, trigger }) => {
				const { store } = sandbox;
				const told = {
					front: { severity: 0, isOnline: true },
					london: { severity: 0, isOnline: true },
				};
				let saved;
				let replaced = DOORS.storage;
				const poll = async (isActivation) => {
					const items = await trigger
						.poll()
						.catch((error) => void expect(error.httpCode).toBe('403'));
					// n8n saves static data on activation, and then only when a poll emits.
					if (isActivation || items?.length > 0) saved = trigger.staticData();
					return named(items ?? []).filter((item) => /^10[13] /.test(item));
				};
				for (const door of Object.keys(told)) set(door, { gatewayLastSeen: ago(0) });
				await poll(true);

				for (const { fails, restarts, replacesStorage, ...locks } of history) {
					now += 60 * MINUTE;
					if (replacesStorage) {
						store.devices.delete(replaced);
						replaced = store.add(store.devices, { batteryLevel: 'Low' });
					}
					for (const [door, { level, isOnline }] of Object.entries(locks)) {
						set(door, { batteryLevel: level, ...(isOnline && { gatewayLastSeen: ago(1) }) });
					}
					sandbox.fault = fails ? refusing(/devices/) : undefined;
					const emitted = await poll(false);
					sandbox.fault = undefined;
					now += MINUTE;
					if (restarts) trigger = register(saved);
					emitted.push(...(await poll(restarts)));

					const expected = Object.entries(locks).flatMap(([door, { level, isOnline }]) => {
						const was = told[door];
						told[door] = { severity: SEVERITY[level] ?? was.severity, isOnline };
						return [
							...(told[door].severity > was.severity ? ['batteryLow'] : []),
							...(isOnline === was.isOnline ? [] : [isOnline ? 'backOnline' : 'offline']),
						]
							.filter((event) => events.includes(event))
							.map((event) => `${DOORS[door]} ${event}`);
					});
					expect(emitted).toEqual(expected);
					const kept = Object.keys(trigger.staticData()['node:Bold'].health ?? {});
					expect(kept.filter((id) => !store.devices.has(Number(id)))).toEqual([]);
				}
			});
		await fc.assert(fc.asyncProperty(anyHistory, check), { seed: 2027, numRuns: draws(25) });
	},
);

test('a Connect that works a gate is offline too, and one that only serves a lock comes once', () =>
	withLocks({}, async ({ sandbox, set, trigger }) => {
		const connect = (id, activatable) => ({
			id,
			type: 'Gateway',
			activatable,
			gatewayId: id,
			gatewayLastSeen: ago(45),
		});
		sandbox.store.devices.set(201, connect(201, false)).set(300, connect(300, true));
		set('front', { gatewayLastSeen: ago(45) });
		expect(named(await trigger.poll())).toEqual([`${DOORS.front} offline`, '300 offline']);
	}));

test('an empty battery alerts once, also after a stored Critical', () =>
	withLocks({ events: ['batteryLow'] }, async ({ set, register, trigger }) => {
		set('front', { batteryLevel: 'Critical' });
		await trigger.poll();
		const restarted = register(trigger.staticData());
		for (const door of ['front', 'storage']) set(door, { batteryLevel: 'Empty' });
		expect(named(await restarted.poll())).toEqual(['101 batteryLow', '102 batteryLow']);
		expect(await restarted.poll()).toEqual([]);
	}));
