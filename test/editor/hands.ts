/** What a builder does in the editor, on the page of `useEditor`. */
export function handsOn(real) {
	const part = (testId) => real.page.getByTestId(testId);

	async function fill(values) {
		for (const [name, value] of Object.entries(values)) {
			const input = part(`parameter-input-${name}`).locator('input, textarea').first();
			await input.fill(value);
			await input.blur();
		}
		// The editor takes over typed text after a short pause, and shows no sign of it.
		await real.page.waitForTimeout(700);
	}

	/** `from` counts the canvas's plus buttons. By default the new node follows the last. */
	async function search(words, from = -1) {
		await part('canvas-plus-button').or(part('canvas-node')).first().waitFor();
		const isEmpty = (await part('canvas-node').count()) === 0;
		if (!isEmpty) await part('zoom-to-fit').click();
		await (isEmpty ? part('canvas-plus-button') : part('canvas-handle-plus').nth(from)).click();
		await part('node-creator-search-bar').fill(words);
	}

	const found = (name) =>
		part('node-creator-item-name')
			.filter({ hasText: new RegExp(`^\\s*${name}\\s*$`) })
			.first();

	/** `action` is the entry to choose, for a node that lists several. */
	async function addNode(name, action?, words = name, from?) {
		await search(words, from);
		await found(name).click();
		if (action) await part('node-creator').getByText(action, { exact: true }).click();
		await part('node-creator').waitFor({ state: 'hidden' });
	}

	async function addAction(action, from?) {
		await addNode('Bold', action, 'smart lock', from);
		await part('node-parameters').waitFor();
	}

	async function close() {
		await part('ndv-close-button').click();
		await part('node-parameters').waitFor({ state: 'hidden' });
	}

	async function choose(name, choice) {
		await part(`parameter-input-${name}`).click();
		await real.page.getByRole('option', { name: choice }).first().click();
	}

	async function toggle(name) {
		await part(`parameter-input-${name}`).locator('.el-switch').click();
	}

	/** `index` counts the form's Add buttons from the top, or from the end when negative. */
	async function addField(label, index) {
		await part('collection-parameter-add').filter({ visible: true }).nth(index).click();
		await part('collection-parameter-option')
			.filter({ hasText: new RegExp(`^\\s*${label}\\s*$`), visible: true })
			.click();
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
	async function drag(field, name, target = part(`parameter-input-${name}`)) {
		const { mouse } = real.page;
		await part('ndv-input-panel')
			.locator(`[data-target=mappable][data-name="${field}"]`)
			.first()
			.hover();
		await mouse.down();
		await target.scrollIntoViewIfNeeded();
		const { x, y, width, height } = await target.boundingBox();
		await mouse.move(x + width / 3, y + height / 2, { steps: 10 });
		await real.page.waitForTimeout(300);
		await mouse.up();
		await target
			.getByText(new RegExp(`json\\.(body\\.)?${field}`))
			.first()
			.waitFor();
		// The expression's result covers the fields below until a click elsewhere.
		await part('ndv-input-panel').getByText('Input', { exact: true }).click();
		await real.page.waitForTimeout(700);
	}

	async function publish() {
		await part('workflow-open-publish-modal-button').click();
		await part('workflow-publish-button').click();
	}

	return {
		publish,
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
	};
}
