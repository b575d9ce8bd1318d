import { NodeHelpers } from 'n8n-workflow';

import { loader, setUp } from '../engine/support/host';
import { pollingTrigger } from '../engine/support/poll';
import { CONTINUE, run } from '../engine/support/run';
import { webhookTrigger } from '../engine/support/webhook';
import { brokenLines } from './record';
import {
	nodes,
	opened,
	outputsOfSavedSteps,
	staticData as stored,
	withStoredCredentials,
} from './stored';

const [webhook, polling, health] = nodes.filter(({ type }) => type !== 'bold');

const stateOf = ({ name }) => ({ 'node:Bold': structuredClone(stored[`node:${name}`]) });

test.each(nodes)('$name opens with every saved value, and no warning', (saved) => {
	const node = setUp([saved]).workflow.getNode(saved.name);
	const { description } = loader.getNode(node.type).type;

	expect(node.parameters).toMatchObject(saved.parameters);
	expect(NodeHelpers.getNodeParametersIssues(description.properties, node, description)).toBeNull();
});

test('the workflows run on the stored credentials, and no output field is gone', async () => {
	const [failed] = (await run('user.createManaged', {}, { settings: CONTINUE })).json;
	const fields = [
		...(await outputsOfSavedSteps()),
		['a failed item', failed],
		["a failed item's details", failed.details],
	].flatMap(([name, json]) => Object.keys(json).map((field) => `${name} gives ${field}`));
	expect(brokenLines('output.txt', fields)).toEqual([]);
});

test('Bold Trigger keeps its stored hook and secret', () =>
	withStoredCredentials(async (sandbox, credentials) => {
		const { id, url, secret, organizationId } = stored['node:webhook'].production;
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
	withStoredCredentials(async (sandbox, credentials) => {
		// Before where it had come, one that it had seen, and one that it had not.
		const times = ['09:59', '10:01', '10:00'].map((time) => `2026-12-20T${time}:00Z`);
		sandbox.store.events.push(...times.map((time, index) => ({ ...opened, id: index + 1, time })));
		const staticData = stateOf(polling);

		const events = await pollingTrigger(polling.parameters, { credentials, staticData }).poll();

		expect(events).toMatchObject([{ id: 3, event: 'activated' }]);
	}));

test('Bold Polling Trigger does not repeat the troubles in its stored state', () =>
	withStoredCredentials(async ({ store }, credentials) => {
		store.devices.get(101).batteryLevel = 'Low';
		store.devices.get(103).gatewayLastSeen = new Date().toISOString();
		const trigger = pollingTrigger(health.parameters, { credentials, staticData: stateOf(health) });
		expect(await trigger.poll()).toMatchObject([{ event: 'backOnline', deviceId: 103 }]);
	}));
