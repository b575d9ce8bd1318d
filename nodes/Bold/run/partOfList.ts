import { type IConnection, type IExecuteFunctions, NodeConnectionTypes } from 'n8n-workflow';
import { Failure, isTool } from '../transport/failure';

const LOOP = 'n8n-nodes-base.splitInBatches';

/** n8n has this method, and leaves it out of its types. */
type Wired = IExecuteFunctions & {
	getConnections(node: { name: string }, type: string): Array<IConnection[] | null>;
};

function partOfList(reason: string, advice: string): Failure {
	return new Failure(`This operation needs the whole list at once, and ${reason}`, {
		code: 'PartOfList',
		advice: `${advice} With a part of the list, everyone else would lose access.`,
	});
}

export const AS_TOOL = partOfList(
	"cannot be an AI tool or run on n8n's engine v2, which give it one item at a time",
	"Use it as a step of a workflow that runs on n8n's default engine.",
);

export function assertWholeList(context: IExecuteFunctions): void {
	const node = context.getNode();
	if (isTool(node)) throw AS_TOOL;
	if (node.executeOnce) {
		throw partOfList("'Execute Once' gives it one item", "Switch that off in the node's settings.");
	}
	const graph = new Graph(context as Wired);
	const loop = graph.loopAround(node.name);
	if (loop) throw inLoop(loop);

	const split = graph.splitBefore(node.name);
	if (split && graph.isOnCycle(split.name)) throw inLoop(split.name);
	if (split) {
		const sources = [...new Set(split.sources.map((source) => `'${source.node}'`))].join(' and ');
		throw partOfList(
			`gets it in parts: '${split.name}' has more than one connection to its input, from ${sources}, and runs once for each`,
			`Add a Merge node in Append mode before '${split.name}', and give each of those connections an input of its own there.`,
		);
	}
	if (graph.runsOf(node.name) > 0) throw inLoop(node.name);
}

function inLoop(name: string): Failure {
	return partOfList(
		`is inside a loop or beside one, at '${name}'`,
		"Collect the whole list first, and connect the node to the loop's end, such as its 'done' output.",
	);
}

/** A node with several connections to one input, which n8n runs once for each that brings items. */
interface Split {
	name: string;
	sources: IConnection[];
}

/** The workflow's wiring, and how far this execution has come through it. */
class Graph {
	private readonly data;
	private readonly disabled: string[];

	constructor(private readonly context: Wired) {
		this.data = context.getWorkflowDataProxy(0);
		const parents = context.getParentNodes(context.getNode().name);
		this.disabled = parents.filter(({ disabled }) => disabled).map(({ name }) => name);
	}

	/** The start of a loop that this node is part of, or whose batches it gets. */
	loopAround(name: string): string | undefined {
		const batching = this.context.getParentNodes(name).find((loop) => {
			if (loop.type !== LOOP || loop.disabled) return false;
			const loopOutput = loop.typeVersion >= 3 ? 1 : 0;
			return this.upstreamOf(name, loop.name)
				.flatMap((step) => this.inputsOf(step).flat())
				.some(({ node, index }) => node === loop.name && index === loopOutput);
		});
		if (batching || !this.isOnCycle(name)) return batching?.name;
		return this.splitsBefore(name).find((split) => this.isOnCycle(split.name))?.name ?? name;
	}

	/**
	 * Where the list splits, if more of it is on its way. The wiring alone cannot tell: a second
	 * trigger, or the branch of an If that got no items, brings nothing.
	 */
	splitBefore(name: string): Split | undefined {
		const splits = this.splitsBefore(name);
		if (splits.length === 0) return undefined;
		const waiting = this.upstreamOf(name).find(
			(step) =>
				!this.leavesNoRuns(step) &&
				this.deliveriesTo(step) > this.runsOf(step) + (step === name ? 1 : 0),
		);
		if (!waiting) return undefined;
		const isUsed = (source: IConnection): boolean =>
			this.deliveriesBy(source) > 0 || this.upstreamOf(source.node).includes(waiting);
		return splits.find(({ sources }) => sources.filter(isUsed).length > 1) ?? splits[0];
	}

	isOnCycle(name: string): boolean {
		return this.upstreamOf(name).some((step) =>
			this.inputsOf(step).some((sources) => sources.some(({ node }) => node === name)),
		);
	}

	/** Counts the runs of a node that have ended. */
	runsOf(name: string): number {
		return this.data.$node[name].runIndex + 1;
	}

	private splitsBefore(name: string): Split[] {
		return this.upstreamOf(name).flatMap((step) =>
			this.inputsOf(step)
				.filter((sources) => sources.length > 1)
				.map((sources) => ({ name: step, sources })),
		);
	}

	/** The node itself and all that lead to it, nearest first, without passing `barrier`. */
	private upstreamOf(name: string, barrier?: string): string[] {
		const found = new Set([name]);
		for (const step of found) {
			for (const { node } of this.inputsOf(step).flat()) if (node !== barrier) found.add(node);
		}
		return [...found];
	}

	private inputsOf(name: string): IConnection[][] {
		const inputs = this.context.getConnections({ name }, NodeConnectionTypes.Main);
		return inputs.map((sources) => sources ?? []);
	}

	/** A node with several inputs takes one delivery from each for a run. */
	private deliveriesTo(name: string, passed: string[] = []): number {
		const counts = this.inputsOf(name).map((sources) =>
			sources.reduce((sum, source) => sum + this.deliveriesBy(source, passed), 0),
		);
		return Math.max(0, ...counts);
	}

	/** The editor's Execute step keeps no run of a disabled or pinned node, which passes on what it gets. */
	private leavesNoRuns(name: string): boolean {
		if (this.runsOf(name) > 0) return false;
		return this.disabled.includes(name) || hasItems(() => this.data.$(name).all());
	}

	private deliveriesBy({ node, index }: IConnection, passed: string[] = []): number {
		if (this.leavesNoRuns(node))
			return index === 0 && !passed.includes(node) ? this.deliveriesTo(node, [...passed, node]) : 0;
		const runs = Array.from({ length: this.runsOf(node) }, (_, run) => run);
		return runs.filter((run) => hasItems(() => this.data.$items(node, index, run))).length;
	}
}

/** n8n throws for an output that has no data. */
function hasItems(read: () => unknown[]): boolean {
	try {
		return read().length > 0;
	} catch {
		return false;
	}
}
