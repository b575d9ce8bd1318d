import { DOORS } from '../sandbox/store';
import { id, named } from './support/run';
import { withBold } from './support/sandbox';
import { emails, ids, phones, switches, timesInAmsterdam } from './values.cases';

const CELL = '={{ $json.cell }}';

function shareWith({ as = 'start', options = {} }) {
	const window = { start: '2020-01-01', end: '2040-01-01', [as]: CELL };
	return ['share.create', { deviceId: id(DOORS.front), userId: id(1001), ...window, options }];
}

describe.each([
	[
		'Phone',
		phones,
		({ defaultCountryCode = '' }) => [
			'user.createManaged',
			{ phone: CELL, options: { defaultCountryCode } },
		],
		({ body }) => body.phone,
	],
	['Email', emails, () => ['user.createManaged', { email: CELL }], ({ body }) => body.email],
	[
		'User',
		ids,
		() => ['user.delete', { userId: id(CELL) }],
		({ path }) => Number(path.split('/')[3]),
	],
	[
		'Super User',
		switches,
		() => ['user.create', { email: 'a@example.com', additionalFields: { superUser: CELL } }],
		({ body }) => body.superUser,
	],
	[
		'(Start|End)',
		timesInAmsterdam,
		shareWith,
		({ body }, { as = 'start' }) => `${body[`${as}Date`]} ${body[`${as}Time`]}`,
	],
])('%s', (field, cases, operationOf, sentIn) => {
	test.each(cases)('$value', (row) =>
		withBold(async ({ sandbox, store, bold, writes }) => {
			store.addUser({});
			const { error } = await bold(...operationOf(row), {
				items: [{ cell: row.value }],
				timezone: row.workflowZone ?? 'America/New_York',
			});
			if (!row.refused) return expect(sentIn(writes()[0], row)).toEqual(row.gives);
			expect(error.message).toMatch(new RegExp(`^'${field}' .*${row.refused}.*\\[item 0\\]$`));
			expect(sandbox.log).toEqual([]);
		}),
	);
});

test.each([
	[
		'accessToken.create',
		{ authentication: 'oAuth2', additionalFields: { dateExpiration: '03-04-2037' } },
	],
	['user.create', { email: 'a@example.com', additionalFields: { expiration: '03-04-2037' } }],
	['user.invite', { userId: id(1002), additionalFields: { expiration: '03-04-2037' } }],
	['event.getAll', { filters: { from: '03-04-2037' } }],
])('%s names Date Order, and follows it', (operation, parameters) =>
	withBold(async ({ sandbox, store, bold }) => {
		store.addUser({ emailAddress: 'b@example.com' });
		expect((await bold(operation, parameters)).error.description).toContain("'Date Order'");
		await bold(operation, { ...parameters, options: { dateOrder: 'dayFirst' } });
		expect(JSON.stringify(sandbox.log.at(-1))).toContain('2037-04-03T');
	}),
);

test('with check-in and check-out times, a leaving and an arriving guest never hold the door together', () =>
	withBold(async ({ store, bold }) => {
		const options = { checkInTime: '15:00', checkOutTime: '={{ 11 / 24 }}' };
		const { json } = await bold('share.create', {
			deviceId: id(DOORS.front),
			userId: id(store.addUser({})),
			start: '2037-07-01',
			end: '2037-07-08',
			options,
		});
		const moved = await bold('share.update', {
			shareId: id(json[0].shareId),
			updateFields: { end: '2037-07-09' },
			options,
		});
		expect(moved.json).toMatchObject([
			{ start: '2037-07-01T15:00:00', end: '2037-07-09T11:00:00' },
		]);
	}));

describe('by name', () => {
	const share = (bold, doors) =>
		bold(
			'share.create',
			{
				deviceId: named('={{ $json.door }}'),
				receiver: 'userGroup',
				userGroupId: named('STAFF'),
				duration: 'permanent',
			},
			{ items: doors.map((door) => ({ door })), settings: { onError: 'continueRegularOutput' } },
		);

	test('doors and groups are found whatever the case and spacing, with one lookup for the run', () =>
		withBold(async ({ sandbox, store, bold, writes }) => {
			const userGroupId = store.add(store.userGroups, { name: 'Staff', members: new Set() });
			await share(bold, [' front  DOOR', ['Storage\u00a0room'], 'Frontdoor']);
			expect(
				writes()
					.map(({ body }) => [body.source.deviceId, body.receiver.userGroupId])
					.sort(),
			).toEqual([
				[DOORS.front, userGroupId],
				[DOORS.storage, userGroupId],
			]);
			expect(
				['GET /v2/devices', 'GET /v1/user-groups'].map((route) => sandbox.requests(route).length),
			).toEqual([1, 1]);
		}));

	test('no match, or two, shows the candidates and writes nothing', () =>
		withBold(async ({ store, bold, writes }) => {
			store.devices.get(DOORS.london).name = 'Storage Room';
			const { json } = await share(bold, ['Front', 'storage room']);
			expect(json.map(({ error }) => error)).toEqual([
				expect.stringContaining("'Device' fits no name in Bold, which has Front door (ID 101)"),
				expect.stringContaining('fits 2 names: Storage room (ID 102), Storage Room (ID 103)'),
			]);
			expect(writes()).toEqual([]);
		}));

	test('a device group is found too', () =>
		withBold(async ({ store, bold }) => {
			const deviceGroupId = store.add(store.deviceGroups, {
				name: 'Ground floor',
				members: new Set(),
			});
			const { json } = await bold('deviceGroup.addDevice', {
				deviceGroupId: named('ground floor'),
				deviceId: named('Front door'),
			});
			expect(json).toEqual([{ deviceGroupId, deviceId: DOORS.front, added: true }]);
		}));
});
