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

const runWorkflow = async (workflow) => await real.api.run(await real.stage.add(workflow), 'Start');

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

/** `wires` gives, for each node, the nodes on each of its outputs. ":1" is a second input. */
function wired(wires) {
	const loop = builtInStep('Loop', 'splitInBatches', 3, { batchSize: 2, options: {} });
	const steps = [
		...peopleSteps(4, 'wired'),
		loop,
		builtInStep('Body', 'noOp', 1),
		{ ...peopleSteps(2, 'other')[1], name: 'Contractors' },
		builtInStep('Nightly', 'scheduleTrigger', 1.2),
		builtInStep('Merge', 'merge', 3.2),
		builtInStep('Choose', 'merge', 3.2, { mode: 'chooseBranch' }),
		builtInStep('Half', 'if', 2.2, whenTrue('={{ $itemIndex < 2 }}')),
		{ ...builtInStep('Off', 'noOp', 1), disabled: true },
		builtInStep('More', 'if', 2.2, whenTrue('={{ $runIndex < 2 }}')),
		syncStep(),
	];
	const connections = Object.fromEntries(
		Object.entries({ Start: [['People']], People: [['Loop']], ...wires }).map(([name, outputs]) => [
			name,
			{
				main: outputs.map((nodes) =>
					nodes.map((node) => ({
						node: node.replace(':1', ''),
						type: 'main',
						index: Number(node.endsWith(':1')),
					})),
				),
			},
		]),
	);
	return { ...chain('Wired', steps), connections };
}

const runWired = (wires) => runWorkflow(wired(wires));
const CHOOSING = {
	...TWO_LISTS,
	People: [['Half']],
	Contractors: [['Choose:1']],
	Choose: [['Sync']],
};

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
	[
		'behind a Merge that chooses a branch',
		{ ...CHOOSING, Half: [['Choose'], ['Choose']] },
		"'Choose' has more than one connection",
	],
	[
		'behind two lists that meet in a disabled node',
		{ ...TWO_LISTS, People: [['Off']], Contractors: [['Off']], Off: [['Sync']] },
		"'Off' has more than one connection",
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
		{ ...TWO_LISTS, People: [['Merge']], Contractors: [['Merge:1']], Merge: [['Sync']] },
		6,
	],
	[
		'with a Merge before the one that chooses, as advised,',
		{ ...CHOOSING, Half: [['Merge'], ['Merge:1']], Merge: [['Choose']] },
		4,
	],
])('%s it has the whole list', async (_name, wires, count) => {
	expect(outputOf(await runWired(wires), 'Sync')).toHaveLength(count);
});

describe("the editor's Execute step, clicked three times", () => {
	async function clicks(wires, pinData = {}) {
		const id = await real.stage.add({ ...wired(wires), pinData });
		const executions = [];
		for (let click = 0; click < 3; click++) {
			const runData = structuredClone(executions.at(-1)?.runData);
			// A list that was typed in and pinned has no run of its own.
			if (click === 2) for (const name of Object.keys(pinData)) delete runData[name];
			const { executionId } = await real.api.rest('POST', `/workflows/${id}/run`, {
				destinationNode: { nodeName: 'Sync', mode: 'inclusive' },
				...(runData && { runData, dirtyNodeNames: ['Sync'] }),
			});
			executions.push(await real.api.execution(executionId));
		}
		return executions.map(
			({ error, runData }) => error?.message ?? runData.Sync[0].data.main[0].length,
		);
	}
	const TWO_TRIGGERS = { Nightly: [['People']] };
	const pinned = { People: [{ json: { email: 'pinned@example.com' } }] };

	test.each([
		[
			'a disabled node and two triggers',
			{ ...TWO_TRIGGERS, People: [['Off']], Off: [['Body']], Body: [['Sync']] },
			{},
			4,
		],
		[
			'a disabled node that two triggers lead to',
			{ Start: [['Off']], Nightly: [['Off']], Off: [['People']], People: [['Sync']] },
			{},
			4,
		],
		[
			'a disabled node after a loop',
			{ Loop: [['Off'], ['Body']], Body: [['Loop']], Off: [['Sync']] },
			{},
			4,
		],
		[
			'a disabled node in a loop',
			{ Loop: [['Sync'], ['Off']], Off: [['Body']], Body: [['Loop']] },
			{},
			4,
		],
		['a pinned list and two triggers', { ...TWO_TRIGGERS, People: [['Sync']] }, pinned, 1],
		[
			'a pinned list further back',
			{ ...TWO_TRIGGERS, People: [['Body']], Body: [['Sync']] },
			pinned,
			1,
		],
	])('has the whole list with %s', async (_name, wires, pinData, count) => {
		expect(await clicks(wires, pinData)).toEqual([count, count, count]);
	});

	test('refuses a pinned list that meets another', async () => {
		const wires = { ...TWO_LISTS, People: [['Off']], Contractors: [['Off']], Off: [['Sync']] };
		expect(await clicks(wires, pinned)).toEqual(
			Array(3).fill(expect.stringContaining('whole list at once')),
		);
	});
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
		await api.run(id, 'Start');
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

test('a long list whose items give two tokens is refused before any request', async () => {
	const { api, sandbox, stage } = real;
	const [own, other] = [7, 8].map((id) => sandbox.store.addAccessToken(id));
	const chosen = (field) =>
		`={{ $json.email === 'two25@example.com' ? '${other[field]}' : '${own[field]}' }}`;
	const accessToken = await api.addCredential('By item', 'boldAccessTokenApi', {
		accessTokenId: chosen('accessTokenId'),
		accessTokenSecret: chosen('accessTokenSecret'),
		baseUrl: sandbox.url,
	});
	const id = await stage.add(chain('Two', [...peopleSteps(30, 'two'), syncStep()]), {
		accessToken,
	});
	const requests = sandbox.log.length;
	const { error } = await api.run(id, 'Start');
	expect(error.message).toContain('differs between item 0 and item 25');
	expect(sandbox.log).toHaveLength(requests);
});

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
