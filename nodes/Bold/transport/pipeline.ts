import type {
	DeclarativeRestApiSettings,
	IDataObject,
	IExecutePaginationFunctions,
	IExecuteSingleFunctions,
	INodeExecutionData,
	INodePropertyRouting,
} from 'n8n-workflow';
import { BoldClient, type Host } from './client';
import type { Endpoint } from './endpoint';
import { asFailure, Failure, toNodeError } from './failure';
import { explainFor, hostOf } from './host';
import { type Limits, type Outcome, Run } from './run';

/** One item's work, with its parameters read and checked. */
export interface Job extends Limits {
	/** Who or what it changes. Jobs with a subject in common run one after the other. */
	subjects: string[];
	perform(bold: BoldClient): Promise<IDataObject[]>;
}

type Prepare = (context: IExecuteSingleFunctions) => Job;

/** Retry On Fail hands the same input objects to every try, and no other run ever sees them. */
const outcomes = new WeakMap<INodeExecutionData, Outcome>();

/**
 * The routing of an operation. n8n's pagination hook is the one place that wraps a whole request,
 * so every item goes through it, paged or not.
 */
export function routeThroughPipeline(prepare: Prepare, endpoint?: Endpoint): INodePropertyRouting {
	return {
		request: endpoint && { method: endpoint.method, url: endpoint.path },
		send: { paginate: true },
		operations: {
			async pagination(request) {
				return await runItem(this, request, prepare);
			},
		},
		// Without this the router would keep the body alone, and drop the status and headers.
		output: { postReceive: [async (_items, response) => [{ json: { ...response } }]] },
	};
}

async function runItem(
	context: IExecutePaginationFunctions,
	request: DeclarativeRestApiSettings.ResultOptions,
	prepare: Prepare,
): Promise<INodeExecutionData[]> {
	const run = Run.join(context);
	const index = context.getItemIndex();
	const pairedItem = { item: index };
	const { timeout, proxy, skipSslCertificateValidation, allowedDomains } = request.options;
	const host = hostOf(context, {
		timeout,
		proxy,
		allowedDomains,
		skipSslCertificateValidation: skipSslCertificateValidation === true,
		abortSignal: context.getExecutionCancelSignal(),
	});

	const outcome = await outcomeOf(context, host, run, prepare);
	if (!(outcome instanceof Failure)) return outcome.map((json) => ({ json, pairedItem }));
	// The router reports the lowest item that throws, so only the first to fail may throw.
	if (run.stopsOnFailure && run.firstFailed !== index) return [];

	const explanation = await explainFor(host, outcome);
	const { advice, status, code } = explanation;
	const message = `${explanation.message} [item ${index}]`;
	if (!run.stopsOnFailure) {
		const error = `${message}. ${advice}`.trim();
		return [{ json: { error, details: { status, code } }, pairedItem }];
	}
	const description = `${advice} ${await run.summary()}`.trim();
	throw toNodeError(context.getNode(), { message, advice: description, status, code });
}

async function outcomeOf(
	context: IExecutePaginationFunctions,
	host: Host,
	run: Run,
	prepare: Prepare,
): Promise<Outcome> {
	const index = context.getItemIndex();
	const input = context.getInputData();
	const known = outcomes.get(input);
	if (known) return run.settle(index, known);

	const read = (): Job | Failure => {
		try {
			return prepare(context);
		} catch (error) {
			return asFailure(error);
		}
	};
	// Stop checks every item before the first request. In the other modes an item is read when it is
	// let in, so that n8n works out its expressions while earlier items wait for Bold.
	const early = run.stopsOnFailure || !run.tools ? read() : undefined;
	if (early instanceof Failure) return run.settle(index, early);
	const tools = run.tools ?? run.equip(early as Job);
	await run.opened;

	// Settled inside the gate, so that a failure is known before the next item is let in.
	return await tools.gate.admit(async () => {
		const job = run.halted() ?? early ?? read();
		if (job instanceof Failure) return run.settle(index, job);
		return await tools.gate.inTurn(job.subjects, async () => {
			const outcome = await job.perform(new BoldClient(host, tools)).catch(asFailure);
			if (!(outcome instanceof Failure) || outcome.facts.final) outcomes.set(input, outcome);
			return run.settle(index, outcome);
		});
	});
}
