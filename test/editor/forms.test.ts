import { resources } from '../../nodes/Bold/resources';
import { pollingFields, webhookFields } from '../../nodes/Bold/resources/trigger';
import { exampleNames } from '../../scripts/n8n/stage';
import { boldStep, chain } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { useStage } from '../support/stage';
import { screenshot, useEditor } from './browser';

const real = useEditor(useStage());

const forms = [
	...resources.flatMap(({ value: resource, operations }) =>
		operations.map(({ option: { value: operation }, fields }) => ({
			step: boldStep(`${resource}.${operation}`, { resource, operation }),
			fields,
		})),
	),
	{ step: boldStep('webhook', {}, 'boldTrigger'), fields: webhookFields },
	{ step: boldStep('polling', {}, 'boldPollingTrigger'), fields: pollingFields },
];

const everyLabel = forms.flatMap(({ fields }) =>
	Object.values(fields).map(({ property }) => property.displayName),
);

async function labelsOn(form) {
	const lines = (await form.innerText()).split('\n').map((line) => line.trim());
	return lines.filter((line) => everyLabel.includes(line));
}

/** What a section's Add button offers: a list, or one field that it adds at once. */
async function offeredBy(add, form) {
	const hasList = (await add.locator('input').count()) > 0;
	const before = await labelsOn(form);
	await add.click();
	if (!hasList) {
		return await waitFor('the field', async () => {
			const added = (await labelsOn(form)).filter((label) => !before.includes(label));
			return added.length > 0 && added;
		});
	}
	const choices = real.page.getByTestId('collection-parameter-option').filter({ visible: true });
	await choices.first().waitFor();
	const labels = await choices.allInnerTexts();
	await add.click();
	await choices.first().waitFor({ state: 'hidden' });
	return labels;
}

describe('the form', () => {
	beforeAll(async () => {
		const workflow = chain(
			'Every form',
			forms.map(({ step }) => step),
		);
		workflow.nodes.forEach(
			(node, index) => (node.position = [(index % 8) * 200, (index >> 3) * 200]),
		);
		await real.page.goto(`/workflow/${await real.stage.add({ ...workflow, connections: {} })}`);
	});
	afterEach(() => real.page.getByTestId('ndv-close-button').click());

	test.each(forms)('of $step.name shows its own fields, in order', async ({ step, fields }) => {
		const { page } = real;
		await page.locator(`[data-test-id=canvas-node][data-node-name="${step.name}"]`).dblclick();
		const form = page.getByTestId('node-parameters');
		const addButtons = form.getByTestId('collection-parameter-add').filter({ visible: true });
		await addButtons.last().waitFor();
		await screenshot(form, `form-${step.name}`);

		// A field can be read in two ways, and is then shown once.  One with a display rule of its own is hidden at first.
		const distinct = new Map(Object.values(fields).map((field) => [field.property, field]));
		const shown = [...distinct.values()].filter(
			({ onlyIf, property }) =>
				(!onlyIf || onlyIf.is === onlyIf.field.property.default) && !property.displayOptions,
		);
		const labels = shown
			.filter(({ section }) => !section)
			.map(({ property }) => property.displayName);
		expect(await labelsOn(form)).toEqual(labels);

		const offered = [];
		// From the last, since a button with nothing more to offer goes away.
		for (const add of (await addButtons.all()).reverse())
			offered.push(...(await offeredBy(add, form)));
		expect(offered.sort()).toEqual(
			shown
				.filter(({ section }) => section)
				.map(({ property }) => property.displayName)
				.sort(),
		);
	});
});

test.each([
	['light', 'bold.svg'],
	['dark', 'bold.dark.svg'],
])(
	'the examples open without a warning, with the icon of the %s theme',
	async (colorScheme, file) => {
		const { page, stage } = real;
		await page.emulateMedia({ colorScheme });
		await page.setViewportSize({ width: 1440, height: 800 });
		for (const name of await exampleNames()) {
			await page.goto(`/workflow/${await stage.addExample(name)}`);
			const icon = page.locator(`[data-test-id=canvas-node] img[src$="/${file}"]`).first();
			expect(
				await icon.evaluate((image) => image.decode().then(() => image.naturalWidth)),
			).toBeGreaterThan(0);
			await page.getByTestId('zoom-to-fit').click();
			await screenshot(page, `example-${name}-${colorScheme}`);
			expect([name, await page.getByTestId('node-issues').count()]).toEqual([name, 0]);
		}
	},
);
