import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { boldStep, builtInStep, chain, peopleSteps } from '../../scripts/n8n/workflow';
import { addGroup } from '../sandbox/doors';
import { slidingWindow } from '../sandbox/rateLimit';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

const syncStep = (parameters = {}) =>
	boldStep('Sync', {
		resource: 'userGroup',
		operation: 'sync',
		whoGetsAccess: 'everyone',
		userGroupId: { __rl: true, mode: 'id', value: addGroup(real.sandbox.store, 'Staff') },
		...parameters,
	});

const runWorkflow = async (workflow) =>
	await real.api.execution(await real.api.startManually(await real.stage.add(workflow), 'Start'));

const whenTrue = (leftValue) => ({
	conditions: {
		options: { version: 2, typeValidation: 'strict' },
		combinator: 'and',
		conditions: [
			{ leftValue, operator: { type: 'boolean', operation: 'true', singleValue: true } },
		],
	},
});

const TWO_LISTS = { Start: [['People', 'Contractors']] };

/** `wires` gives, for each node, the nodes on each of its outputs. */
async function runWired(wires) {
	const loop = builtInStep('Loop', 'splitInBatches', 3, { batchSize: 2, options: {} });
	const steps = [
		...peopleSteps(4, 'wired'),
		loop,
		builtInStep('Body', 'noOp', 1),
		{ ...peopleSteps(2, 'other')[1], name: 'Contractors' },
		builtInStep('Nightly', 'scheduleTrigger', 1.2),
		builtInStep('Merge', 'merge', 3.2),
		builtInStep('More', 'if', 2.2, whenTrue('={{ $runIndex < 2 }}')),
		syncStep(),
	];
	const connections = Object.fromEntries(
		Object.entries({ Start: [['People']], People: [['Loop']], ...wires }).map(([name, outputs]) => [
			name,
			{
				main: outputs.map((nodes) =>
					nodes.map((node) => ({
						node,
						type: 'main',
						index: Number(name + node === 'ContractorsMerge'),
					})),
				),
			},
		]),
	);
	return await runWorkflow({ ...chain('Wired', steps), connections });
}

test.each([
	['in a loop', { Loop: [[], ['Sync']], Sync: [['Loop']] }, 'inside a loop'],
	['beside a loop', { Loop: [[], ['Body']], Body: [['Loop', 'Sync']] }, 'inside a loop'],
	['on two branches', { People: [['Body', 'Sync']], Body: [['Sync']] }, 'more than one connection'],
	[
		'behind two lists that meet in one node',
		{ ...TWO_LISTS, People: [['Body']], Contractors: [['Body']], Body: [['Sync']] },
		"'Body' has more than one connection to its input, from 'People' and 'Contractors'",
	],
	[
		'beside a hand-made paging loop',
		{ People: [['Sync', 'More']], More: [['People']] },
		"beside one, at 'People'",
	],
])('Sync Members refuses to run %s', async (_name, wires, cause) => {
	const requests = real.sandbox.log.length;
	expect((await runWired(wires)).error.message).toContain(cause);
	expect(real.sandbox.log).toHaveLength(requests);
});

test.each([
	['after a loop', { Loop: [['Sync'], ['Body']], Body: [['Loop']] }, 4],
	['with two triggers', { Nightly: [['People']], People: [['Sync']] }, 4],
	[
		'after a Merge',
		{ ...TWO_LISTS, People: [['Merge']], Contractors: [['Merge']], Merge: [['Sync']] },
		6,
	],
])('%s it has the whole list', async (_name, wires, count) => {
	expect(outputOf(await runWired(wires), 'Sync')).toHaveLength(count);
});

test.each([
	['combined', 'data'],
	['combined', '_files.data'],
	['combined', '={{ $json._files.data }}'],
	['separate', "={{ $('File').item.binary.data }}"],
])('with files kept %s, it reads the file at %s', async (binaryMode, binaryPropertyName) => {
	const workflow = chain('File', [
		builtInStep('Start', 'manualTrigger', 1),
		builtInStep('File', 'readWriteFile', 1, { fileSelector: 'people.csv' }),
		syncStep({ rowsFrom: 'file', binaryPropertyName }),
	]);
	const execution = await runWorkflow({
		...workflow,
		settings: { executionOrder: 'v1', binaryMode },
	});
	expect(outputOf(execution, 'Sync')).toHaveLength(4);
});

test("an import that outlasts the workflow's time-out gets further with each run", async () => {
	const { sandbox, api, stage } = real;
	const sync = syncStep({ dryRun: false, userKind: 'invited' });
	const { members } = sandbox.store.userGroups.get(sync.parameters.userGroupId.value);
	const id = await stage.add({
		...chain('Import', [...peopleSteps(400, 'slow'), sync]),
		settings: { executionOrder: 'v1', executionTimeout: 10 },
	});
	Object.assign(sandbox, { latencyMs: 100, rateLimit: slidingWindow(25) });
	const sizes = [];
	while (sizes.length < 4 && members.size < 400) {
		await api.execution(await api.startManually(id, 'Start'));
		sizes.push(members.size);
	}
	expect([sizes[0] > 0, sizes[0] < 400, sizes.at(-1)]).toEqual([true, true, 400]);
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
