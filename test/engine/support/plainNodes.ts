const node = (execute, inputs = 1, outputs = 1) => ({
	description: {
		version: 1,
		inputs: Array(inputs).fill('main'),
		outputs: Array(outputs).fill('main'),
		properties: [],
	},
	async execute() {
		return execute(this);
	},
});

/** Small nodes that move items as n8n's own do, for the engine to run around the Bold node. */
export const PLAIN_NODES = {
	input: node((context) => [context.getInputData()]),
	/** Reads a list of its own, whatever comes in. */
	rows: node((context) => {
		const name = context.getNode().name.toLowerCase();
		return [[0, 1, 2].map((n) => ({ json: { n, email: `${name}-${n}@example.com` } }))];
	}),
	nothing: node(() => [[]]),
	if: node(
		(context) =>
			[0, 1].map((odd) => context.getInputData().filter(({ json }) => json.n % 2 === odd)),
		1,
		2,
	),
	/** The If of a hand-made paging loop: back twice on its second output, and then onwards. */
	morePages: node(
		(context) => {
			const state = context.getContext('node');
			state.pages = (state.pages ?? 0) + 1;
			return state.pages < 3 ? [[], context.getInputData()] : [context.getInputData(), []];
		},
		1,
		2,
	),
	merge: node((context) => [[0, 1].flatMap((input) => context.getInputData(input))], 2),
	/** Loop Over Items: `done`, then `loop`. */
	'n8n-nodes-base.splitInBatches': node(
		(context) => {
			const state = context.getContext('node');
			if (state.left) state.done.push(...context.getInputData());
			else Object.assign(state, { left: [...context.getInputData()], done: [] });
			const batch = state.left.splice(0, 2);
			return batch.length > 0 ? [[], batch] : [[...state.done], []];
		},
		1,
		2,
	),
};
