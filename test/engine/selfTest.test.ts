import manifest from '../../package.json';
import { addGroup, addShare, liveShares } from '../sandbox/doors';
import { READINGS } from '../sandbox/readings';
import { DOORS } from '../sandbox/store';
import { people, playing, refusing, withBold } from './support/sandbox';

const WITH_SIGN_IN = { options: { redirectUri: 'app://signed-in' } };
const ago = (days) => new Date(Date.now() - days * 86_400_000).toJSON();
const SECRET_OR_PERSONAL = /[0-9a-f]{32}|resident|owner@|4711|front door/i;

/** An organization with a resident, whose records the self-test must leave as they are. */
const withSelfTest = (work, readings = {}) =>
	withBold(async (world) => {
		const { sandbox, store, bold } = world;
		const resident = store.addUser({ firstName: 'Resident', emailAddress: 'resident@example.com' });
		const share = addShare(store, { user: { id: resident } });
		addGroup(store, 'Residents', [resident]);
		Object.assign(store.devices.get(DOORS.front), {
			batteryLevel: 'Good',
			settings: { backupPin1: '4711' },
		});
		for (const days of [40.5, 6.5]) await sandbox.report({ type: 'DeviceStatus', time: ago(days) });
		const records = () => structuredClone([store.users, store.shares, store.userGroups]);
		const selfTest = async (parameters = WITH_SIGN_IN, more = {}) => {
			const { json, error } = await bold('organization.selfTest', parameters, more);
			expect([error, json.length]).toEqual([undefined, 1]);
			expect(JSON.stringify(json)).not.toMatch(SECRET_OR_PERSONAL);
			return json[0];
		};
		return await work({ ...world, share, records, selfTest });
	}, readings);

test('runs once for any number of items, opens with a verdict, and leaves Bold as it was', () =>
	withSelfTest(async ({ sandbox, records, selfTest }) => {
		const before = records();
		const report = await selfTest(WITH_SIGN_IN, { items: people(3) });

		expect(Object.entries(report)[0]).toEqual([
			'verdict',
			{
				onboarding: 'works: use the route Integration',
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
		expect(sandbox.requests('POST /v1/user-groups')).toHaveLength(2);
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
				expect(passed).toBe(store.readings.authorizationUser === 'named');
				expect(liveShares(store).map(({ id }) => id)).toEqual([share]);
			},
			{ [question]: reading },
		),
);

test('catches a Bold that ignores the user of a code', () =>
	withSelfTest(
		async ({ sandbox, selfTest }) => {
			expect(await selfTest()).toMatchObject({
				passed: false,
				signIn: { Integration: { result: 'someone else' }, routeToUse: 'Impersonate' },
			});
			sandbox.fault = refusing(/impersonate/, 404);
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

describe.each([
	['refused', { play: { status: 403 } }, {}],
	['carried out and not confirmed', { play: { status: 408 }, afterWork: true }, {}],
	[
		'not confirmed, at a Bold that lists no users and deletes no shares',
		{ play: { status: 408 }, afterWork: true },
		{ userList: '404', deleteShare: '405' },
	],
])('with each request in turn %s', (_name, fault, readings) => {
	test('every key and record that stays is named, and nothing of the answer is repeated', () =>
		withSelfTest(async ({ sandbox, store, selfTest }) => {
			await selfTest();
			// Every write, and a sample of the reads. Whether a read was carried out makes no difference.
			const turns = sandbox.log.flatMap(({ method }, turn) =>
				method === 'GET' && (fault.afterWork || turn % 4 > 0) ? [] : turn,
			);
			for (const turn of turns) {
				const before = store.nextId();
				const play = {
					...fault.play,
					body: { message: `Resident ${'f'.repeat(32)}`, code: 'Resident' },
				};
				sandbox.fault = playing([[turn, { ...fault, play }]]);
				const left = (await selfTest()).leftBehind.join('\n');
				const stayed = {
					share: liveShares(store),
					user: [...store.users.values()],
					group: [...store.userGroups.values()],
				};
				for (const [kind, records] of Object.entries(stayed)) {
					for (const { id } of records.filter((record) => record.id > before))
						expect(`${turn}: ${left}`).toMatch(new RegExp(`The ${kind} ${id}|Perhaps a ${kind}`));
				}
			}
			expect(turns.length).toBeGreaterThan(25);
		}, readings));
});
