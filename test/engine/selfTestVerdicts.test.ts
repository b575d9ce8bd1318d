import { addGroup, addShare, doorsOf, liveShares, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { STAY } from './support/booking';
import { contact, id } from './support/run';
import { refusing, withBold } from './support/sandbox';

const SIGN_IN = { options: { redirectUri: 'app://signed-in' } };
const selfTest = async ({ bold }, parameters = SIGN_IN) => {
	const [report] = (await bold('organization.selfTest', parameters)).json;
	const fails = Object.values(report.verdict).some((one) => one.startsWith('does not work'));
	expect(report.passed).toBe(!fails);
	return report;
};

/** Each job as a builder runs it. It gives whether the right doors open afterwards. */
const JOBS = {
	async onboarding({ sandbox, store, run }) {
		const [first, second] = [
			await run('user.createManaged', { email: 'app@example.com' }),
			await run('user.createManaged', { email: 'app@example.com' }),
		];
		const { code } = await run('authorization.create', { userId: id(second.userId) });
		return (
			first.userId === second.userId &&
			(await sandbox.signInApp([...store.clients.values()][0], code)).id === first.userId
		);
	},
	async group({ store, run }) {
		const [joiner, leaver] = ['joiner', 'leaver'].map((name) =>
			store.addUser({ emailAddress: `${name}@example.com` }),
		);
		const userGroupId = id(addGroup(store, 'Staff', [leaver]));
		const schedule = { periods: [{ days: ['Monday'], startTime: '09:00', endTime: '17:00' }] };
		const { shareId } = await run('share.create', {
			...STAY,
			receiver: 'userGroup',
			userGroupId,
			schedule,
		});
		await run('userGroup.sync', { userGroupId, dryRun: false, whoGetsAccess: 'everyone' }, [
			{ email: 'joiner@example.com' },
		]);
		const isSynced =
			store.shares.get(shareId).schedule && doorsOf(store, joiner)[0] && !doorsOf(store, leaver)[0];
		const groups = {
			group: [
				{ userGroupId },
				...['Guests', 'Nights'].map((name) => ({ userGroupId: id(addGroup(store, name)) })),
			],
		};
		await run(
			'userGroup.syncMany',
			{ groups, groupColumn: 'plan', dryRun: false, whoGetsAccess: 'everyone' },
			[{ email: 'joiner@example.com', plan: 'Guests' }],
		);
		const hasMoved = !doorsOf(store, joiner)[0];
		await run('user.setGroups', { groups, userId: id(joiner), value: 'Staff' });
		const isBack = doorsOf(store, joiner)[0];
		const member = { groups, externalId: 'M-1', email: 'member@example.com', value: 'Staff' };
		const { userId } = await run('user.upsert', member);
		const hasJoined = doorsOf(store, userId)[0];
		await run('user.upsert', { ...member, email: '', additionalFields: { status: 'cancelled' } });
		return isSynced && hasMoved && isBack && hasJoined && !doorsOf(store, userId)[0];
	},
	async bookings({ store, run }) {
		const booking = { ...STAY, reference: 'B-1', key: 'webKey' };
		const { url } = await run('booking.upsert', booking);
		await run('booking.upsert', { ...booking, end: '2037-07-09' });
		const isMoved = sharesBehind(store, url)[0]?.endDate === '2037-07-09';
		await run('booking.markSent', { reference: 'B-1', url });
		await run('booking.cancel', { reference: 'B-1' });
		return isMoved && sharesBehind(store, url).length === 0;
	},
	async revoking({ store, run }) {
		const userId = store.addUser({ emailAddress: 'gone@example.com' });
		addShare(store, { user: { id: userId } });
		addShare(store, { userGroup: { id: addGroup(store, 'Former', [userId]) } });
		await run('user.revokeAccess', { userId: contact('gone@example.com') });
		return doorsOf(store, userId).length === 0;
	},
	async review({ store, run }) {
		const userId = store.addUser({ emailAddress: 'holder@example.com' });
		addShare(store, { userGroup: { id: addGroup(store, 'Office', [userId]) } });
		return (await run('access.check', { userId: id(userId), deviceId: id(DOORS.front) })).allowed;
	},
};

async function brokenJobs(world) {
	const run = async (name, parameters, items?) => {
		const { json, error } = await world.bold(name, parameters, {
			items,
		});
		if (error) throw error;
		return json[0];
	};
	const broken = [];
	for (const [name, job] of Object.entries(JOBS))
		if (!(await job({ ...world, run }).catch(() => false))) broken.push(name);
	return broken;
}

const routeOf = ({ method, path }) => `${method} ${path.replace(/\/\d+/g, '/#')}`;
const on = (route, play) => (request) => (routeOf(request) === route ? { play } : undefined);
const ROUTES = [
	'DELETE /v1/user-groups/#/users',
	'DELETE /v1/user-groups/#/users/#',
	'DELETE /v2/shares/#',
	'DELETE /v2/users/#',
	'GET /v1/account',
	'GET /v1/device-groups',
	'GET /v1/organization',
	'GET /v1/user-groups',
	'GET /v1/user-groups/#',
	'GET /v2/devices',
	'GET /v2/devices/#',
	'GET /v2/shares',
	'GET /v2/shares/#',
	'GET /v2/users',
	'GET /v2/users/#',
	'POST /v1/user-groups/#/users',
	'POST /v1/user-groups/#/users/#',
	'POST /v1/users',
	'POST /v2/integrations/#/authorization',
	'POST /v2/oauth/token',
	'POST /v2/shares',
	'POST /v2/shares/#/web-key',
	'POST /v2/users',
	'POST /v2/users/#/impersonate',
	'PUT /v2/shares/#',
	'PUT /v2/users/#',
];
const YES = { id: 999, userId: 999, shareId: 999, code: 'none', url: 'https://example.com/none' };
const BREAKS = [
	...ROUTES.flatMap((route) => [
		[`${route} refuses`, () => on(route, { status: 403 })],
		[
			`${route} says yes and does nothing`,
			() => on(route, { status: 200, body: /^GET .*s$/.test(route) ? [] : YES }),
		],
	]),
	['removing one member is a 404', () => on('DELETE /v1/user-groups/#/users/#', { status: 404 })],
	[
		'shares to groups are refused',
		() =>
			({ body }) =>
				body.receiver?.userGroupId ? { play: { status: 400 } } : undefined,
	],
	[
		'schedules are dropped',
		() =>
			({ body }) =>
				void delete body.schedule,
	],
	['one email makes a second user', (store) => () => void store.contacts.clear()],
];

test('the jobs work on a sound sandbox, and use no route that is not broken below', () =>
	withBold(async (world) => {
		expect(await brokenJobs(world)).toEqual([]);
		expect(world.sandbox.log.map(routeOf).filter((route) => !ROUTES.includes(route))).toEqual([]);
	}));

test.each(BREAKS)('when %s, no job that then fails is said to work', (_name, faultFor) =>
	withBold(async (world) => {
		world.sandbox.fault = faultFor(world.store);
		const { verdict } = await selfTest(world);
		expect((await brokenJobs(world)).filter((job) => verdict[job].startsWith('works'))).toEqual([]);
	}),
);

test('where Impersonate is not allowed, the verdict names the route that gives the right code', () =>
	withBold(
		async (world) => {
			expect((await selfTest(world)).verdict.onboarding).toMatch(
				/^does not work: .*Authorization › Create.*'Route' to 'Integration'/,
			);
			const userId = world.store.addUser({});
			const { json } = await world.bold('authorization.create', {
				userId: id(userId),
				options: { route: 'integration' },
			});
			expect(world.store.codes.get(json[0].code).userId).toBe(userId);
		},
		{ impersonate: 'not allowed' },
	));

test("a verdict carries its cause's advice", () =>
	withBold(async (world) => {
		world.sandbox.fault = refusing(/^POST \/v1\/user-groups$/);
		expect((await selfTest(world)).verdict.group).toContain('subscription includes the feature');
	}));

test.each([
	['Redirect URI', (client) => (client.redirectUri = 'app://other')],
	['Client Secret', (client) => (client.clientSecret = 'other')],
	['Client ID', (_client, store) => store.clients.clear()],
])('a mistyped %s is not tried, and is named', (field, mistype) =>
	withBold(async (world) => {
		mistype([...world.store.clients.values()][0], world.store);
		expect((await selfTest(world)).verdict.onboarding).toMatch(
			new RegExp(`^not tried: nobody has yet seen whom a code signs in.*'${field}'`),
		);
	}),
);

test('a group that survives its deletion is left behind', () =>
	withBold(async (world) => {
		world.sandbox.fault = on('DELETE /v1/user-groups/#', { status: 200, body: {} });
		const { leftBehind } = await selfTest(world);
		expect(leftBehind).toEqual(
			[...world.store.userGroups.keys()].map((one) => expect.stringContaining(`The group ${one}`)),
		);
		expect([leftBehind.length > 0, liveShares(world.store)]).toEqual([true, []]);
	}));

test('without a user of its own, it does not know what deleting one does', () =>
	withBold(async (world) => {
		world.sandbox.fault = refusing(/^POST \/v1\/users/);
		expect((await selfTest(world)).readings.deleteUser).toBe('not known');
	}));
