import { NodeHelpers } from 'n8n-workflow';
import { loader, setUp } from '../engine/support/host';
import { pollingTrigger } from '../engine/support/poll';
import { CONTINUE, run, start } from '../engine/support/run';
import { withSandbox } from '../engine/support/sandbox';
import { webhookTrigger } from '../engine/support/webhook';
import { brokenLines } from './record';
import storedCredentials from './v1/credentials.json';
import saved from './v1/workflow.json';

const nodes = saved.nodes.map((node) => ({ ...node, type: node.type.split('.')[1] }));
const [webhook, polling, ...steps] = nodes;
const opened = { type: 'DeviceActivation', result: 'Success', device: { id: 101 } };

/** A sandbox that knows the stored credentials. */
const withBold = (work) =>
	withSandbox(async (sandbox) => {
		const { store, url: baseUrl } = sandbox;
		const { boldAccessTokenApi: basic, boldOAuth2Api: oAuth2 } = structuredClone(storedCredentials);
		const { clientId, clientSecret } = oAuth2;
		store.clients.set(clientId, { clientId, clientSecret, redirectUri: 'app://signed-in' });
		store.refreshTokens.set(oAuth2.oauthTokenData.refresh_token, { clientId });
		store.accessTokens.set(basic.accessTokenId, {
			secret: basic.accessTokenSecret,
			organizationId: 7,
		});
		await work(sandbox, {
			boldAccessTokenApi: { ...basic, baseUrl },
			boldOAuth2Api: { ...oAuth2, baseUrl },
		});
	});

const stateOf = ({ name }) => ({ 'node:Bold': structuredClone(saved.staticData[`node:${name}`]) });

test.each(nodes)('$name opens with every saved value, and no warning', (stored) => {
	const node = setUp([stored]).workflow.getNode(stored.name);
	const { description } = loader.getNode(node.type).type;

	expect(node.parameters).toMatchObject(stored.parameters);
	expect(NodeHelpers.getNodeParametersIssues(description.properties, node, description)).toBeNull();
});

test('the workflow runs on the stored credentials, and no output field is gone', () =>
	withBold(async (sandbox, credentials) => {
		await sandbox.report(opened);

		const { runData, error } = (await start(steps, { credentials })).data.resultData;
		const [failed] = (await run('user.createManaged', {}, { settings: CONTINUE })).json;

		expect(error?.message).toBeUndefined();
		const fields = [
			...steps.map(({ name }) => [name, runData[name][0].data.main[0][0].json]),
			['a failed item', failed],
			["a failed item's details", failed.details],
		].flatMap(([name, json]) => Object.keys(json).map((field) => `${name} gives ${field}`));
		expect(brokenLines('output.txt', fields)).toEqual([]);
	}));

test('Bold Trigger keeps its stored hook and secret', () =>
	withBold(async (sandbox, credentials) => {
		const { id, url, secret, organizationId } = saved.staticData['node:webhook'].production;
		const tamper = ['Vibration', 'Rotations', 'FaultyPin'].map((kind) => `DeviceTamper${kind}`);
		const types = ['DeviceActivation', ...tamper];
		sandbox.store.webhooks.set(id, { id, webhookUrl: url, types, organizationId });
		const staticData = stateOf(webhook);
		const trigger = webhookTrigger(webhook.parameters, { credentials, staticData });

		await trigger.publish();

		expect(sandbox.log.filter(({ method }) => method !== 'GET')).toEqual([]);
		expect((await trigger.deliver(secret, [opened])).events).toMatchObject([{ deviceId: 101 }]);
		await trigger.unpublish();
		expect(sandbox.store.webhooks.size).toBe(0);
	}));

test('Bold Polling Trigger carries on from its stored state', () =>
	withBold(async (sandbox, credentials) => {
		// Before where it had come, one that it had seen, and one that it had not.
		const times = ['09:59', '10:01', '10:00'].map((time) => `2026-12-20T${time}:00Z`);
		sandbox.store.events.push(...times.map((time, index) => ({ ...opened, id: index + 1, time })));
		const staticData = stateOf(polling);

		const events = await pollingTrigger(polling.parameters, { credentials, staticData }).poll();

		expect(events).toMatchObject([{ id: 3, event: 'activated' }]);
	}));
