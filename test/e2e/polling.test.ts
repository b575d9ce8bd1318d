import { setTimeout as delay } from 'node:timers/promises';
import { chain } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { DOORS } from '../sandbox/store';
import { outputOf, useStage } from '../support/stage';
import {
	emitted,
	hookStep,
	morePolls,
	opened,
	pollStep,
	publishTriggers,
} from '../support/triggers';

const real = useStage();
const hooks = () => [...real.sandbox.store.webhooks.values()];

afterEach(() => (real.sandbox.store.events.length = 0));

describe('Bold Polling Trigger', () => {
	let id;
	const seen = [];
	async function expectNext(...names) {
		seen.push(...names);
		await emitted(real, id, 'Poll', seen.length);
		await morePolls(real);
		expect(await emitted(real, id, 'Poll', 0)).toEqual(seen);
	}

	test('replays no history, and emits a new event once', async () => {
		await real.sandbox.report(opened('History'));
		id = await publishTriggers(real, [pollStep()]);
		await morePolls(real, 1);
		await real.sandbox.report({ ...opened('Wrong PIN'), result: 'PinInvalid' });
		await real.sandbox.report(opened('New'));
		await expectNext('New');
	});

	test('outlives 35 s of 503s at a start of n8n, shows them, and catches up', async () => {
		const { api, n8n, sandbox } = real;
		await n8n.pause();
		await sandbox.report(opened('While down'));
		await sandbox.report({ ...opened('Late'), time: new Date(Date.now() - 1_800_000).toJSON() });
		sandbox.fault = () => ({ play: { status: 503 } });
		await n8n.resume();
		await delay(35_000);
		sandbox.fault = undefined;

		await expectNext('Late', 'While down');
		const failed = (await api.executions(id)).find(({ status }) => status === 'error');
		expect((await api.execution(failed.id)).error.message).toContain('(503)');
	});

	test('emits once after 429s that last for several polls', async () => {
		real.sandbox.rateLimit = () => false;
		await real.sandbox.report(opened('Limited'));
		await delay(10_000);
		real.sandbox.rateLimit = undefined;
		await expectNext('Limited');
	});

	test('catches up on the time that it was unpublished, whatever a test in the editor showed', async () => {
		await real.api.unpublish(id);
		await delay(2000);
		await real.sandbox.report(opened('Unpublished'));
		const test = await real.api.run(id, 'Poll');
		expect(outputOf(test, 'Poll')).toMatchObject([{ userName: 'Unpublished' }]);
		await real.api.publish(id);
		await expectNext('Unpublished', 'Unpublished');
	});

	test('drops its waiting events when it is renamed', async () => {
		await real.api.unpublish(id);
		await delay(2000);
		await real.sandbox.report(opened('Waiting'));
		await real.api.edit(id, ({ nodes }) => (nodes[0].name = 'Renamed'));
		await real.api.publish(id);
		await morePolls(real);
		await real.sandbox.report(opened('Afterwards'));
		expect(await emitted(real, id, 'Renamed', 1)).toEqual(['Afterwards']);
		await real.api.unpublish(id);
	});

	test('fails the publishing on a wrong credential', async () => {
		real.sandbox.fault = () => ({ play: { status: 401 } });
		const refused = await publishTriggers(real, [pollStep()]);
		const status = await waitFor('the publishing to fail', async () => {
			const found = await real.api.rest('GET', `/workflows/${refused}/publication-status`);
			return found.status === 'failed' && found;
		});
		expect(JSON.stringify(status)).toContain('did not accept the credential');
	});
});

describe('with both triggers in one workflow, deliveries get in and the hook goes', () => {
	const editHook = ({ nodes }) => nodes[1].parameters.events.push('tamper');
	const addHook = ({ nodes }) =>
		nodes.push({
			...hookStep('added'),
			id: 'hook',
			position: [0, 200],
			credentials: nodes[0].credentials,
		});
	const editPoll = ({ nodes }) => nodes[0].parameters.events.push('tamper');

	test.each([
		['Bold Trigger was edited', [pollStep(), hookStep('edited')], editHook],
		['Bold Trigger was added', [pollStep()], addHook],
		['the polling trigger was edited', [pollStep(), hookStep('kept')], editPoll],
	])('when %s last', async (_name, steps, change) => {
		const { api, sandbox } = real;
		const id = await publishTriggers(real, steps);
		await morePolls(real);
		await api.edit(id, change);
		await api.publish(id);
		await morePolls(real);

		expect(await sandbox.report(opened('First'))).toEqual([200]);
		await emitted(real, id, 'Poll', 1);
		await morePolls(real, 1);
		expect(await sandbox.report(opened('Second'))).toEqual([200]);

		expect(await emitted(real, id, 'Hook', 2)).toEqual(['First', 'Second']);
		expect(await emitted(real, id, 'Poll', 2)).toEqual(['First', 'Second']);
		const headers = { 'x-bold-secret': 'f'.repeat(64) };
		expect((await fetch(hooks()[0].webhookUrl, { method: 'POST', headers })).status).toBe(401);
		await api.unpublish(id);
		await waitFor('the hook to go', () => hooks().length === 0, 10_000);
	});
});

test('of two polling triggers, the one that was not edited repeats nothing', async () => {
	const { api, sandbox } = real;
	const tamper = { ...pollStep({ events: ['tamper'] }), name: 'Other' };
	const id = await publishTriggers(real, [pollStep(), tamper]);
	await morePolls(real, 4);
	await api.edit(id, ({ nodes }) => nodes[1].parameters.events.push('locked'));
	await api.publish(id);
	await morePolls(real, 4);
	await sandbox.report(opened('Once'));
	await emitted(real, id, 'Poll', 1);
	await sandbox.report({ type: 'DeviceTamperVibration' });
	await emitted(real, id, 'Other', 1);

	await api.unpublish(id);
	await delay(2000);
	await api.publish(id);
	await morePolls(real, 6);

	expect(await emitted(real, id, 'Poll', 0)).toEqual(['Once']);
	expect(await emitted(real, id, 'Other', 0)).toHaveLength(1);
	await api.unpublish(id);
});

test.each([
	['unpublished', (id) => real.api.unpublish(id)],
	[
		'edited',
		(id) =>
			real.api
				.edit(id, ({ nodes }) => nodes[0].parameters.events.push('tamper'))
				.then(() => real.api.publish(id)),
	],
])('nothing is lost when the trigger is %s while a poll is under way', async (how, change) => {
	const { api, sandbox } = real;
	const lock = sandbox.store.devices.get(DOORS.storage);
	const id = await publishTriggers(real, [pollStep({ events: ['activated', 'batteryLow'] })]);
	await morePolls(real);
	sandbox.latencyMs = 5000;
	lock.batteryLevel = 'Low';
	await sandbox.report(opened('Under way'));
	const polls = sandbox.requests('GET /v2/events').length;
	await waitFor('a slow poll', () => sandbox.requests('GET /v2/events').length > polls);
	sandbox.latencyMs = 0;
	await change(id);
	await waitFor('its end', () => sandbox.requests('GET /v2/events')[polls].status === 200);
	if (how === 'unpublished') await api.publish(id);

	const events = await emitted(real, id, 'Poll', 2, 'event').finally(async () => {
		delete lock.batteryLevel;
		await api.unpublish(id);
	});
	expect(new Set(events)).toEqual(new Set(['activated', 'batteryLow']));
});

test('Battery Low comes once at publishing, not again after a restart, and once more when critical', async () => {
	const lock = real.sandbox.store.devices.get(DOORS.front);
	lock.batteryLevel = 'Low';
	const id = await publishTriggers(real, [pollStep({ events: ['batteryLow'] })]);
	await emitted(real, id, 'Poll', 1);
	await morePolls(real, 1, 'GET /v2/devices');
	await real.n8n.pause();
	await real.n8n.resume();
	await morePolls(real, 2, 'GET /v2/devices');

	const inEditor = await real.api.execution(
		await real.api.startManually(
			await real.stage.add(chain('Test', [pollStep({ events: ['batteryLow'] })])),
			'Poll',
		),
	);
	expect(outputOf(inEditor, 'Poll')).toMatchObject([
		{ event: 'batteryLow', deviceId: DOORS.front },
	]);

	lock.batteryLevel = 'Critical';

	await emitted(real, id, 'Poll', 2);
	await morePolls(real, 2, 'GET /v2/devices');
	expect(await emitted(real, id, 'Poll', 0, 'batteryLevel')).toEqual(['Low', 'Critical']);
});
