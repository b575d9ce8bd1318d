import { boldStep, chain } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { DOORS } from '../sandbox/store';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

const LONGER_THAN_A_POLL_MS = 120_000;
const opened = (firstName) => ({
	type: 'DeviceActivation',
	result: 'Success',
	user: { id: 4, firstName },
});
const watching = { events: ['activated'], filters: { deviceIds: [DOORS.front] } };

async function publish(type, parameters) {
	const id = await real.stage.add(
		chain(type, [{ ...boldStep('Trigger', parameters, type), webhookId: type }]),
	);
	await real.api.publish(id);
	return id;
}

/** Waits for that many executions, and gives who opened the door in each, oldest first. */
async function started(id, count) {
	const all = await waitFor(
		`${count} executions`,
		async () => {
			const found = await real.api.executions(id);
			return found.length >= count && found.reverse();
		},
		LONGER_THAN_A_POLL_MS,
	);
	const executions = await Promise.all(all.map((summary) => real.api.execution(summary.id)));
	return executions.map((execution) =>
		outputOf(execution, 'Trigger').map(({ userName }) => userName),
	);
}

async function reportOthers() {
	return [
		...(await real.sandbox.report({ ...opened('Wrong PIN'), result: 'PinInvalid' })),
		...(await real.sandbox.report({ ...opened('Other door'), device: { id: DOORS.storage } })),
	];
}

describe('Bold Trigger', () => {
	let id;
	let foreignId;
	const ours = () =>
		[...real.sandbox.store.webhooks.values()].filter((hook) => hook.id !== foreignId);
	const post = async (headers, body) => {
		const request = {
			method: 'POST',
			headers: { 'content-type': 'application/json', ...headers },
			body,
		};
		return (await fetch(ours()[0].webhookUrl, request)).status;
	};

	beforeAll(async () => {
		const { store } = real.sandbox;
		foreignId = store.add(store.webhooks, {
			organizationId: 7,
			webhookUrl: 'https://example.com/',
			types: [],
		});
		id = await publish('boldTrigger', watching);
		await waitFor('the hook', async () => ours().length > 0 && (await post({}, '[]')) !== 404);
	});

	test('starts nothing for a forged, malformed or unwanted delivery', async () => {
		const events = JSON.stringify([{ ...opened('Forged'), device: { id: DOORS.front } }]);
		const signed = { 'x-bold-secret': ours()[0].secretHttp };
		expect([await post({}, events), await post({ 'x-bold-secret': 'guess' }, events)]).toEqual([
			401, 401,
		]);
		expect(await post(signed, '{}')).toBe(400);
		expect(await post({ ...signed, 'content-type': 'text/plain' }, 'hello')).toBe(400);
		// n8n refuses broken JSON itself, before any node sees it.
		expect(await post(signed, '[{')).toBe(422);
		expect(await reportOthers()).toEqual([200, 200]);
		expect(await real.api.executions(id)).toEqual([]);
	});

	test('starts an execution for a watched event', async () => {
		expect(await real.sandbox.report(opened('First'))).toEqual([200]);
		expect(await started(id, 1)).toEqual([['First']]);
	});

	test('a test in the editor gets the event too, and leaves the published hook as it was', async () => {
		const production = structuredClone(ours());
		await real.api.startManually(id, 'Trigger');
		await waitFor('the test hook', () => ours().length === 2);

		expect(await real.sandbox.report(opened('Both'))).toEqual([200, 200]);

		expect(await started(id, 3)).toEqual([['First'], ['Both'], ['Both']]);
		await waitFor('the test hook to go', () => ours().length === 1);
		expect(ours()).toEqual(production);
		expect(await real.sandbox.report(opened('After'))).toEqual([200]);
	});

	test('unpublishing leaves no hook of ours', async () => {
		await real.api.unpublish(id);
		await waitFor('the hook to go', () => ours().length === 0);
		expect([...real.sandbox.store.webhooks.keys()]).toEqual([foreignId]);
	});
});

test('Bold Polling Trigger emits each new event once, across a restart of n8n', async () => {
	const { api, n8n, sandbox } = real;
	await sandbox.report(opened('History'));
	const pollTimes = { item: [{ mode: 'everyMinute' }] };
	const id = await publish('boldPollingTrigger', { ...watching, pollTimes });
	await waitFor('the first poll', () => sandbox.requests('GET /v2/events').length > 0);

	await reportOthers();
	await sandbox.report(opened('New'));
	expect(await started(id, 1)).toEqual([['New']]);

	await n8n.pause();
	await sandbox.report(opened('While down'));
	await sandbox.report({ ...opened('Late'), time: new Date(Date.now() - 1_800_000).toISOString() });
	await n8n.resume();
	expect(await started(id, 2)).toEqual([['New'], ['Late', 'While down']]);
	await api.unpublish(id);
});
