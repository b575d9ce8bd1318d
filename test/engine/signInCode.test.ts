import { READINGS } from '../sandbox/readings';
import { contact, CONTINUE, id } from './support/run';
import { withBold } from './support/sandbox';

const codeFor = async ({ bold }, userId, options = {}) =>
	(await bold('authorization.create', { userId, options }, { settings: CONTINUE })).json[0];

describe.each(READINGS.authorizationUser)(
	"where the user of the guide's call is %s",
	(authorizationUser) => {
		const withUser = (impersonate, work) =>
			withBold((world) => work(world, world.store.addUser({})), { authorizationUser, impersonate });

		test('the default code signs in its own user', () =>
			withUser('works', async (world, userId) => {
				const { code, userConfirmed } = await codeFor(world, id(userId));
				expect([world.store.codes.get(code).userId, userConfirmed]).toEqual([userId, true]);
			}));

		test.each(['absent (405)', 'absent (404)'])(
			"and Impersonate is %s, only the guide's own code is given, as unconfirmed",
			(impersonate) =>
				withUser(impersonate, async (world, userId) => {
					expect(await codeFor(world, id(userId))).toMatchObject(
						/retired|refused/.test(authorizationUser)
							? { error: expect.stringContaining('Self-Test') }
							: { code: [...world.store.codes.keys()][0], userConfirmed: false },
					);
				}),
		);

		test.each([400, 403])('a token whose Impersonate gets a %i gets no code', (status) =>
			withUser(`not allowed (${status})`, async (world, userId) => {
				const item = await codeFor(world, id(userId));
				expect(item.error).toMatch(/so there is none.*Self-Test.*'Route'/);
				expect(item.error.includes('acts for the organization')).toBe(status === 400);
				expect(JSON.stringify(item)).not.toMatch(/code-[0-9a-f]/);
			}),
		);

		test('a user who is gone gets no code', () =>
			withUser('works', async (world) => {
				expect((await codeFor(world, id(9999))).details.status).toBe(404);
			}));
	},
);

test('a super user gets a code by ID, and none by email', () =>
	withBold(async (world) => {
		const { store } = world;
		const boss = store.addUser({ emailAddress: 'boss@example.com', superUser: true });
		const member = store.addUser({ emailAddress: 'member@example.com' });
		expect([
			(await codeFor(world, contact('boss@example.com'))).details.code,
			store.codes.size,
		]).toEqual(['SuperUser', 0]);
		expect([
			await codeFor(world, id(boss)),
			await codeFor(world, contact('member@example.com')),
		]).toMatchObject([{ userId: boss }, { userId: member }]);
	}));

describe("Impersonate's absence is not shown by", () => {
	const answering = (play) => (request) =>
		request.path.endsWith('impersonate') ? { play } : undefined;

	test.each([
		{ status: 404, body: '<html><title>404 Not Found</title></html>' },
		{ status: 404, body: 'Not Found', headers: { 'content-type': 'text/html' } },
		{ status: 405, body: '<h1>405 Not Allowed</h1>' },
	])("a gateway's page %j", (page) =>
		withBold(async (world) => {
			world.sandbox.fault = answering(page);
			expect((await codeFor(world, id(world.store.addUser({})))).error).toContain(
				'so there is none',
			);
		}),
	);

	test('a 404 after it has worked', () =>
		withBold(async (world) => {
			const userId = id(world.store.addUser({}));
			expect((await codeFor(world, userId)).userConfirmed).toBe(true);
			world.store.readings.impersonate = 'absent (404)';
			expect((await codeFor(world, userId)).error).toContain('so there is none');
		}));
});
