import type {
	DeclarativeRestApiSettings,
	IDataObject,
	IExecutePaginationFunctions,
	IExecuteSingleFunctions,
	INodeExecutionData,
	INodePropertyRouting,
} from 'n8n-workflow';
import { BoldClient, type Host, type Limits } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { asFailure, attempt, Failure, toFailedItem, toNodeError } from '../transport/failure';
import { explainFor, createHost } from '../transport/host';
import type { Claim } from '../transport/order';
import { attemptOnce, type Outcome } from './attempts';
import { Run } from './run';
import { subjectOfItem } from '../input/table/rows';

/** One item's work, with its parameters read and checked. */
export interface Job extends Limits {
	claim?: Claim;
	/** Finds the records that were given in words, and gives the rest of the work. */
	lookUp(bold: BoldClient): Promise<() => Promise<IDataObject[]>>;
}

export interface Work {
	prepare(context: IExecuteSingleFunctions, run: Run): Job;
	/** Its jobs have a `claim`. */
	keepsOrder?: boolean;
}

/** The router lets a node show no hint, so this warning goes into the failed items and n8n's log. */
const RESULTS_KEPT =
	'Warning: the workflow was not stopped, because other items hold results that Bold gives only once. Store those, and run only the failed items again.';

/**
 * The routing of an operation. n8n's pagination hook is the one place that wraps a whole request,
 * so every item goes through it, paged or not.
 */
export function routeThroughPipeline(work: Work, endpoint?: Endpoint): INodePropertyRouting {
	return {
		request: endpoint && { method: endpoint.method, url: endpoint.path },
		send: { paginate: true },
		operations: {
			async pagination(request) {
				return await runItem(this, request, work, endpoint?.givesOnce);
			},
		},
		// Without this the router would keep the body alone, and drop the status and headers.
		output: { postReceive: [async (_items, response) => [{ json: { ...response } }]] },
	};
}

async function runItem(
	context: IExecutePaginationFunctions,
	request: DeclarativeRestApiSettings.ResultOptions,
	work: Work,
	givesOnce = false,
): Promise<INodeExecutionData[]> {
	const run = Run.join(context);
	const index = context.getItemIndex();
	const pairedItem = { item: index };
	const { timeout, proxy, skipSslCertificateValidation, allowedDomains } = request.options;
	const host = createHost(context, {
		timeout,
		proxy,
		allowedDomains,
		skipSslCertificateValidation: skipSslCertificateValidation === true,
		abortSignal: context.getExecutionCancelSignal(),
	});

	const outcome = await performItem(context, host, run, work);
	if (!(outcome instanceof Failure)) return outcome.map((json) => ({ json, pairedItem }));
	// When an item throws, n8n drops the results of all the others.
	const keepsResults = run.stopsOnFailure && givesOnce && (await run.hasResults());
	const mayThrow = run.stopsOnFailure && !keepsResults;
	// The router reports the lowest item that throws, so only the first to fail may throw.
	if (mayThrow && run.firstFailed !== index) return [];
	const shown = await explainFor(host, outcome, subjectOfItem(context.getInputData().json, index));
	if (keepsResults) {
		shown.advice = `${shown.advice} ${RESULTS_KEPT}`.trim();
		if (run.firstFailed === index) context.logger.warn(`${shown.message}. ${RESULTS_KEPT}`);
	}
	if (!mayThrow) return [{ json: toFailedItem(shown, outcome.facts.details), pairedItem }];
	const advice = `${shown.advice} ${await run.summary()}`.trim();
	throw toNodeError(context.getNode(), { ...shown, advice });
}

async function performItem(
	context: IExecutePaginationFunctions,
	host: Host,
	run: Run,
	{ prepare, keepsOrder }: Work,
): Promise<Outcome> {
	const index = context.getItemIndex();
	const { batch } = run;
	const read = (): Job | Failure => {
		try {
			return prepare(context, run);
		} catch (error) {
			return asFailure(error);
		}
	};
	// Stop checks every item before the first request. In the other modes an item is read when it is
	// let in, so that n8n works out its expressions while earlier items wait for Bold.
	const early = run.stopsOnFailure || keepsOrder || !run.shared ? read() : undefined;
	if (early instanceof Failure) return run.settle(index, early);
	const shared = run.shared ?? run.setUp(early as Job);
	await batch;

	const bold = new BoldClient(host, shared);
	// Before the gate, where a later call could overtake it. So is a lookup that later calls wait for.
	if (early?.claim) bold.enqueue(early.claim);
	const lookedUp =
		early?.claim?.lookupAfter &&
		shared.lookupGate.admit(async () => await attempt(early.lookUp(bold)));
	void lookedUp?.then((perform) => perform instanceof Failure && bold.release());

	// Settled inside the gate, so that a failure is known before the next item is let in.
	return await shared.gate.admit(async () => {
		const outcome = await attemptOnce(context, async () => {
			const job = run.halted() ?? early ?? read();
			const perform = job instanceof Failure ? job : await (lookedUp ?? attempt(job.lookUp(bold)));
			return perform instanceof Failure ? perform : await attempt(perform());
		}).finally(async () => {
			await lookedUp;
			bold.release();
		});
		return run.settle(index, outcome);
	});
}
