import manifest from '../../package.json';
import { addGroup, liveShares } from '../sandbox/doors';
import { READINGS } from '../sandbox/readings';
import { DOORS } from '../sandbox/store';
import { people, refusing } from './support/sandbox';
import { WITH_SIGN_IN, withSelfTest } from './support/selfTest';

test('runs once for any number of items, opens with a verdict, and leaves Bold as it was', () =>
	withSelfTest(async ({ sandbox, store, records, selfTest }) => {
		const before = records();
		const report = await selfTest(WITH_SIGN_IN, { items: people(3) });

		expect(Object.entries(report)[0]).toEqual([
			'verdict',
			{
				onboarding: 'works',
				group: 'works',
				bookings: 'works',
				revoking: 'works',
				review: 'works',
			},
		]);
		expect(report).toMatchObject({
			passed: true,
			leftBehind: [],
			oldestEventDays: 40,
			batteryLevels: ['Good'],
			subscription: { webKeys: true },
			version: manifest.version,
		});
		expect(records()).toEqual(before);
		expect(sandbox.requests('POST /v1/user-groups')).toHaveLength(3);
		expect([store.bearers.size, store.refreshTokens.size]).toEqual([1, 1]);
		expect(sandbox.log.filter(({ path }) => path.includes('remote'))).toEqual([]);
		for (const { body } of sandbox.requests('POST /v2/shares')) {
			const [start, end] = ['start', 'end'].map((edge) =>
				Date.parse(`${body[`${edge}Date`]}T${body[`${edge}Time`]}Z`),
			);
			expect([new Date(start).getUTCFullYear(), end - start]).toEqual([
				new Date().getFullYear() + 1,
				60_000,
			]);
		}
	}));

test('two at once do not meet', () =>
	withSelfTest(async ({ records, selfTest }) => {
		const before = records();
		expect(await Promise.all([selfTest(), selfTest()])).toMatchObject([
			{ passed: true },
			{ passed: true },
		]);
		expect(records()).toEqual(before);
	}));

test.each(Object.entries(READINGS).flatMap(([question, all]) => all.map((one) => [question, one])))(
	'reports that %s is "%s"',
	(question, reading) =>
		withSelfTest(
			async ({ store, share, selfTest }) => {
				store.permissions.webKeys = question !== 'webKeyRefusal';
				const { readings, passed } = await selfTest();
				const unseen = question === 'webKeyRefusal' ? 'shareWebKey' : 'webKeyRefusal';
				expect(readings).toEqual({ ...store.readings, [unseen]: 'not known' });
				expect(passed).toBe(!/^not allowed|until written/.test(reading));
				expect(liveShares(store).map(({ id }) => id)).toEqual([share]);
			},
			{ [question]: reading },
		),
);

test('catches a Bold that ignores the user of a code', () =>
	withSelfTest(
		async ({ store, selfTest }) => {
			expect(await selfTest()).toMatchObject({
				passed: true,
				signIn: { Integration: { result: 'someone else' }, routeToUse: 'Automatic' },
			});
			store.readings.impersonate = 'absent (404)';
			expect((await selfTest()).verdict.onboarding).toMatch(/^does not work: .* someone else/);
		},
		{ authorizationUser: 'ignored' },
	));

test('says what a job that it could not try needs', () =>
	withSelfTest(async ({ sandbox, store, selfTest }) => {
		for (const id of [DOORS.storage, DOORS.london]) store.devices.delete(id);
		expect(await selfTest({})).toMatchObject({
			verdict: {
				onboarding: expect.stringMatching(/^not tried: .*It needs the option 'Redirect URI'/),
				bookings: 'works',
			},
			passed: true,
		});
		expect(sandbox.log.filter(({ path }) => /authorization|impersonate/.test(path))).toEqual([]);
		store.devices.clear();
		expect(await selfTest()).toMatchObject({
			verdict: { group: 'not tried: It needs a lock', bookings: 'not tried: It needs a lock' },
			passed: true,
		});
	}));

test('finds the oldest of many events in few requests', () =>
	withSelfTest(async ({ sandbox, selfTest }) => {
		for (let count = 0; count < 5000; count++) await sandbox.report({ type: 'DeviceStatus' });
		expect((await selfTest()).oldestEventDays).toBe(40);
		expect(sandbox.requests('GET /v2/events').length).toBeLessThan(20);
	}));

test('names what it could not remove', () =>
	withSelfTest(async ({ sandbox, store, selfTest }) => {
		const before = store.nextId();
		sandbox.fault = refusing(/^(DELETE|PUT \/v2\/shares)/, 404);
		const { verdict, leftBehind } = await selfTest();
		const stayed = [store.users, store.shares, store.userGroups]
			.flatMap((all) => [...all.keys()])
			.filter((id) => id > before);
		expect(verdict.revoking).toMatch(/^does not work: Revoke share/);
		expect(leftBehind.map((line) => Number(/\d+/.exec(line)[0])).sort()).toEqual(stayed.sort());
	}));

test('touches no user whom Bold says it already had', () =>
	withSelfTest(async ({ sandbox, selfTest }) => {
		sandbox.fault = ({ path }) =>
			path === '/v1/users' ? { play: { status: 409, body: { userId: 1 } } } : undefined;
		expect((await selfTest()).verdict.onboarding).toMatch(/^does not work: Create user/);
		expect(sandbox.log.filter(({ path }) => /users\/1$/.test(path))).toEqual([]);
	}));

test('names the sign-ins that Bold did not end', () =>
	withSelfTest(async ({ sandbox, selfTest }) => {
		sandbox.fault = ({ path }) =>
			path === '/v2/oauth/revoke' ? { play: { status: 200, body: {} } } : undefined;
		expect((await selfTest()).leftBehind).toEqual(
			Array(3).fill(expect.stringContaining('A sign-in by')),
		);
	}));

test("leaves the organization's own blocks alone", () =>
	withSelfTest(async ({ store, records, selfTest }) => {
		addGroup(store, 'Blocked (n8n)', [store.addUser({ firstName: 'Former' })]);
		const before = records();
		expect([(await selfTest()).verdict.revoking, records()]).toEqual(['works', before]);
	}));
