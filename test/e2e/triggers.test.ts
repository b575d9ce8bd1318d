import { setTimeout as delay } from 'node:timers/promises';
import { boldStep, builtInStep, chain } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { DOORS } from '../sandbox/store';
import { outputOf, useStage } from '../support/stage';
import { opened } from '../support/triggers';

const real = useStage();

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
	const all = await waitFor(`${count} executions`, async () => {
		const found = await real.api.executions(id);
		return found.length >= count && found.reverse();
	});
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
		expect(await post(signed, JSON.stringify(Array(1001).fill({})))).toBe(413);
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

	test("its secret can be read through n8n's API", async () => {
		const { staticData } = await real.api.rest('GET', `/workflows/${id}`);
		expect(JSON.stringify(staticData)).toContain(ours()[0].secretHttp);
	});

	test('a lost hook comes back by unpublishing and publishing alone, with a new secret', async () => {
		const { api, n8n, sandbox } = real;
		const [lost] = ours();
		sandbox.store.webhooks.delete(lost.id);
		await api.edit(id, ({ nodes }) =>
			nodes.push({ ...builtInStep('Later', 'noOp', 1), id: 'later', position: [0, 200] }),
		);
		await api.publish(id);
		await n8n.pause();
		await n8n.resume();
		await delay(3000);
		expect(ours()).toEqual([]);

		await api.unpublish(id);
		await delay(2000);
		await api.publish(id);

		await waitFor('a delivery', async () => (await sandbox.report(opened('Back')))[0] === 200);
		await waitFor(
			'the old secret to be refused',
			async () => (await post({ 'x-bold-secret': lost.secretHttp }, '[]')) === 401,
		);
	});

	test("n8n's log reports a hook that Bold would not remove", async () => {
		real.sandbox.fault = () => ({ play: { status: 403 } });
		await real.api.unpublish(id);
		await waitFor('the report', () => real.n8n.log.includes('could not remove its webhook'));
		expect(real.n8n.log).not.toContain(ours()[0].secretHttp);
		real.sandbox.fault = undefined;
		await real.api.publish(id);
		await waitFor(
			'a delivery',
			async () => (await real.sandbox.report(opened('Again')))[0] === 200,
		);
	});

	test('unpublishing leaves no hook of ours, also after one 503', async () => {
		const plays = [{ play: { status: 503 } }];
		real.sandbox.fault = () => plays.pop();
		await real.api.unpublish(id);
		await waitFor('the hook to go', () => ours().length === 0);
		expect([...real.sandbox.store.webhooks.keys()]).toEqual([foreignId]);
	});
});
