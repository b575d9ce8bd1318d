import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { boldStep, builtInStep, chain, peopleSteps } from '../../scripts/n8n/workflow';
import { addGroup } from '../sandbox/doors';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

const syncStep = (parameters = {}) =>
	boldStep('Sync', {
		resource: 'userGroup',
		operation: 'sync',
		userGroupId: { __rl: true, mode: 'id', value: addGroup(real.sandbox.store, 'Staff') },
		...parameters,
	});

const runWorkflow = async (workflow) =>
	await real.api.execution(await real.api.startManually(await real.stage.add(workflow), 'Start'));

/** `wires` gives, for each node, the nodes on each of its outputs. */
async function runWired(wires) {
	const loop = builtInStep('Loop', 'splitInBatches', 3, { batchSize: 2, options: {} });
	const steps = [...peopleSteps(4, 'wired'), loop, builtInStep('Body', 'noOp', 1), syncStep()];
	const connections = Object.fromEntries(
		Object.entries({ Start: [['People']], People: [['Loop']], ...wires }).map(([name, outputs]) => [
			name,
			{ main: outputs.map((nodes) => nodes.map((node) => ({ node, type: 'main', index: 0 }))) },
		]),
	);
	return await runWorkflow({ ...chain('Wired', steps), connections });
}

test.each([
	['in a loop', { Loop: [[], ['Sync']], Sync: [['Loop']] }, 'inside a loop'],
	['beside a loop', { Loop: [[], ['Body']], Body: [['Loop', 'Sync']] }, 'inside a loop'],
	['on two branches', { People: [['Body', 'Sync']], Body: [['Sync']] }, 'more than one connection'],
])('Sync Members refuses to run %s', async (_name, wires, cause) => {
	const requests = real.sandbox.log.length;
	expect((await runWired(wires)).error.message).toContain(cause);
	expect(real.sandbox.log).toHaveLength(requests);
});

test('after a loop it has the whole list', async () => {
	const execution = await runWired({ Loop: [['Sync'], ['Body']], Body: [['Loop']] });
	expect(outputOf(execution, 'Sync')).toHaveLength(4);
});

test.each([true, false])(
	'a workbook with a title, through Extract From File with Header Row %s',
	async (headerRow) => {
		const rows = [
			['Staff list'],
			[],
			['Naam', 'E-mail', 'Mobiel', 'Uit dienst'],
			['Reception', 'reception@example.com', 612345678],
			['Café', 'cafe@example.com', '06-87654321', new Date('2020-01-31')],
		];
		await writeXlsxFile(rows, { dateFormat: 'dd-mm-yyyy' }).toFile(
			join(real.n8n.filesFolder, 'staff.xlsx'),
		);
		const execution = await runWorkflow(
			chain('Workbook', [
				builtInStep('Start', 'manualTrigger', 1),
				builtInStep('File', 'readWriteFile', 1, { fileSelector: 'staff.xlsx' }),
				builtInStep('Extract', 'extractFromFile', 1, { operation: 'xlsx', options: { headerRow } }),
				syncStep({
					dryRun: false,
					columns: { lastDay: 'Uit dienst' },
					options: { defaultCountryCode: '31' },
				}),
			]),
		);
		expect(outputOf(execution, 'Sync')).toMatchObject([
			{ outcome: 'added', email: 'reception@example.com', phone: '+31612345678' },
			{ outcome: 'inactive', name: 'Café' },
		]);
	},
);

test('the proxy of Request Options holds', async () => {
	const asked = [];
	const proxy = createServer(({ url }, response) => {
		asked.push(url);
		response.writeHead(403).end();
	});
	await once(proxy.listen(0, '127.0.0.1'), 'listening');
	const requestOptions = { proxy: `http://127.0.0.1:${proxy.address().port}` };
	const { error } = await runWorkflow(
		chain('Proxy', [...peopleSteps(1, 'proxy'), syncStep({ requestOptions })]),
	);
	proxy.close().closeAllConnections();
	expect(error.message).toContain('403');
	expect(asked).toEqual([expect.stringContaining(`${real.sandbox.url}/v1/user-groups/`)]);
});
