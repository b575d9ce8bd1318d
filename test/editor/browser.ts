import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, selectors } from 'playwright-core';
import { projectRoot } from '../../scripts/shell';

const SCREENSHOTS = join(projectRoot, 'artifacts', 'screenshots');

function findChromium() {
	const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
		['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
	);
	const found = process.env.CHROMIUM_PATH ?? candidates.find(existsSync);
	if (!found) throw new Error('Install Chromium, or set CHROMIUM_PATH');
	return found;
}

async function launchBrowser() {
	selectors.setTestIdAttribute('data-test-id');
	return await chromium.launch({
		executablePath: findChromium(),
		// No name resolves, so neither the browser nor the editor reaches past loopback.
		args: ['--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1', '--disable-quic'],
	});
}

/** A page in which n8n's owner is signed in. */
async function signIn(browser, { url, api }) {
	const context = await browser.newContext({
		baseURL: url,
		viewport: { width: 1440, height: 1000 },
	});
	const page = await context.newPage();
	await page.goto('/signin');
	await page.locator('input[type=email]').fill(api.owner.email);
	await page.locator('input[type=password]').fill(api.owner.password);
	await page.keyboard.press('Enter');
	await page.waitForURL((address) => !address.pathname.includes('signin'));
	return page;
}

/** Adds `page` to the handle of `useStage`. */
export function useEditor(real) {
	let browser;
	beforeAll(async () => {
		browser = await launchBrowser();
		real.page = await signIn(browser, real.n8n);
	});
	afterAll(() => browser?.close());
	return real;
}

export async function screenshot(target, name, options = {}) {
	mkdirSync(SCREENSHOTS, { recursive: true });
	await target.screenshot({
		path: join(SCREENSHOTS, `${name}.png`),
		animations: 'disabled',
		...options,
	});
}

/** A picture for the manual. `npm run pictures` puts it there. */
export async function picture(target, name, options = {}) {
	await screenshot(target, name, options);
	if (process.env.BOLD_PICTURES)
		copyFileSync(
			join(SCREENSHOTS, `${name}.png`),
			join(projectRoot, 'docs', 'images', `${name}.png`),
		);
}
