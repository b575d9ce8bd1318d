import { LoadOptionsContext } from 'n8n-core';
import { loader, nodeOf, setUp } from './support/host';
import { anyRequest, expectRequest, parametersOf, run } from './support/run';

const records = (from, count) =>
	Array.from({ length: count }, (_, index) => ({
		id: from + index,
		name: `Record ${from + index}`,
	}));

describe('Get Many', () => {
	const filters = { organizationId: '7', search: 'a' };
	const page = (offset, size) =>
		expectRequest(`GET /v2/devices?organizationId=7&search=a&offset=${offset}&size=${size}`);
	const idsOf = async (parameters) =>
		(await run('device.getAll', { filters, ...parameters })).json.map(({ id }) => id);

	test('keeps the filters on every page, and stops at a short one', async () => {
		page(0, 100).reply(200, records(1, 100));
		page(96, 100).reply(200, records(97, 24));
		expect(await idsOf({ returnAll: true })).toEqual(records(1, 120).map(({ id }) => id));
	});

	test('reads no further than Limit needs', async () => {
		page(0, 100).reply(200, records(1, 100));
		page(96, 100).reply(200, records(97, 100));
		expect(await idsOf({ limit: 130 })).toHaveLength(130);
	});

	test('reads on until a filter of our own has found enough, once for all items', async () => {
		const shares = [5, 6, 6, 8].map((id, index) => ({ id: index + 1, receiver: { user: { id } } }));
		expectRequest('GET /v2/shares?offset=0&size=1').reply(200, shares.slice(0, 1));
		expectRequest('GET /v2/shares?offset=0&size=100').reply(200, shares);
		const parameters = { limit: 1, filters: { userId: '={{ $json.user }}' } };
		const { items } = await run('share.getAll', parameters, {
			items: [{ user: 8 }, { user: 9 }, { user: 6 }],
		});
		expect(items.map(({ json, pairedItem }) => [json.id, pairedItem.item])).toEqual([
			[4, 0],
			[2, 2],
		]);
	});

	test('does not take another answer for an empty list', async () => {
		anyRequest('GET /v2/devices').reply(200, {});
		expect((await run('device.getAll', { filters })).error.message).toContain('without a list');
	});
});

describe('pickers', () => {
	function pick(method, { filter, token, ...parameters } = {}) {
		const current = parametersOf('share.create', parameters);
		const { workflow, additionalData } = setUp([nodeOf('bold', current)]);
		const context = new LoadOptionsContext(
			workflow,
			workflow.getNode('Bold'),
			{ ...additionalData, currentNodeParameters: workflow.getNode('Bold').parameters },
			'parameters.deviceId',
		);
		const { listSearch, loadOptions } = loader.getNode('bold').type.methods;
		return (listSearch[method] ?? loadOptions[method]).call(context, filter, token);
	}

	const user = { id: 1, firstName: 'Guest', lastName: 'One', emailAddress: 'guest@example.com' };

	test.each([
		['searchUsers', '/v2/users', user, 'Guest One (guest@example.com)'],
		['searchUserGroups', '/v1/user-groups', { id: 1, name: 'Cleaners' }, 'Cleaners'],
		['searchDeviceGroups', '/v1/device-groups', { id: 1 }, 'ID 1'],
	])("%s searches the credential's organization", async (method, path, record, name) => {
		expectRequest('GET /v1/organization').reply(200, { id: 7 });
		expectRequest(`GET ${path}?organizationId=7&search=e&offset=0&size=100`).reply(200, [record]);
		expect(await pick(method, { filter: 'e' })).toEqual({ results: [{ name, value: 1 }] });
	});

	test('searchUsers falls back on members and receivers', async () => {
		anyRequest('GET /v2/users').twice().reply(404);
		anyRequest('GET /v1/user-groups').reply(200, [{ id: 6, users: [user, { id: 3 }] }]);
		anyRequest('GET /v2/shares').reply(200, [
			{ id: 9, receiver: { user: { id: 2, firstName: 'Guest' } } },
		]);
		const { results } = await pick('searchUsers', {
			filter: 'guest',
			additionalFields: { organizationId: '7' },
		});
		expect(results.map(({ value }) => value)).toEqual([2, 1]);
	});

	test('searchDevices pages through the chosen organization, and ends if offset is ignored', async () => {
		const chosen = { authentication: 'oAuth2', additionalFields: { organizationId: '2' } };
		for (const [offset, from] of [
			[0, 1],
			[100, 101],
			[200, 101],
		]) {
			expectRequest(
				`GET /v2/devices?organizationId=2&offset=${offset}&size=100`,
				undefined,
				'oAuth2',
			).reply(200, records(from, 100));
		}
		const first = await pick('searchDevices', chosen);
		const second = await pick('searchDevices', { ...chosen, token: first.paginationToken });
		expect(second.results[0]).toEqual({ name: 'Record 101', value: 101 });
		expect(await pick('searchDevices', { ...chosen, token: second.paginationToken })).toEqual({
			results: [],
		});
	});

	test('searchShares searches its own labels', async () => {
		const share = {
			id: 9,
			receiver: { user },
			source: { device: { name: 'Gate' } },
			endDate: '2027-07-08',
		};
		expectRequest('GET /v2/shares?offset=0&size=100').reply(200, [{ id: 8 }, share]);
		expect(await pick('searchShares', { filter: 'GATE' })).toEqual({
			results: [{ name: 'Guest One (guest@example.com): Gate, until 2027-07-08', value: 9 }],
		});
	});

	test('getDevices lists every device', async () => {
		expectRequest('GET /v2/devices?offset=0&size=100').reply(200, records(1, 2));
		expect(await pick('getDevices')).toEqual(
			[1, 2].map((value) => ({ name: `Record ${value}`, value })),
		);
	});

	test('a refusal comes with its advice', async () => {
		anyRequest('GET /v2/devices').reply(401);
		await expect(pick('searchDevices')).rejects.toThrow(
			/did not accept the credential .* Check 'Access Token ID'/,
		);
	});
});
