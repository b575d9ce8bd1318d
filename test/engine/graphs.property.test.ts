import fc from 'fast-check';
import { addGroup } from '../sandbox/doors';
import { draws } from '../support/draws';
import { nodeOf } from './support/host';
import { CONTINUE, id, parametersOf, start } from './support/run';
import { withBold } from './support/sandbox';

const LOOP = 'n8n-nodes-base.splitInBatches';

/** A workflow under construction. An end is `[node, output]`. */
class Canvas {
	nodes = [];
	wires = [];

	add(type, ...inputs) {
		const name = `${type.split('.').at(-1)}${this.nodes.length}`;
		this.nodes.push({ id: name, name, type, typeVersion: type === LOOP ? 3 : 1, parameters: {} });
		inputs.forEach((ends, input) => ends.forEach((end) => this.wire(end, name, input)));
		return [name, 0];
	}

	wire([from, output], to, input = 0) {
		this.wires.push([from, output, to, input]);
	}
}

const second = ([name]) => [name, 1];

/** Each takes the end of the flow so far, and gives the new one. These keep the list whole. */
const PLAIN = {
	step: (canvas, end) => canvas.add('input', [end]),
	filter: (canvas, end) => canvas.add('if', [end]),
	sideBranch: (canvas, end) => (canvas.add('input', [end]), end),
	secondTrigger: (canvas, end) => canvas.add('input', [end, canvas.add('input')]),
	merge: (canvas, end) => canvas.add('merge', [end], [canvas.add('rows', [end])]),
	ifAndMerge(canvas, end) {
		const fork = canvas.add('if', [end]);
		return canvas.add('merge', [fork], [second(fork)]);
	},
	afterLoop(canvas, end) {
		const loop = canvas.add(LOOP, [end]);
		canvas.wire(canvas.add('input', [second(loop)]), loop[0]);
		return loop;
	},
	afterPaging(canvas, end) {
		const fetch = canvas.add('rows', [end]);
		const more = canvas.add('morePages', [fetch]);
		canvas.wire(second(more), fetch[0]);
		return more;
	},
};

const SPLITTING = {
	twoLists: (canvas, end) =>
		canvas.add('input', [canvas.add('rows', [end]), canvas.add('rows', [end])]),
	emptyBranch: (canvas, end) => canvas.add('input', [end, canvas.add('nothing', [end])]),
	bothBranches(canvas, end) {
		const fork = canvas.add('if', [end]);
		return canvas.add('input', [fork, second(fork)]);
	},
	oneMergeInput: (canvas, end) => canvas.add('merge', [end, canvas.add('rows', [end])], [end]),
	besideLoop: (canvas, end) => [PLAIN.afterLoop(canvas, end), [canvas.nodes.at(-1).name, 0]][1],
	besidePaging: (canvas, end) => [PLAIN.afterPaging(canvas, end), [canvas.nodes.at(-2).name, 0]][1],
	loopWithTwoReturns(canvas, end) {
		const loop = canvas.add(LOOP, [end]);
		const fork = canvas.add('if', [second(loop)]);
		for (const branch of [fork, second(fork)]) canvas.wire(branch, loop[0]);
		return loop;
	},
};

const PIECES = { ...PLAIN, ...SPLITTING };

async function play({ store, credentials, writes }, { pieces, shortcuts = [], heights = [0] }) {
	const canvas = new Canvas();
	const ends = [canvas.add('rows', [['Input', 0]])];
	for (const piece of pieces) ends.push(PIECES[piece](canvas, ends.at(-1)));
	const parameters = {
		userGroupId: id(addGroup(store, 'Staff')),
		dryRun: false,
		whoGetsAccess: 'everyone',
	};
	const sync = nodeOf('bold', parametersOf('userGroup.sync', parameters), CONTINUE);
	canvas.wire(ends.at(-1), sync.name);
	for (const from of shortcuts) canvas.wire(ends[from % ends.length], sync.name);
	// n8n runs branches from the top of the canvas down.
	const nodes = [...canvas.nodes, sync].map((node, index) => ({
		...node,
		position: [0, heights[index % heights.length]],
	}));
	const written = writes().length;
	const { runData } = (await start(nodes, { credentials, wires: canvas.wires })).data.resultData;
	const runs = (runData[sync.name] ?? []).map(({ data }) => data.main[0][0].json);
	return { runs, hasWritten: writes().length > written };
}

const anyGraph = (kinds, mostShortcuts) =>
	fc.record({
		pieces: fc.array(fc.constantFrom(...Object.keys(kinds)), { maxLength: 4 }),
		shortcuts: fc.array(fc.nat(4), { maxLength: mostShortcuts }),
		heights: fc.array(fc.nat(9), { minLength: 7, maxLength: 7 }),
	});

test('in no workflow does Sync write and run more than once', () =>
	withBold(async (world) => {
		let repeated = 0;
		await fc.assert(
			fc.asyncProperty(anyGraph(PIECES, 1), async (graph) => {
				const { runs, hasWritten } = await play(world, graph);
				if (runs.length <= 1) return;
				repeated++;
				expect(hasWritten).toBe(false);
				expect(new Set(runs.map(({ details }) => details?.code))).toEqual(new Set(['PartOfList']));
			}),
			{ seed: 2027, numRuns: 200 },
		);
		expect(repeated).toBeGreaterThan(50);
	}));

test('no workflow that keeps its list whole is refused', () =>
	withBold(async (world) => {
		await fc.assert(
			fc.asyncProperty(anyGraph(PLAIN, 0), async (graph) => {
				expect((await play(world, graph)).runs).toMatchObject([{ outcome: 'added' }]);
			}),
			{ seed: 2027, numRuns: draws(60) },
		);
	}));

test.each([
	['twoLists', "'input3' has more than one connection to its input, from 'rows1' and 'rows2'"],
	['besidePaging', "inside a loop or beside one, at 'rows1'"],
])('the refusal of %s names the node where the list splits', (piece, words) =>
	withBold(async (world) => {
		const { runs } = await play(world, { pieces: [piece, 'secondTrigger', 'step'] });
		expect(runs[0].error).toContain(words);
	}),
);
