import type { IDataObject, IExecuteFunctions } from 'n8n-workflow';
import { routeThroughPipeline } from '../run/pipeline';
import { BoldClient, createShared } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { attempt, explain, Failure, isTool, toFailedItem, toNodeError } from '../transport/failure';
import { DEFAULT_MAX_WAIT_SECONDS } from '../transport/lane';
import { createListHost } from '../transport/listHost';
import { RunCache } from '../transport/sharing';
import { cancellationOf } from '../transport/waiting';
import type { Fields, InputOf } from './field';
import { readItem } from './listOperation';
import type { Labels, Operation } from './operation';

const LIMITS = {
	maxWaitSeconds: DEFAULT_MAX_WAIT_SECONDS,
};

/** An operation that runs once and gives one item, however many it gets. It is not for AI agents. */
export function singleRunOperation<F extends Fields>(
	declaration: Labels & {
		endpoints: Endpoint[];
		fields: F;
		/** Why its calls need no place in the order of arrival, since they get none. */
		unordered: string;
		/** Each new client has an empty cache. */
		perform(newClient: () => BoldClient, input: InputOf<F>): Promise<IDataObject>;
	},
): Operation {
	const { endpoints, fields, perform, name, value, action, description } = declaration;
	const option = { name, value, action, description };
	const refuseTool = (): never => {
		const advice = "Use it as a step of a workflow that runs on n8n's default engine.";
		throw new Failure(`${name} cannot be an AI tool or run on n8n's engine v2`, {
			code: 'NotATool',
			advice,
		});
	};
	const run = async (context: IExecuteFunctions): Promise<IDataObject> => {
		if (isTool(context.getNode())) refuseTool();
		const input = readItem(context, 0, fields);
		const host = await createListHost(context);
		const shared = createShared(LIMITS, cancellationOf(context.getExecutionCancelSignal()));
		return await perform(() => new BoldClient(host, { ...shared, cache: new RunCache() }), input);
	};
	return {
		// An MCP server, Agent 2 and engine v2 know nothing of custom operations, and call the router.
		option: { ...option, routing: routeThroughPipeline({ prepare: refuseTool }) },
		endpoints,
		fields,
		async custom() {
			const outcome = await attempt(run(this));
			if (outcome instanceof Failure && !this.continueOnFail())
				throw toNodeError(this.getNode(), explain(outcome, []));
			const json = outcome instanceof Failure ? toFailedItem(explain(outcome, [])) : outcome;
			return [[{ json, pairedItem: { item: 0 } }]];
		},
	};
}
