import { addShare } from '../sandbox/doors';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

beforeEach(() => {
	const { users, contacts, shares, userGroups } = real.sandbox.store;
	for (const records of [users, contacts, shares, userGroups]) records.clear();
});

describe('self-test', () => {
	const report = async (instead) => {
		const id = await real.stage.addExample('self-test', instead);
		return outputOf(
			await real.api.execution(await real.api.startManually(id, 'Start')),
			'Report',
		)[0];
	};
	const withClientSecret = async () => {
		const { clientId, clientSecret } = real.stage.app;
		const data = {
			...real.sandbox.store.addAccessToken(),
			clientId,
			clientSecret,
			baseUrl: real.sandbox.url,
		};
		return {
			accessToken: await real.api.addCredential('With a secret', 'boldAccessTokenApi', data),
		};
	};
	const failing = (route, fault) => (request) =>
		route.test(`${request.method} ${request.path}`) ? fault : undefined;

	test('passes, cleans up, and activates nothing', async () => {
		expect(await report()).toMatchObject({
			passed: true,
			leftBehind: [],
			subscription: { webKeys: true },
			autoRemoveDate: expect.stringMatching(/^20/),
			signIn: {
				Integration: {
					result: 'not tried',
					why: expect.stringContaining("'Client Secret' is empty"),
				},
				routeToUse: 'not known',
			},
		});
		const { users, shares, userGroups } = real.sandbox.store;
		expect([users.size, shares.size, userGroups.size]).toEqual([0, 0, 0]);
		expect(real.sandbox.log.filter(({ path }) => path.includes('remote'))).toEqual([]);
	});

	test.each([
		[{ sharePaging: 'as other lists' }],
		[
			{
				deleteShare: '405',
				deleteUser: 'changes nothing',
				userList: '404',
				sharePaging: 'whole list',
				shareFilter: 'ignored',
				shareExternalId: 'left out',
				shareWebKey: 'left out',
				put: 'keeps',
				conflict: '{user: {id}}',
				eventsWithoutDevice: '400',
			},
		],
		[
			{
				deleteShare: 'changes nothing',
				sharePaging: 'pages of 50',
				shareFilter: 'matches nothing',
				conflict: 'a bare number',
				autoRemove: "from the user's creation",
			},
		],
	])('passes and reports what Bold showed (case %#)', async (readings) => {
		const { store } = real.sandbox;
		addShare(store, { user: { id: store.addUser({ firstName: 'Resident' }) } });
		Object.assign(store.readings, readings);
		const result = await report();
		expect(result.passed).toBe(true);
		expect(store.readings).toMatchObject(result.readings);
		expect(result.readings).toMatchObject(readings);
	});

	test.each([
		['named', 'the right person', 'Integration', true],
		['ignored', 'someone else', 'Impersonate', false],
	])(
		"with the user %s in the guide's call, its code signs in %s",
		async (authorizationUser, result, routeToUse, passed) => {
			real.sandbox.store.readings.authorizationUser = authorizationUser;
			const found = await report(await withClientSecret());
			expect(found).toMatchObject({
				passed,
				signIn: {
					Integration: { result },
					Impersonate: { result: 'the right person' },
					routeToUse,
				},
			});
			expect(JSON.stringify(found)).not.toMatch(/[0-9a-f]{32}/);
		},
	);

	test('does not know whom a code signs in when Bold refuses the exchange, and keeps the code out', async () => {
		real.sandbox.fault = ({ path, body }) =>
			path === '/v2/oauth/token'
				? { play: { status: 400, body: { error: `No ${body.code}` } } }
				: undefined;
		const found = await report(await withClientSecret());
		expect(found.signIn).toMatchObject({
			Integration: { result: 'not known' },
			routeToUse: 'not known',
		});
		expect(JSON.stringify(found)).not.toMatch(/[0-9a-f]{32}/);
	});

	test('names what it could not remove', async () => {
		real.sandbox.fault = failing(/^(DELETE|PUT \/v2\/shares)/, { play: { status: 404 } });
		const { passed, routes, leftBehind } = await report();
		const [[userId], [shareId]] = [
			real.sandbox.store.users.keys(),
			real.sandbox.store.shares.keys(),
		];
		expect(passed).toBe(false);
		expect(routes.find(({ step }) => step === 'Revoke share').result).toBe('unexpected');
		expect(leftBehind.slice(0, 2)).toEqual([
			expect.stringContaining(`share ${shareId}`),
			expect.stringContaining(`user ${userId}`),
		]);
	});

	test('deletes nothing that it did not make', async () => {
		real.sandbox.fault = failing(/^POST \/v1\/users/, {
			play: { status: 409, body: { userId: 1 } },
		});
		const before = real.sandbox.log.length;
		const { routes } = await report();
		expect(routes.find(({ step }) => step === 'Mark user').result).toBe('not tried');
		expect(real.sandbox.log.slice(before).filter(({ path }) => path === '/v2/users/1')).toEqual([]);
	});
});
