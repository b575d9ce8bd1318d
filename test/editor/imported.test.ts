// Each test follows a page of the manual that begins with importing an example.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tour } from '../../scripts/n8n/tour';
import { projectRoot } from '../../scripts/shell';
import { addClub, CLUB_DOORS, clubFile } from '../sandbox/club';
import { doorsOf } from '../sandbox/doors';
import { useStage } from '../support/stage';
import { screenshot, useEditor } from './browser';
import { handsOn } from './hands';

const real = useEditor(useStage());
const { part, fill, close, choose, toggle, addField, executeStep, publish } = handsOn(real);

async function importExample(name) {
	const { page } = real;
	page.setDefaultTimeout(20_000);
	page.once('dialog', (dialog) => dialog.accept().catch(() => undefined));
	await page.goto('/workflow/new');
	await part('canvas-plus-button').waitFor();
	await part('workflow-import-input').setInputFiles(join(projectRoot, 'examples', `${name}.json`));
	await part('canvas-node').first().waitFor();
	await part('zoom-to-fit').click();
}

async function open(name) {
	await real.page.locator(`[data-test-id=canvas-node][data-node-name="${name}"]`).dblclick();
	await part('node-parameters').waitFor();
}

async function chooseCredential(name) {
	await part('node-credentials-select').click();
	await real.page.getByRole('option', { name }).first().click();
	await real.page.waitForTimeout(700);
}

afterEach(() => screenshot(real.page, `job-${expect.getState().currentTestName.split(':')[0]}`));

test('moving in: a club of 300 with one preview, one switch and no formula', async () => {
	const { store, files } = real.sandbox;
	const sample = files.get('/plans.csv');
	const members = addClub(store);
	files.set('/plans.csv', clubFile(members));
	await importExample('plans');
	await open('Download the list');
	await fill({ url: `${real.sandbox.url}/plans.csv` });
	await close();
	await open('Sync the groups');
	await chooseCredential('Sandbox access token');
	await choose('userKind', 'Invited Users');

	expect(await executeStep('The plan: 57 failed, 143 updated, 100 added')).toContain(
		'It would make 100 invited users',
	);
	await part('output-panel').getByText('Error Branch').click();
	await part('output-panel').getByText('Desk Number0 may be Desk Number0').first().waitFor();
	await screenshot(real.page, 'moving-in-pairs');

	await addField('Accept Matches', 1);
	await toggle('acceptMatches');
	await toggle('dryRun');
	await executeStep('Applied: 200 updated, 100 added');
	await toggle('acceptMatches');
	await executeStep('Applied: 300 unchanged');
	expect(store.users.size).toBe(300);
	for (const { email, userId, plan } of members)
		expect(doorsOf(store, userId ?? store.contacts.get(email))).toEqual([CLUB_DOORS[plan]]);

	files.set('/plans.csv', sample);
	for (const records of [store.users, store.contacts, store.shares, store.userGroups])
		records.clear();
});

test('onboarding: by its page in the demo, with its failing paths', async () => {
	const { api, sandbox, stage } = real;
	await tour(stage, () => undefined);
	await importExample('onboarding');
	await open('Webhook');
	await fill({ path: 'first-run' });
	await chooseCredential('Webhook key');
	await close();
	for (const name of ['Create the user', 'Get their code']) {
		await open(name);
		await chooseCredential('Sandbox access token');
		await close();
	}
	await publish();

	const page = readFileSync(join(projectRoot, 'docs', 'onboarding.md'), 'utf8');
	const person = JSON.parse(/`(\{"email".*?\})`/.exec(page)[1]);
	const { body } = await stage.post('first-run', person);
	expect((await sandbox.signInApp(stage.app, body.code)).email).toBe(person.email);

	const replyTo = async (sent, key = stage.apiKey) => {
		const headers = { 'content-type': 'application/json', 'x-api-key': key };
		const reply = await api.callWebhook('first-run', {
			method: 'POST',
			headers,
			body: JSON.stringify(sent),
		});
		return `${reply.status} ${reply.headers.get('content-type')?.split(';')[0]} ${await reply.text()}`;
	};
	expect(await replyTo(person, 'wrong')).toMatch(/^403 /);
	expect(await replyTo({ email: '<b>nobody' })).toMatch(
		/^400 application\/json .*is not an email address/,
	);
	expect(await replyTo({ ...person, email: 'other@example.com' })).toMatch(
		/^409 application\/json /,
	);
	for (const route of [/users$/, /authorization$/]) {
		sandbox.fault = ({ path }) => (route.test(path) ? { play: { status: 503 } } : undefined);
		expect(await replyTo(person)).toMatch(/^502 application\/json .*Bold had a fault/);
	}
	await api.rest('DELETE', `/credentials/${stage.credentials.accessToken.id}`);
	const withoutCredential = await replyTo(person);
	expect([withoutCredential.slice(0, 4), withoutCredential.includes(stage.apiKey)]).toEqual([
		'502 ',
		false,
	]);
});
