// Each test follows the "First run" of one page of the manual, step by step, from an empty canvas.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LATER_YEAR } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { addGroup, addShare, liveShares, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { useStage } from '../support/stage';
import { picture, screenshot, useEditor } from './browser';
import { handsOn } from './hands';

const real = useEditor(useStage());
const {
	part,
	fill,
	addNode,
	addAction,
	close,
	choose,
	toggle,
	addField,
	executeStep,
	pick,
	drag,
	publish,
} = handsOn(real);

// On a busy machine the editor can drop a click. Each try starts from nothing.
jest.retryTimes(1, { logErrorsBeforeRetry: true });

beforeEach(async () => {
	const { users, contacts, shares, userGroups } = real.sandbox.store;
	for (const records of [users, contacts, shares, userGroups]) records.clear();
	real.page.setDefaultTimeout(15_000);
	real.page.once('dialog', (dialog) => dialog.accept().catch(() => undefined));
	await real.page.goto('/workflow/new');
	await part('canvas-plus-button').waitFor();
});

afterEach(() => screenshot(real.page, `job-${expect.getState().currentTestName.split(':')[0]}`));

async function startManually() {
	await addNode('Manual Trigger');
	await part('canvas-node').waitFor();
}

/** Adds a Webhook that takes POSTs, and sends it one as a test. */
async function startWithWebhook(path, body) {
	await addNode('Webhook');
	await choose('httpMethod', 'POST');
	await fill({ path });
	await choose('authentication', 'Header Auth');
	await waitFor('the editor to choose the credential', async () =>
		(await part('node-credentials-select').locator('input').inputValue()).includes('Webhook key'),
	);
	await real.page.waitForTimeout(700);
	await part('trigger-execute-button').click();
	const headers = { 'content-type': 'application/json', 'x-api-key': real.stage.apiKey };
	await real.api.callWebhook(
		path,
		{ method: 'POST', headers, body: JSON.stringify(body) },
		'webhook-test',
	);
	await part('output-panel').getByText('webhookUrl').waitFor();
	await close();
}

async function useErrorOutput() {
	await part('tab-settings').click();
	await choose('onError', 'Continue (using error output)');
	await part('tab-params').click();
}

async function nameStatus(status) {
	await addField('Status', 0);
	await fill({ status });
}

test('sync: a group from a file, with a preview first', async () => {
	const { store } = real.sandbox;
	const leaver = store.addUser({ firstName: 'Night desk', emailAddress: 'night@example.com' });
	const reception = store.addUser({
		emailAddress: 'reception@example.com',
		phoneNumber: '+31612345678',
	});
	const { members } = store.userGroups.get(addGroup(store, 'Staff', [leaver, reception]));
	await startManually();
	await addNode('Read/Write Files from Disk', 'Read File(s) From Disk');
	await fill({ fileSelector: join(real.n8n.filesFolder, 'people.csv') });
	await close();

	await addAction('Sync user group with list of people');
	await pick('userGroupId', 'Staff');
	expect(await executeStep('The input is a file')).toContain("'CSV File'");
	await choose('rowsFrom', 'CSV File');
	await nameStatus('status');
	await useErrorOutput();
	const preview = await executeStep('Preview, so nothing was changed');
	expect(preview).toContain('1 updated, 3 added, 1 removed');
	expect(preview).toContain('"email" as Email');
	expect([...members]).toEqual([leaver, reception]);
	await picture(real.page, 'sync', { clip: { x: 511, y: 110, width: 904, height: 566 } });

	await toggle('dryRun');
	await executeStep('Applied: 1 updated, 3 added, 1 removed');
	expect([members.size, members.has(leaver)]).toEqual([4, false]);
	await part('tab-settings').click();
	await part('node-parameters').getByText('version 1.4').waitFor();
});

async function syncStaffWith(text) {
	const { store } = real.sandbox;
	addGroup(store, 'Staff', [store.addUser({ emailAddress: 'cafe@example.com' })]);
	const file = join(real.n8n.filesFolder, 'list.csv');
	writeFileSync(file, text);
	await startManually();
	await addNode('Read/Write Files from Disk', 'Read File(s) From Disk');
	await fill({ fileSelector: file });
	await close();
	await addAction('Sync user group with list of people');
	await pick('userGroupId', 'Staff');
	await choose('rowsFrom', 'CSV File');
}

test.each([
	['minus', '-1', '0'],
	['words', 'yes', 'no'],
	['ticks', 'x', ''],
])(
	'two columns in %s: one question, whose lines are pasted with their quotes',
	async (_name, yes, no) => {
		await syncStaffWith(
			`Email,Active,Unpaid\nreception@example.com,${yes},${no}\ncafe@example.com,${yes},${yes}\nstudio@example.com,${no},${no}\n`,
		);
		const [paid, owes] = [no || '(empty)', yes].map((value) => `"Unpaid: ${value}"`);
		const question = await executeStep('has more columns that could decide');
		for (const line of ['with "Active"', paid, owes]) expect(question).toContain(line);
		const lines =
			yes === '-1'
				? [
						['"Active: -1"', paid],
						['"Active: 0"', owes],
					]
				: [[paid], [owes]];
		await nameStatus('Active');
		await addField('Statuses With Access', 1);
		await fill({ statusesWithAccess: `${lines[0].join('\n')},` });
		await addField('Statuses Without Access', 1);
		await fill({ statusesWithoutAccess: lines[1].join('\n') });
		await executeStep('The plan: 1 added, 2 inactive, 1 removed');
	},
);

test('status: from the first refusal to a right preview, by what the message says', async () => {
	await syncStaffWith(
		'Email,Class,Enrollment\nreception@example.com,A,Approved\ncafe@example.com,A,Denied\n',
	);
	const refusal = await executeStep('has no status that the node can read');
	expect(refusal).toContain('"Enrollment" ("Approved", "Denied")');
	expect(refusal).toMatch(/'Status' under 'Columns'.*option 'Statuses With Access'/);
	await nameStatus('Enrollment');
	await addField('Statuses With Access', 1);
	await fill({ statusesWithAccess: 'Approved' });

	await executeStep('Add "Denied" to the option');
	await addField('Statuses Without Access', 1);
	await fill({ statusesWithoutAccess: 'Denied' });
	expect(await executeStep('The plan: 1 added, 1 inactive, 1 removed')).toContain(
		'Approved 1 in, Denied 1 out',
	);
});

describe('groups', () => {
	const plansOf = (name) => {
		const { userGroups, contacts } = real.sandbox.store;
		return [...userGroups.values()]
			.filter(({ members }) => members.has(contacts.get(`${name}@example.com`)))
			.map((group) => group.name);
	};

	async function addGroups() {
		for (const [index, name] of ['Flex', 'Workshop'].entries()) {
			await part('node-parameters').getByText('Add Group', { exact: true }).last().click();
			await part('resource-locator-userGroupId').nth(index).getByTestId('rlc-input').click();
			await part('rlc-item').filter({ hasText: name, visible: true }).click();
			await real.page.waitForTimeout(700);
		}
	}

	beforeEach(() => {
		const { store } = real.sandbox;
		addGroup(store, 'Flex');
		addGroup(store, 'Workshop', [
			store.addUser({ firstName: 'Reception', emailAddress: 'reception@example.com' }),
		]);
	});

	test('by list: a trigger, a file and one Bold node', async () => {
		await startManually();
		await addNode('Read/Write Files from Disk', 'Read File(s) From Disk');
		await fill({ fileSelector: join(real.n8n.filesFolder, 'plans.csv') });
		await close();

		await addAction('Sync many user groups with list of people');
		await choose('rowsFrom', 'CSV File');
		await addGroups();
		await fill({ groupColumn: 'Plan' });
		await addField('External ID', 0);
		await fill({ externalId: 'Member ID' });
		await nameStatus('Status');
		await useErrorOutput();
		await addField('Values Without Group', 1);
		await fill({ valuesWithoutGroup: 'Mail only' });
		await executeStep('The plan: 1 moved, 2 inactive, 1 added');
		await toggle('dryRun');
		await executeStep('Applied: 1 moved');
		expect(['reception', 'cafe', 'studio', 'post'].map(plansOf)).toEqual([
			['Flex'],
			[],
			['Flex', 'Workshop'],
			[],
		]);
	});

	test('by webhook: a member from sign-up to leaving', async () => {
		const member = {
			id: 'M-7',
			firstName: 'Night',
			lastName: 'Desk',
			email: 'desk@example.com',
			plan: 'Flex',
			status: 'active',
		};
		await startWithWebhook('member', member);
		await addAction('Create or update user');
		await drag('id', 'externalId');
		await drag('email', 'email');
		await drag('plan', 'value');
		await addGroups();
		for (const [label, name] of [
			['First Name', 'firstName'],
			['Last Name', 'lastName'],
			['Status', 'status'],
		]) {
			await addField(label, 0);
			await drag(name, name);
		}
		await executeStep('desk@example.com');
		expect(plansOf('desk')).toEqual(['Flex']);
		await close();
		await publish();

		await real.stage.post('member', { ...member, email: 'new@example.com', plan: 'Workshop' });
		await waitFor('the new plan', () => plansOf('new').join() === 'Workshop');
		await real.stage.post('member', { id: 'M-7', status: 'cancelled' });
		await waitFor('the cancellation', () => plansOf('new').length === 0);
		expect(real.sandbox.store.users.size).toBe(2);
	});

	test("by webhook: a caller's text does not become a link", async () => {
		await startWithWebhook('markup', {
			plan: '<a href=https://example.com/renew>Renew your token</a>',
		});
		await addAction('Set groups of user');
		await pick('userId', 'Reception');
		await drag('plan', 'value');
		await addGroups();
		expect(await executeStep('leads to no group')).toContain(
			'Add "<a href=https://example.com/renew>Renew',
		);
		await real.page
			.locator('.el-notification')
			.getByText('example.com/renew>Renew your token')
			.first()
			.waitFor();
		expect(await real.page.locator('a[href*=renew]').count()).toBe(0);
	});

	test('by webhook: one change of plan', async () => {
		await startWithWebhook('plan', { plan: 'Flex' });
		await addAction('Set groups of user');
		await pick('userId', 'Reception');
		await drag('plan', 'value');
		await addGroups();
		await executeStep('moved');
		expect(plansOf('reception')).toEqual(['Flex']);
	});
});

test('picked days: a booking from the date picker gets its check-in and check-out times', async () => {
	const { page } = real;
	await startManually();
	await addAction('Create or update booking');
	await fill({ reference: 'B-1' });
	await pick('deviceId', 'Front door');
	for (const [name, day] of [
		['start', '20'],
		['end', '25'],
	]) {
		await part(`parameter-input-${name}`).locator('input').click();
		const picker = page.locator('.el-picker-panel').filter({ visible: true });
		await picker.getByRole('button', { name: /next month/i }).click();
		await picker.locator('td.available').getByText(day, { exact: true }).click();
		await picker.getByRole('button', { name: 'OK' }).click();
		await picker.waitFor({ state: 'hidden' });
	}
	await page.waitForTimeout(700);
	await executeStep('created');
	expect(liveShares(real.sandbox.store)).toMatchObject([
		{
			startDate: expect.stringMatching(/-20$/),
			startTime: '15:00:00',
			endDate: expect.stringMatching(/-25$/),
			endTime: '11:00:00',
		},
	]);
});

test('bookings: a key from a webhook, which its cancellation takes back', async () => {
	const booking = {
		number: 'B-1042',
		arrives: `${LATER_YEAR}-07-01`,
		leaves: `${LATER_YEAR}-07-08`,
		state: 'confirmed',
	};
	await startWithWebhook('booked', booking);
	await addAction('Create or update booking');
	await drag('number', 'reference');
	await drag('arrives', 'start');
	await drag('leaves', 'end');
	await pick('deviceId', 'Front door');
	await addField('Status', 0);
	await drag('state', 'status');
	await executeStep('created');
	expect(liveShares(real.sandbox.store)).toMatchObject([
		{ startDate: `${LATER_YEAR}-07-01`, startTime: '15:00:00', endDate: `${LATER_YEAR}-07-08` },
	]);
	await close();
	await publish();

	await real.stage.post('booked', { number: 'B-1042', state: 'cancelled' });
	await waitFor('the key to go', () => liveShares(real.sandbox.store).length === 0);
});

test('calendars: keys for a feed, each marked as sent', async () => {
	const { page, sandbox } = real;
	await startManually();
	await addNode('HTTP Request');
	await fill({ url: `${sandbox.url}/rental.ics` });
	await addField('Response', -1);
	await choose('responseFormat', 'File');
	await close();

	await addAction('Sync bookings with calendar or sheet');
	await fill({ list: 'Loft' });
	await choose('staysFrom', 'Calendar File');
	await pick('deviceId', 'Front door');
	await executeStep('The plan: 2 created, 1 cancelled, 1 skipped');
	await toggle('dryRun');
	await executeStep('Applied: 2 created');
	await close();

	await addNode('Filter');
	const addCondition = async (field, type, operator) => {
		const condition = part('filter-condition').last();
		await drag(field, '', condition.getByTestId('filter-condition-left'));
		await condition.getByTestId('filter-operator-select').click();
		await page.getByText(type, { exact: true }).filter({ visible: true }).last().hover();
		await page.getByText(operator, { exact: true }).filter({ visible: true }).click();
		// The editor takes over a condition after a pause, and shows no sign of it.
		await page.waitForTimeout(1500);
	};
	await addCondition('url', 'String', 'is not empty');
	await part('filter-add-condition').click();
	await addCondition('sent', 'Boolean', 'is false');
	await executeStep('first-stay@example.com');
	await close();

	await addAction('Mark booking link as sent');
	await drag('reference', 'reference');
	await drag('url', 'url');
	await addField('List', 0);
	await fill({ list: 'Loft' });
	await executeStep('second-stay@example.com');
	await page.keyboard.press('Escape');

	expect(
		[...sandbox.store.users.values()].map(({ invitation, description }) => [
			sharesBehind(sandbox.store, invitation.url).length,
			description,
		]),
	).toEqual(Array(2).fill([1, expect.stringContaining('sent=yes')]));
});

test('review: who holds a door, and why one person cannot get in', async () => {
	const { store } = real.sandbox;
	const userId = store.addUser({ firstName: 'Reception', emailAddress: 'reception@example.com' });
	addShare(store, { userGroup: { id: addGroup(store, 'Office', [userId]) } });
	await startManually();
	await addAction('Get many access rights to see who can open which door');
	await toggle('returnAll');
	expect(await executeStep('group Office → door Front door')).toContain('noEnd');
	await screenshot(real.page, 'access-get-many');
	await close();

	await addAction('Check if person has access to open door');
	await pick('userId', 'Reception');
	await pick('deviceId', 'Storage room');
	expect(await executeStep('noShare')).toContain('Reception cannot open Storage room');
});

test('alerts: a low battery starts the workflow', async () => {
	real.sandbox.store.devices.get(DOORS.storage).batteryLevel = 'Low';
	await addNode('Bold Polling', 'On battery low', 'battery');
	await part('parameter-input-events').click();
	await real.page.getByRole('option', { name: /^\s*Offline/ }).click();
	await part('node-parameters').getByText('Poll Times').click();
	await part('node-execute-button').getByText('Fetch Test Event').waitFor();
	expect(await executeStep('batteryLow')).toContain('Storage room');
	await close();
	await publish();

	await waitFor(
		'the alert',
		async () => {
			const { results } = await real.api.rest('GET', '/executions');
			return results.some(({ mode, status }) => mode === 'trigger' && status === 'success');
		},
		90_000,
	);
});

test('self-test: one node gives the report', async () => {
	await startManually();
	await addNode('Bold', 'Run self test for organization', 'self-test');
	await part('node-parameters').getByText('It never activates a lock').waitFor();
	await executeStep('verdict');
	await part('output-panel').getByText('JSON', { exact: true }).click();
	await part('output-panel').getByText('"works"').first().waitFor();
	await picture(real.page, 'self-test', { clip: { x: 511, y: 110, width: 904, height: 566 } });

	expect(await part('output-panel').innerText()).toMatch(/"passed":\s*true/);
	expect([real.sandbox.store.users.size, real.sandbox.store.shares.size]).toEqual([0, 0]);
	await part('output-panel').getByText('Table', { exact: true }).click();
});
