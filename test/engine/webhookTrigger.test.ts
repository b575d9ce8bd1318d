import { anyRequest, expectRequest } from './support/run';
import { withSandbox } from './support/sandbox';
import { webhookTrigger } from './support/webhook';

const URL = 'https://127.0.0.1/webhook/hook-id/webhook';
const opened = { type: 'DeviceActivation', result: 'Success', device: { id: 3 } };

const withTrigger = (work, parameters?) =>
	withSandbox(async (sandbox, credentials) => {
		const { webhooks } = sandbox.store;
		const foreign = {
			organizationId: 7,
			webhookUrl: 'https://127.0.0.1/other-tool',
			types: ['DeviceActivation'],
		};
		const foreignId = sandbox.store.add(webhooks, foreign);
		const ours = () => [...webhooks.values()].filter(({ id }) => id !== foreignId);
		const node = webhookTrigger(parameters, { credentials });
		await node.publish();
		await work({ node, ours, sandbox, credentials });
		expect(webhooks.get(foreignId)).toEqual({ ...foreign, id: foreignId });
	});

describe.each(['accessToken', 'oAuth2'])('with the %s credential', (authentication) => {
	test('publishing registers a hook with a random secret, and unpublishing removes it', async () => {
		expectRequest('GET /v3/webhooks?organizationId=2', undefined, authentication)
			.twice()
			.reply(200, []);
		const body = {
			organizationId: 2,
			webhookUrl: URL,
			types: ['DeviceActivation', 'DeviceLocked'],
			secretHttp: /^[0-9a-f]{64}$/,
		};
		expectRequest('POST /v3/webhooks', body, authentication).reply(200, { id: 11 });
		expectRequest('DELETE /v3/webhooks/11', undefined, authentication).reply(200);
		const events = ['activated', 'accessDenied', 'unlocked'];
		const node = webhookTrigger({ authentication, events, filters: { organizationId: '2' } });

		expect([await node.publish(), await node.unpublish()]).toEqual([true, true]);
		expect(node.staticData()).toEqual({ 'node:Bold': { version: 1, production: null } });
	});
});

describe('the hook at Bold', () => {
	test('is left alone while it is intact', () =>
		withTrigger(async ({ node, sandbox }) => {
			await node.publish();
			expect(sandbox.log.filter(({ method }) => method !== 'GET')).toHaveLength(1);
		}));

	test.each([
		['lost', (store, hook) => store.webhooks.delete(hook.id)],
		['given other types', (_store, hook) => (hook.types = ['DeviceStatus'])],
		['pointed elsewhere', (_store, hook) => (hook.webhookUrl = 'https://127.0.0.1/old')],
		['doubled', (store, hook) => store.add(store.webhooks, hook)],
	])('is repaired when it was %s', (_name, damage) =>
		withTrigger(async ({ node, ours, sandbox }) => {
			damage(sandbox.store, ours()[0]);
			await node.publish();
			expect(ours()).toMatchObject([{ webhookUrl: URL, types: ['DeviceActivation'] }]);
			expect((await node.deliver(ours()[0].secretHttp, [opened])).events).toHaveLength(1);
		}),
	);

	test('is taken over with a new secret, or removed, when n8n has lost its static data', () =>
		withTrigger(async ({ ours, credentials }) => {
			const [{ id, secretHttp }] = ours();
			await webhookTrigger({}, { credentials }).publish();
			expect(ours()).toMatchObject([{ id, secretHttp: expect.not.stringContaining(secretHttp) }]);
			await webhookTrigger({}, { credentials }).unpublish();
			expect(ours()).toEqual([]);
		}));

	test('is not touched by a test in the editor, which has a secret of its own', () =>
		withTrigger(async ({ node, ours }) => {
			const production = structuredClone(ours());
			await node.startTest();
			const { secretHttp } = ours()[1];
			expect((await node.deliver(secretHttp, [opened], 'manual')).status).toBe(200);
			expect((await node.deliver(secretHttp, [opened])).status).toBe(401);
			await node.endTest();
			expect(ours()).toEqual(production);
			expect((await node.deliver(production[0].secretHttp, [opened])).status).toBe(200);
		}));

	test('is not touched by a copy of the workflow that came with its static data', () =>
		withTrigger(async ({ node, ours, credentials }) => {
			const [original] = ours();
			original.webhookUrl = 'https://127.0.0.1/webhook/original/webhook';
			const before = structuredClone(original);
			const copy = webhookTrigger({}, { credentials, id: 'copy', staticData: node.staticData() });
			await copy.publish();
			await copy.unpublish();
			expect(ours()).toEqual([before]);
		}));

	test('is remembered when Bold refuses to remove it', () =>
		withTrigger(async ({ node, ours, sandbox }) => {
			sandbox.fault = () => ({ play: { status: 403 } });
			await expect(node.unpublish()).rejects.toThrow('could not remove its webhook');
			expect(node.staticData()['node:Bold'].production.id).toBe(ours()[0].id);
		}));

	test('goes after one 503', () =>
		withTrigger(async ({ node, ours, sandbox }) => {
			const plays = [{ play: { status: 503 } }];
			sandbox.fault = () => plays.pop();
			await node.unpublish();
			expect(ours()).toEqual([]);
		}));

	test('is reported when Bold says yes and keeps it', () =>
		withTrigger(async ({ node, sandbox }) => {
			sandbox.fault = ({ method }) => (method === 'DELETE' ? { play: { status: 200 } } : undefined);
			await expect(node.unpublish()).rejects.toThrow('Bold still lists the webhook');
		}));

	test.each(['an earlier', 'no'])('works and goes when static data holds %s hook', (which) =>
		withTrigger(async ({ node, ours, credentials }) => {
			const [before, staticData] = [ours()[0].secretHttp, which === 'no' ? {} : node.staticData()];
			await node.unpublish();
			await node.publish();
			const { secretHttp } = ours()[0];
			const forged = secretHttp.replace(/^./, 'f');
			expect((await node.deliver(before, [opened])).status).toBe(401);

			const overwritten = webhookTrigger({}, { credentials, staticData });
			expect((await overwritten.deliver(secretHttp, [opened])).events).toHaveLength(1);
			expect((await overwritten.deliver(forged, [opened])).status).toBe(401);
			const other = webhookTrigger({}, { credentials, id: 'another workflow' });
			expect((await other.deliver(secretHttp, [opened])).status).toBe(401);
			await overwritten.unpublish();
			expect(ours()).toEqual([]);
		}),
	);

	test.each([
		[400, /public https address/],
		[403, /subscription must include webhooks/],
	])('that Bold refuses with %i is explained, without the secret', async (status, reason) => {
		anyRequest('GET /v3/webhooks').reply(200, []);
		anyRequest('POST /v3/webhooks').reply(status, (_uri, body) => ({
			message: `No: ${body.secretHttp}`,
		}));
		const { message } = await webhookTrigger({ filters: { organizationId: '2' } })
			.publish()
			.catch((error) => error);
		expect(message).toMatch(reason);
		expect(message).toMatch(/No: \[hidden\].*Bold Polling Trigger/);
	});
});

describe('a delivery', () => {
	const OWN = Symbol('the stored secret');

	test.each([
		['a wrong secret', 'wrong', [opened], 401],
		['no secret', undefined, [opened], 401],
		['a wrong secret and a bad body', 'wrong', {}, 401],
		['an object that is no event', OWN, { id: 1 }, 400],
		['text', OWN, 'hello', 400],
		['1,001 events', OWN, Array(1001).fill(opened), 413],
		['no events', OWN, [], 200],
		['a wrong PIN', OWN, [{ ...opened, result: 'PinInvalid' }], 200],
	])('with %s starts nothing', (_name, secret, body, status) =>
		withTrigger(async ({ node, ours }) => {
			expect(await node.deliver(secret === OWN ? ours()[0].secretHttp : secret, body)).toEqual({
				status,
			});
		}),
	);

	test.each([undefined, '', 'undefined'])(
		'with %j gets 401 when no secret is stored',
		async (secret) => {
			expect(await webhookTrigger().deliver(secret, [opened])).toEqual({ status: 401 });
		},
	);

	test('may be one event', () =>
		withTrigger(async ({ node, ours }) => {
			expect((await node.deliver(ours()[0].secretHttp, opened)).events).toHaveLength(1);
		}));

	test('gives the matching events, oldest first, whatever else it holds', () =>
		withTrigger(
			async ({ node, ours }) => {
				const [early, late] = ['10', '11'].map((hour) => ({
					...opened,
					time: `2027-07-01T${hour}:00:00Z`,
				}));
				const rest = [
					null,
					7,
					{},
					{ type: 'New' },
					{ ...opened, device: { id: 4 } },
					{ ...opened, device: null },
				];
				const { events } = await node.deliver(ours()[0].secretHttp, [late, ...rest, early]);
				expect(events).toEqual([early, late].map((event) => ({ ...event, event: 'activated' })));
			},
			{ simplify: false, filters: { deviceIds: [3] } },
		));
});
