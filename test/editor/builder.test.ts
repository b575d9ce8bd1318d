import { builtInStep, chain, LATER_YEAR } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { DOORS } from '../sandbox/store';
import { useStage } from '../support/stage';
import { picture, screenshot, useEditor } from './browser';
import { handsOn } from './hands';

// One builder's first workflow: each test carries on where the last one left the editor.
const real = useEditor(useStage());
const { part, fill, addAction, executeStep, pick } = handsOn(real);

async function newCredential(kind) {
	await part('node-credentials-select').click();
	await part('node-credentials-select-item-new').click();
	await part('credential-mode-dropdown-trigger').click();
	await real.page.getByRole('menuitem', { name: kind }).click();
}

test('finds Bold in the nodes panel', async () => {
	const id = await real.stage.add(
		chain('First workflow', [builtInStep('Start', 'manualTrigger', 1)]),
	);
	await real.page.goto(`/workflow/${id}`);
	await addAction('Create managed user');
	expect(await part('parameter-input-operation').locator('input').inputValue()).toBe(
		'Create Managed',
	);
});

test('connects OAuth through the consent pop-up', async () => {
	const { api, page, sandbox } = real;
	const { clientId, clientSecret } = sandbox.store.addClient(api.oauthRedirectUri);
	await newCredential('OAuth2');
	await fill({ clientId, clientSecret, authUrl: `${sandbox.url}/`, baseUrl: sandbox.url });
	await screenshot(page, 'credential-oauth');

	const [popUp] = await Promise.all([
		page.waitForEvent('popup'),
		part('quick-connect-button').click(),
	]);
	await popUp.getByRole('button', { name: 'Allow' }).click();
	await part('editCredential-modal').waitFor({ state: 'hidden' });

	await fill({ email: 'reception@example.com' });
	await executeStep('reception@example.com');
	expect([...sandbox.store.users.values()]).toMatchObject([{ madeBy: clientId }]);
});

test('creates an access token credential, which tells a wrong secret from the right one', async () => {
	const { page, sandbox } = real;
	const token = sandbox.store.addAccessToken();
	await newCredential('Access Token');
	await fill({ ...token, accessTokenSecret: 'wrong', baseUrl: sandbox.url });
	await part('credential-save-button').click();
	await page.getByText('More details').click();
	await page.getByText('Bold did not accept this token').waitFor();
	await screenshot(page, 'credential-access-token');

	await fill(token);
	await part('credential-save-button').click();
	await part('editCredential-modal').waitFor({ state: 'hidden' });

	expect(sandbox.requests('GET /v1/organization').slice(-2)).toMatchObject([
		{ status: 401 },
		{ status: 200 },
	]);
});

test('reads an error, mends the value and runs Create Managed', async () => {
	await fill({ email: 'guest@example.com', phone: '06-12345678' });
	expect(await executeStep("'Phone' has no country code")).toContain(
		"set the option 'Default Country Code'",
	);
	await screenshot(real.page, 'error');

	await fill({ phone: '+31 6 1234 5678' });
	expect(await executeStep('+31612345678')).toContain('guest@example.com');
});

test('picks a door and a user from the lists, and shares the door on two days', async () => {
	const { page, sandbox } = real;
	await part('ndv-close-button').click();
	await addAction('Create share');
	await pick('deviceId', 'Front door');
	await pick('userId', 'guest@example.com');
	await fill({ end: `${LATER_YEAR}-07-08 11:00:00` });
	await page.keyboard.press('Enter');
	await page.getByText('Limit to Days and Hours').click();
	await part('parameter-input-days').click();
	for (const name of ['Monday', 'Thursday']) await page.getByRole('option', { name }).click();
	await fill({ endTime: '12:00' });

	await executeStep('shareId');

	await page.setViewportSize({ width: 1440, height: 1280 });
	await picture(page, 'share');
	const period = { startTime: '09:00:00', endTime: '12:00:00' };
	expect(await waitFor('the share', () => [...sandbox.store.shares.values()][0])).toMatchObject({
		source: { device: { id: DOORS.front } },
		receiver: { user: { emailAddress: 'guest@example.com' } },
		endDate: `${LATER_YEAR}-07-08`,
		endTime: '11:00:00',
		schedule: ['Monday', 'Thursday'].map((dayOfWeek) => ({ dayOfWeek, period })),
	});
});
