import { addShare } from '../sandbox/doors';
import { READINGS } from '../sandbox/readings';
import { DOORS } from '../sandbox/store';
import { pollingTrigger } from './support/poll';
import { anyRequest, contact, id, run } from './support/run';
import { withBold } from './support/sandbox';
import { webhookTrigger } from './support/webhook';

const idsOf = ({ json }) => json.map(({ id }) => id);
const addShares = (store, count) =>
	Array.from({ length: count }, () => addShare(store, { user: { id: 1 } }));

describe.each(READINGS.sharePaging)('shares, paged: %s', (sharePaging) => {
	test.each([0, 49, 50, 51, 99, 100, 101, 196, 530])(
		'all %i come, or the list says that it is not whole',
		(count) =>
			withBold(
				async ({ store, bold }) => {
					const shares = addShares(store, count);
					const all = await bold('share.getAll', { returnAll: true });
					if (sharePaging === 'offset ignored' && count >= 100)
						expect(all.error.message).toContain("Bold's list is incomplete");
					else expect([all.error, idsOf(all)]).toEqual([undefined, shares]);
					expect(idsOf(await bold('share.getAll', { limit: 70 }))).toEqual(shares.slice(0, 70));
				},
				{ sharePaging },
			),
	);
});

test('a long list is read several pages at a time, within Max Parallel Requests', () =>
	withBold(async ({ sandbox, store, bold }) => {
		addShares(store, 2000);
		sandbox.latencyMs = 150;
		const { json } = await bold('share.getAll', {
			returnAll: true,
			options: { maxConcurrency: 5 },
		});
		expect([json.length, sandbox.mostInFlight]).toEqual([2000, 5]);
	}));

test('no share slips between two pages when others are deleted meanwhile', () =>
	withBold(async ({ sandbox, store, bold }) => {
		const shares = addShares(store, 250);
		sandbox.fault = () => {
			if (sandbox.log.length === 2)
				for (const shareId of shares.splice(0, 10)) store.shares.delete(shareId);
		};
		expect(idsOf(await bold('share.getAll', { returnAll: true }))).toEqual(shares);
	}));

describe.each(READINGS.shareFilter)("when Bold's filter by external ID: %s", (shareFilter) => {
	test.each([
		['shown', 'works'],
		['left out', 'works'],
		['left out', '404'],
	])('ours is exact (the ID is %s, the list of users: %s)', (shareExternalId, userList) =>
		withBold(
			async ({ store, bold }) => {
				const shares = Array.from({ length: 25 }, (_, index) =>
					addShare(store, { user: { id: store.addUser({ externalId: `E-${index}` }) } }),
				);
				const group = { externalId: { value: 'E-1' }, members: new Set() };
				const ofGroup = addShare(store, {
					userGroup: { ...group, id: store.add(store.userGroups, group) },
				});
				const withId = async (externalId) =>
					idsOf(await bold('share.getAll', { filters: { externalId } }));
				expect([await withId('E-1'), await withId('E-')]).toEqual([[shares[1], ofGroup], []]);
			},
			{ shareFilter, shareExternalId, userList },
		),
	);
});

test.each([
	['user', 'GET /v2/users', {}, { organization: { id: 8 } }],
	['userGroup', 'GET /v1/user-groups', {}, { organizationId: 8 }],
	['deviceGroup', 'GET /v1/device-groups', {}, { organizationId: 8 }],
	['device', 'GET /v2/devices', {}, { owner: { organizationId: 8 } }],
	['device', 'GET /v2/devices', { deviceType: 'Lock' }, { model: { type: { name: 'Gateway' } } }],
	['event', 'GET /v2/events', { from: '2027-01-01' }, { time: '2026-01-01T00:00:00Z' }],
])(
	'%s.getAll leaves out what Bold should have (%s, %j)',
	async (resource, route, filters, stray) => {
		anyRequest(route).reply(200, [{ id: 1, ...stray }, { id: 2 }]);
		const parameters = { simplify: false, filters: { organizationId: '7', ...filters } };
		expect(idsOf(await run(`${resource}.getAll`, parameters))).toEqual([2]);
	},
);

test('User › Get Many fails clearly when Bold has no such list', () =>
	withBold(
		async ({ bold }) => {
			expect((await bold('user.getAll')).error.message).toContain('does not have this call');
		},
		{ userList: '404' },
	));

test.each(READINGS.eventsWithoutDevice)(
	'events come when a request without devices gives: %s',
	(eventsWithoutDevice) =>
		withBold(
			async ({ sandbox, bold, credentials }) => {
				const trigger = pollingTrigger({}, { credentials });
				await trigger.poll();
				await sandbox.report({ type: 'DeviceActivation', result: 'Success' });
				expect([(await bold('event.getAll')).json.length, (await trigger.poll()).length]).toEqual([
					1, 1,
				]);
			},
			{ eventsWithoutDevice },
		),
);

test.each(READINGS.conflict)('a user who exists is found in a 409 with %s', (conflict) =>
	withBold(
		async ({ store, bold }) => {
			const userId = store.addUser({
				emailAddress: 'a@example.com',
				phoneNumber: '+31687654321',
			});
			for (const operation of ['user.create', 'user.createManaged']) {
				const { json } = await bold(operation, {
					email: 'a@example.com',
				});
				expect(json).toMatchObject([{ userId, created: false, phone: null }]);
			}
		},
		{ conflict },
	),
);

describe('with a sign-in whose personal organization is not that of the locks', () => {
	const oAuth2 = { authentication: 'oAuth2' };
	const withBusiness = (work) =>
		withBold((scene) => {
			scene.store.personalOrganizationId = 1;
			return work(scene);
		});

	test("a share is made in the lock's, for a person who is found there", () =>
		withBusiness(async ({ store, bold, writes }) => {
			const [, userId] = [1, 7].map((organizationId) =>
				store.addUser({ emailAddress: 'a@example.com', organizationId }),
			);
			await bold('share.create', {
				...oAuth2,
				deviceId: id(DOORS.front),
				userId: contact('a@example.com'),
				end: '2040-01-01',
			});
			expect(writes()).toMatchObject([
				{ status: 200, body: { organizationId: 7, receiver: { userId } } },
			]);
		}));

	test.each([[{ deviceIds: [DOORS.front] }], [{}]])(
		'a hook with the filters %j gets its events, and goes',
		(filters) =>
			withBusiness(async ({ store, credentials }) => {
				const trigger = webhookTrigger({ ...oAuth2, filters }, { credentials });
				await trigger.publish();
				expect([...store.webhooks.values()]).toMatchObject([{ organizationId: 7 }]);
				await trigger.unpublish();
				expect(store.webhooks.size).toBe(0);
			}),
	);

	test('a mix of organizations is refused, and Device › Get Many lists them all', () =>
		withBusiness(async ({ store, bold, credentials, writes }) => {
			store.devices.get(DOORS.london).organizationId = 8;
			const deviceIds = [DOORS.front, DOORS.london];
			const group = store.add(store.deviceGroups, { members: new Set(deviceIds) });
			const { error } = await bold('share.create', {
				...oAuth2,
				source: 'deviceGroup',
				deviceGroupId: id(group),
				userId: id(1),
				end: '2040-01-01',
			});
			expect(error.message).toContain('different organizations (7, 8)');
			await expect(
				webhookTrigger({ ...oAuth2, filters: { deviceIds } }, { credentials }).publish(),
			).rejects.toThrow('different organizations');
			expect(writes()).toEqual([]);
			expect(idsOf(await bold('device.getAll', oAuth2))).toEqual(Object.values(DOORS));
		}));
});

test('Device › Get shows the bolt, and with Simplify off the fields of both views', () =>
	withBold(async ({ store, bold }) => {
		store.devices.get(DOORS.front).location = 'North';
		const get = async (simplify) =>
			(await bold('device.get', { deviceId: id(DOORS.front), simplify })).json[0];
		expect(await get(true)).toMatchObject({ locked: 'LOCKED', gatewayId: 201 });
		expect(await get(false)).toMatchObject({
			locked: 'LOCKED',
			location: 'North',
			gatewayId: 201,
			deviceModel: { name: 'SX33' },
		});
	}));

test("User › Update sends back the user's client ID, which Bold may otherwise clear", () =>
	withBold(async ({ store, bold }) => {
		const userId = store.addUser({ clientId: 12 });
		await bold('user.update', { userId: id(userId), updateFields: { firstName: 'Desk' } });
		expect(store.users.get(userId)).toMatchObject({ firstName: 'Desk', clientId: 12 });
	}));
