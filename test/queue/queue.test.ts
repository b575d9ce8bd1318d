import { LATER_YEAR } from '../../scripts/n8n/workflow';
import { readExample } from '../../scripts/n8n/stage';
import { stopProcess, waitFor } from '../../scripts/shell';
import { liveShares, sharesBehind } from '../sandbox/doors';
import { outputOf, useStage } from '../support/stage';
import { emitted, morePolls, opened, pollStep, publishTriggers } from '../support/triggers';
import { Services } from './services';

const services = new Services();
const real = useStage(async () => ({ env: await services.start() }));
afterAll(() => services.stop());

const jobsByWorker = [0, 0];

beforeAll(async () => {
	for (const index of jobsByWorker.keys()) {
		await real.n8n.startWorker();
		real.n8n.processes.at(-1).stdout.on('data', (chunk) => {
			jobsByWorker[index] += String(chunk).split('Worker finished execution').length - 1;
		});
	}
});

test('200 onboardings, 20 at a time, with the OAuth token expiring midway', async () => {
	const { api, sandbox, stage } = real;
	const workflow = await readExample('onboarding');
	workflow.nodes.find(({ name }) => name === 'Create the user').parameters.authentication =
		'oAuth2';
	await api.publish(await stage.add(workflow));
	const refreshes = () => sandbox.log.filter(({ body }) => body.grant_type === 'refresh_token');
	// Slow enough for both workers to meet the expired token at once.
	sandbox.latencyMs = 150;

	const emails = Array.from({ length: 200 }, (_, index) => `queue${index}@example.com`);
	const waiting = emails.entries();
	const signedInAs = [];
	const caller = async () => {
		for (const [index, email] of waiting) {
			if (index === 100) {
				for (const [token, { userId }] of sandbox.store.bearers)
					if (!userId) sandbox.store.bearers.delete(token);
			}
			signedInAs[index] = (await stage.onboard(email)).signedInAs;
		}
	};
	await Promise.all(Array.from({ length: 20 }, caller));

	expect(signedInAs).toEqual(emails);
	expect(sandbox.store.users.size).toBe(200);
	expect(refreshes()).toMatchObject([{ status: 200 }]);
	expect(Math.min(...jobsByWorker)).toBeGreaterThan(20);

	sandbox.store.expireBearers();
	expect((await stage.onboard('afterwards@example.com')).signedInAs).toBe('afterwards@example.com');
	expect(refreshes()).toMatchObject([{ status: 200 }, { status: 200 }]);
});

test.each(['invitation', 'webKey'])(
	'50 bookings, each sent three times at once, end with one %s each',
	async (key) => {
		const { api, sandbox, stage } = real;
		const { store } = sandbox;
		const workflow = await readExample('booking');
		workflow.nodes.find(({ name }) => name === 'Give the key').parameters.key = key;
		Object.assign(
			workflow.nodes.find(({ name }) => name === 'Webhook'),
			{ webhookId: key },
		).parameters.path = key;
		await api.publish(await stage.add(workflow));
		sandbox.latencyMs = 100;
		sandbox.log.length = 0;
		const stay = { door: 'Front door', start: `${LATER_YEAR}-07-01`, end: `${LATER_YEAR}-07-08` };
		const references = Array.from({ length: 150 }, (_, index) => `B-${Math.floor(index / 3)}`);
		const sendAll = (action) =>
			Promise.all(references.map((reference) => stage.post(key, { action, reference, ...stay })));

		const replies = await sendAll('created');

		expect(liveShares(store)).toHaveLength(50);
		expect(
			replies.map(({ body }) =>
				sharesBehind(store, body.url).map(({ receiver }) => receiver.user.externalId),
			),
		).toEqual(references.map((reference) => [`n8n-booking:1::${reference}`]));
		// More shares were made than stayed, so the workers did race.
		expect(sandbox.requests('POST /v2/shares').length).toBeGreaterThan(50);

		const cancellations = await sendAll('cancelled');

		expect(cancellations.filter(({ status }) => status !== 200)).toEqual([]);
		expect(liveShares(store)).toEqual([]);
	},
);

test('Bold Trigger fires, and a worker runs its workflow', async () => {
	const { api, sandbox, stage } = real;
	const id = await stage.addExample('alert');
	await api.publish(id);
	await waitFor(
		'a delivery',
		async () => (await sandbox.report({ type: 'DeviceTamperVibration' }))[0] === 200,
	);

	const started = await waitFor('an execution', async () => (await api.executions(id))[0]);

	expect(outputOf(await api.execution(started.id), 'Send it')[0].message).toContain(
		'Tampering at Front door',
	);
	await api.unpublish(id);
	await waitFor('the hook to go', () => sandbox.store.webhooks.size === 0);
});

test("Bold Polling Trigger loses and repeats nothing through the workers' outage and a restart", async () => {
	const { api, n8n, sandbox } = real;
	const id = await publishTriggers(real, [pollStep()]);
	await morePolls(real);
	await sandbox.report(opened('First'));
	await emitted(real, id, 'Poll', 1);

	await Promise.all(n8n.processes.splice(1).map(stopProcess));
	await sandbox.report(opened('No worker'));
	await morePolls(real);
	await n8n.pause();
	await sandbox.report(opened('While down'));
	await n8n.resume();
	await n8n.startWorker();

	await emitted(real, id, 'Poll', 3);
	await morePolls(real);
	expect((await emitted(real, id, 'Poll', 0)).sort()).toEqual(['First', 'No worker', 'While down']);
	await api.unpublish(id);
});
