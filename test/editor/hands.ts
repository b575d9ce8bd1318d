/** What a builder does in the editor, on the page of `useEditor`. */
export function handsOn(real) {
	const part = (testId) => real.page.getByTestId(testId);

	async function fill(values) {
		for (const [name, value] of Object.entries(values)) {
			const input = part(`parameter-input-${name}`).locator('input').first();
			await input.fill(value);
			await input.blur();
		}
		// The editor takes over typed text after a short pause, and shows no sign of it.
		await real.page.waitForTimeout(700);
	}

	async function addAction(action) {
		await part('canvas-handle-plus').last().click();
		await part('node-creator-search-bar').fill('smart lock');
		await part('node-creator-item-name')
			.filter({ hasText: /^Bold$/ })
			.click();
		await part('node-creator').getByText(action, { exact: true }).click();
		await part('node-parameters').waitFor();
	}

	async function executeStep(expectedText) {
		await part('node-execute-button').click();
		await part('output-panel').getByText(expectedText).first().waitFor();
		return await part('output-panel').innerText();
	}

	async function pick(name, choice) {
		await part(`resource-locator-${name}`).getByTestId('rlc-input').click();
		await part('rlc-item').filter({ hasText: choice }).click();
	}

	/** Drags a field from the input panel onto a parameter. */
	async function drag(field, name) {
		const { mouse } = real.page;
		await part('ndv-input-panel')
			.locator(`[data-target=mappable][data-name="${field}"]`)
			.first()
			.hover();
		await mouse.down();
		const target = part(`parameter-input-${name}`);
		await target.scrollIntoViewIfNeeded();
		const { x, y, width, height } = await target.boundingBox();
		await mouse.move(x + width / 3, y + height / 2, { steps: 10 });
		await real.page.waitForTimeout(300);
		await mouse.up();
		await target.getByText(`$json.${field}`).waitFor();
	}

	return { part, fill, addAction, executeStep, pick, drag };
}
