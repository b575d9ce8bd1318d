import { useStage } from '../support/stage';
import { picture, useEditor } from './browser';

const real = useEditor(useStage());

const MARGIN = 40;
/** A tall workflow reaches down to the editor's buttons. */
const WITHOUT_BUTTONS =
	'[data-test-id=canvas-controls], [class*=executionButtons] { display: none !important }';

test.each(['onboarding', 'provisioning', 'plans', 'booking', 'rental-calendar', 'review', 'alert'])(
	'the canvas of %s fits in its picture',
	async (name) => {
		const { api, page, stage } = real;
		const id = await stage.addExample(name);
		// The page has the steps, so the note would only repeat them.
		await api.edit(
			id,
			(workflow) =>
				(workflow.nodes = workflow.nodes.filter(({ type }) => !type.endsWith('stickyNote'))),
		);
		await page.goto(`/workflow/${id}`);
		await page
			.locator('[data-test-id=canvas-node] img')
			.first()
			.evaluate((image) => image.decode());
		await page.getByTestId('zoom-to-fit').click();
		await page.mouse.move(0, 0);
		await page.waitForTimeout(1000);

		const boxes = await Promise.all(
			(await page.getByTestId('canvas-node').all()).map((node) => node.boundingBox()),
		);
		// A node's subtitle can be twice as wide as the node.
		const x = Math.min(...boxes.map((box) => box.x - box.width * 0.6));
		const y = Math.min(...boxes.map((box) => box.y)) - MARGIN;
		const width = Math.max(...boxes.map((box) => box.x + box.width)) + 2 * MARGIN - x;
		const height = Math.max(...boxes.map((box) => box.y + box.height * 1.6)) + MARGIN / 2 - y;
		expect([x > 0, x + width <= page.viewportSize().width]).toEqual([true, true]);
		await picture(page, name, { clip: { x, y, width, height }, style: WITHOUT_BUTTONS });
	},
);
