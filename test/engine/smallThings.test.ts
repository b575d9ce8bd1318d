import { resources } from '../../nodes/Bold/resources';
import { addShare } from '../sandbox/doors';
import { DOORS, ORGANIZATION_ID } from '../sandbox/store';
import { withBookings } from './support/booking';
import { rowsOf, withGroup } from './support/group';
import { loader } from './support/host';
import { id } from './support/run';
import { refusing, withBold } from './support/sandbox';

test('a voltage of 0 was not measured', () =>
	withBold(async ({ sandbox, bold }) => {
		await sandbox.report({ type: 'DeviceStatus', voltageIdle: 3000, voltageUnderLoad: 0 });
		expect((await bold('event.getAll', {})).json).toMatchObject([
			{ voltageIdle: 3000, voltageUnderLoad: null },
		]);
	}));

test('an OAuth refusal keeps its description beside a general message', () =>
	withBold(async ({ sandbox, bold }) => {
		const body = {
			error: 'invalid_grant',
			error_description: 'InvalidRefreshToken',
			errorMessage: 'OAuth failure',
		};
		sandbox.fault = () => ({ play: { status: 400, body } });
		expect((await bold('oauth.refresh', { refreshToken: 'dead' })).error.message).toContain(
			'InvalidRefreshToken',
		);
	}));

test("a filter by device takes a door's name, and finds a booking on a group with that door", () =>
	withBookings(async ({ store, bold, book }) => {
		const groupOf = (door) =>
			id(
				store.add(store.deviceGroups, {
					organizationId: ORGANIZATION_ID,
					members: new Set([door]),
				}),
			);
		await book({ reference: 'door' });
		await book({ reference: 'group', source: 'deviceGroup', deviceGroupId: groupOf(DOORS.front) });
		await book({
			reference: 'elsewhere',
			source: 'deviceGroup',
			deviceGroupId: groupOf(DOORS.storage),
		});
		for (const operation of ['booking.getAll', 'access.getAll'])
			for (const deviceId of ['front door', `${DOORS.front}`])
				expect(
					(await bold(operation, { filters: { deviceId } })).json.map(({ reference }) => reference),
				).toEqual(['door', 'group']);
	}));

test('Revoke Access says so when it could take nothing', () =>
	withBold(async ({ sandbox, store, bold }) => {
		const userId = store.addUser({});
		addShare(store, { user: { id: userId } });
		sandbox.fault = refusing(/^(DELETE|PUT)/);
		expect((await bold('user.revokeAccess', { userId: id(userId) })).error.description).toMatch(
			/^Nothing was taken away/,
		);
	}));

test('a 409 on User › Update names the field', () =>
	withBold(async ({ store, bold }) => {
		store.addUser({ phoneNumber: '+31612345678' });
		const { error } = await bold('user.update', {
			userId: id(store.addUser({})),
			updateFields: { phone: '+31612345678' },
		});
		expect(error.message).toMatch(/^'Phone' belongs to another user/);
	}));

test.each(['userGroup.sync', 'userGroup.syncMany', 'booking.sync', 'organization.selfTest'])(
	'%s names both causes when n8n calls the router, as engine v2 does',
	(operation) =>
		withBold(async ({ bold }) => {
			const type = loader.getNode('bold').type;
			const { customOperations } = type;
			type.customOperations = undefined;
			const parameters = {
				userGroupId: id(1),
				deviceId: id(1),
				groupColumn: 'Plan',
				list: 'L',
				reference: 'B-1',
				end: '2037-07-08',
			};
			const { error } = await bold(operation, parameters).finally(
				() => (type.customOperations = customOperations),
			);
			expect(error.message).toMatch(/AI tool or run on n8n's engine v2/);
		}),
);

test("the credential's hints name an action that exists, and the self-test", () => {
	const hintOf = (name) =>
		loader.getCredential('boldAccessTokenApi').type.properties.find((one) => one.name === name)
			.hint;
	const actions = resources.flatMap(({ operations }) =>
		operations.map(({ option }) => option.action),
	);
	expect(actions).toContain(/ '(.*)'$/.exec(hintOf('accessTokenId'))[1]);
	expect(hintOf('clientSecret')).toContain('self-test');
});

test('an Organization ID whose expression gives nothing makes no token for the personal organization', () =>
	withBold(async ({ sandbox, bold }) => {
		const additionalFields = { organizationId: '={{ $json.organization }}' };
		const { error } = await bold('accessToken.create', {
			authentication: 'oAuth2',
			additionalFields,
		});
		expect([error.message, sandbox.log]).toEqual([
			expect.stringContaining("'Organization ID' is empty"),
			[],
		]);
	}));

test('a bulk change to a group that is gone is not sent again in halves', () =>
	withGroup([], async ({ sandbox, sync }) => {
		sandbox.fault = ({ method, path }) =>
			method === 'POST' && /groups/.test(path) ? { play: { status: 404 } } : undefined;
		await sync(rowsOf(...'abcd'));
		expect(sandbox.requests('POST /v1/user-groups/#/users')).toHaveLength(1);
	}));
