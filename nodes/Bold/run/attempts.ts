import { type IDataObject, type IExecuteSingleFunctions, NodeConnectionTypes } from 'n8n-workflow';
import { Failure } from '../transport/failure';
import { whenToResend } from '../transport/resend';
import { now } from '../transport/waiting';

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
		return earlier && (!(earlier instanceof Failure) || whenToResend(earlier.info.send) === 'never')
			? earlier
			: await work();
	})();
	attempts.set(item, attempt);
	return await attempt;
}

const firstTurns = new WeakMap<object, number>();

/** When the item's first try had its turn, by `now`. */
export function firstTurnOf(context: IExecuteSingleFunctions): number {
	const time = firstTurns.get(itemOf(context)) ?? now();
	firstTurns.set(itemOf(context), time);
	return time;
}

/** The object that n8n hands to every try of one item or tool call, and to nothing else. */
export function itemOf(context: IExecuteSingleFunctions): object {
	const item = context.getInputData();
	// A tool of an MCP server or of Agent 2 has no main input, so n8n makes up a new item each time
	// that it is asked for one.
	const isMadeUp = item !== context.getInputData();
	return isMadeUp ? context.getInputData(0, NodeConnectionTypes.AiTool).json : item;
}
