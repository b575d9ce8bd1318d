import { builtInStep, chain, LATER_YEAR } from '../../scripts/n8n/workflow';
import { liveShares } from '../sandbox/doors';
import { useStage } from '../support/stage';
import { screenshot, useEditor } from './browser';
import { handsOn } from './hands';

const real = useEditor(useStage());
const { part, addAction, executeStep, pick, drag } = handsOn(real);

async function open(name, steps) {
	const id = await real.stage.add(chain(name, steps));
	await real.page.goto(`/workflow/${id}`);
}

const start = builtInStep('Start', 'manualTrigger', 1);

test('makes and cancels a booking, mapping from a Bold node that has not run', async () => {
	const { page, sandbox } = real;
	const jsonOutput = JSON.stringify({
		number: 'B-1042',
		arrives: `${LATER_YEAR}-07-01`,
		leaves: `${LATER_YEAR}-07-08`,
	});
	await open('Guests', [
		start,
		builtInStep('Reservation', 'set', 3.4, { mode: 'raw', jsonOutput }),
	]);
	await addAction('Create or update booking');
	await part('execute-previous-node').click();
	await drag('number', 'reference');
	await pick('deviceId', 'Front door');
	await drag('arrives', 'start');
	await drag('leaves', 'end');
	await part('ndv-close-button').click();

	await addAction('Cancel booking');
	await drag('reference', 'reference');
	await screenshot(page, 'preview');
	expect(sandbox.requests('POST /v2/shares')).toEqual([]);

	expect(await executeStep('cancelled')).toContain('B-1042');
	expect(sandbox.requests('POST /v2/shares')).toMatchObject([
		{
			body: {
				startDate: `${LATER_YEAR}-07-01`,
				startTime: '15:00:00',
				endDate: `${LATER_YEAR}-07-08`,
			},
		},
	]);
	expect(liveShares(sandbox.store)).toEqual([]);
});

test("in the demo, a new node starts with the app's access token", async () => {
	await real.stage.addExample('oauth-sign-in');
	await open('Demo', [start]);
	await addAction('Get organization');
	await executeStep('Sandbox organization');
	expect(await part('node-credentials-select').locator('input').inputValue()).toBe(
		'Sandbox access token',
	);
});

test("someone who opens Bold's triggers finds the polling trigger", async () => {
	const { page } = real;
	await open('Alerts', []);
	await part('canvas-plus-button').click();
	await part('node-creator-search-bar').fill('Bold');
	const app = (name) => part('node-creator-item-name').filter({ hasText: name });
	await app(/^Bold$/).click();
	await part('node-creator').getByText('On tampering').waitFor();
	expect(await part('node-creator').innerText()).toContain("see 'Bold Polling'");

	for (const words of ['Bold', 'battery']) {
		await open('Alerts', []);
		await part('canvas-plus-button').click();
		await part('node-creator-search-bar').fill(words);
		await app('Bold Polling').click();
		await part('node-creator').getByText('On battery low').click();
		await part('parameter-input-events').getByText('Battery Low').waitFor();
		await page.keyboard.press('Escape');
	}
});
