import { type IConnection, type IExecuteFunctions, NodeConnectionTypes } from 'n8n-workflow';
import { Failure } from '../transport/failure';
import { isTool } from '../transport/host';

const LOOP = 'n8n-nodes-base.splitInBatches';

/** n8n has this method, and leaves it out of its types. */
interface Wiring {
	getConnections?(node: { name: string }, type: string): Array<IConnection[] | null>;
}

function partOfList(reason: string, advice: string): Failure {
	return new Failure(`This operation needs the whole list at once, and ${reason}`, {
		code: 'PartOfList',
		advice: `${advice} With a part of the list, everyone else would lose access.`,
	});
}

export const AS_TOOL = partOfList('cannot be an AI tool', 'Use it as a step of a workflow.');

export function assertWholeList(context: IExecuteFunctions): void {
	const node = context.getNode();
	if (isTool(node)) throw AS_TOOL;
	if (node.executeOnce) {
		throw partOfList("'Execute Once' gives it one item", "Switch that off in the node's settings.");
	}
	if (sourcesOf(context, node.name).length > 1) {
		throw partOfList('has more than one connection to its input', 'Join them with a Merge node.');
	}
	if (context.getWorkflowDataProxy(0).$thisRunIndex > 0 || isInLoop(context, node.name)) {
		throw partOfList(
			'is inside a loop, or runs more than once',
			"Connect it to the loop's 'done' output, or join its branches with a Merge node.",
		);
	}
}

function sourcesOf(context: IExecuteFunctions, name: string): IConnection[] {
	const inputs = (context as Wiring).getConnections?.({ name }, NodeConnectionTypes.Main) ?? [];
	return inputs.flatMap((connections) => connections ?? []);
}

function isInLoop(context: IExecuteFunctions, name: string): boolean {
	const parents = context.getParentNodes(name);
	const children = context.getChildNodes(name).map((child) => child.name);
	if (parents.some((parent) => children.includes(parent.name))) return true;

	// A branch can hang off a loop's body without leading back to it.
	return parents.some((loop) => {
		if (loop.type !== LOOP || loop.disabled) return false;
		const loopOutput = loop.typeVersion >= 3 ? 1 : 0;
		const upstream = new Set([name]);
		for (const step of upstream) {
			for (const source of sourcesOf(context, step)) {
				if (source.node !== loop.name) upstream.add(source.node);
				else if (source.index === loopOutput) return true;
			}
		}
		return false;
	});
}
