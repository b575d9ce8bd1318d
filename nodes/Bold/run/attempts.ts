import { type IDataObject, type IExecuteSingleFunctions, NodeConnectionTypes } from 'n8n-workflow';
import { Failure } from '../transport/failure';

export type Outcome = IDataObject[] | Failure;

const attempts = new WeakMap<object, Promise<Outcome>>();

/**
 * Does an item's work unless an earlier try of Retry On Fail has. A try that is still under way is
 * waited for, and only one that is known to have done no harm is made again.
 */
export async function attemptOnce(
	context: IExecuteSingleFunctions,
	work: () => Promise<Outcome>,
): Promise<Outcome> {
	const item = itemOf(context);
	const attempt = (async () => {
		const earlier = attempts.has(item) ? await attempts.get(item) : undefined;
		return earlier && (!(earlier instanceof Failure) || earlier.facts.final)
			? earlier
			: await work();
	})();
	attempts.set(item, attempt);
	return await attempt;
}

/** The object that n8n hands to every try of one item or tool call, and to nothing else. */
function itemOf(context: IExecuteSingleFunctions): object {
	const item = context.getInputData();
	// A tool of an MCP server or of Agent 2 has no main input: n8n makes one up on each request for it.
	const isMadeUp = item !== context.getInputData();
	return isMadeUp ? context.getInputData(0, NodeConnectionTypes.AiTool).json : item;
}
