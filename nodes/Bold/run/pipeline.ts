import type {
	DeclarativeRestApiSettings,
	IDataObject,
	IExecutePaginationFunctions,
	IExecuteSingleFunctions,
	INodeExecutionData,
	INodePropertyRouting,
} from 'n8n-workflow';
import { labelOfItem } from '../input/table/rows';
import { BoldClient, DEFAULT_TIMEOUT_MS, type Host, type Limits } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { asFailure, attempt, Failure, toFailedItem, toNodeError } from '../transport/failure';
import { createHost, explainFor } from '../transport/host';
import { objectOf } from '../transport/json';
import type { Claim } from '../transport/order';
import { attemptOnce, firstTurnOf, itemOf, type Outcome } from './attempts';
import { holdingOnceOnly, RESULTS_KEPT } from './onceOnly';
import { Run } from './run';

/** One item's work, with its parameters read and checked. */
export interface Job extends Limits {
	claim?: Claim;
	/** Finds the records that were given in words, and gives the rest of the work. */
	lookUp(bold: BoldClient): Promise<() => Promise<IDataObject[]>>;
}

export interface Work {
	prepare(context: IExecuteSingleFunctions, run: Run): Job;
	/** Whether its jobs have a `claim`. */
	keepsOrder?: boolean;
}

const DOOR_SECONDS = 10;
const TOO_LATE = new Failure(
	`The request for the lock could not be sent within ${DOOR_SECONDS} seconds, so it was dropped`,
	{
		code: 'TooLate',
		halted: true,
		advice:
			'The lock was not asked, and will not act later. Bold was slow, or at its request limit. Try again, and choose the device by ID to save a lookup.',
	},
);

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
				return await runItem(this, request, work);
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
): Promise<INodeExecutionData[]> {
	const run = Run.join(context);
	const index = context.getItemIndex();
	const pairedItem = { item: index };
	const { timeout, proxy, skipSslCertificateValidation, allowedDomains } = request.options;
	// The router fills in a time-out of five minutes when the builder has set none.
	const hasOwnTimeout = objectOf(context.getNode().parameters.requestOptions).timeout;
	const host = createHost(context, {
		timeout: hasOwnTimeout ? timeout : DEFAULT_TIMEOUT_MS,
		proxy,
		allowedDomains,
		skipSslCertificateValidation: skipSslCertificateValidation === true,
		abortSignal: context.getExecutionCancelSignal(),
	});

	const outcome = await performItem(context, host, run, work);
	if (!(outcome instanceof Failure)) return outcome.map((json) => ({ json, pairedItem }));
	if (run.stopsOnFailure) await run.untilIdle();
	const keepsResults = run.stopsOnFailure && run.hasOnceOnlyResults;
	const mayThrow = run.stopsOnFailure && !keepsResults;
	// The router reports the lowest item that throws, so only the first to fail may throw.
	if (mayThrow && run.reportedItem !== index) return [];
	const shown = await explainFor(host, outcome, labelOfItem(context.getInputData().json, index));
	if (keepsResults) {
		shown.advice = `${shown.advice} ${RESULTS_KEPT}`.trim();
		// The router lets a node show no hint, so the warning goes into n8n's log.
		if (run.reportedItem === index) context.logger.warn(`${shown.message}. ${RESULTS_KEPT}`);
	}
	if (!mayThrow) return [{ json: toFailedItem(shown, outcome.info.details), pairedItem }];
	const advice = `${shown.advice} ${run.summary()}`.trim();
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
	// The item takes its place now, because a later call could overtake it while it waits at the gate.
	// Its lookup starts now too, because later calls wait until that has shown what the item is about.
	if (early?.claim) bold.enqueue(early.claim, itemOf(context));
	const lookedUp =
		early?.claim?.lookupAfter &&
		shared.lookupGate.admit(async () => await attempt(early.lookUp(bold)));
	void lookedUp?.then((perform) => perform instanceof Failure && bold.release());

	// The item is settled inside the gate, so that its failure is known before the next item is let
	// in.
	return await shared.gate.admit(async () => {
		if (shared.lane.isUrgent)
			bold.setDeadline(firstTurnOf(context) + DOOR_SECONDS * 1000, TOO_LATE);
		let hasSucceeded = false;
		const outcome = await attemptOnce(context, async () => {
			const job = run.halted() ?? early ?? read();
			if (job instanceof Failure) return job;
			const perform = await (lookedUp ?? attempt(job.lookUp(bold)));
			const result = perform instanceof Failure ? perform : await attempt(perform());
			hasSucceeded = !(result instanceof Failure);
			if (hasSucceeded && shared.onceOnlyReplies.has(bold)) holdingOnceOnly.add(result);
			return result;
		}).finally(async () => {
			await lookedUp;
			bold.release({ hasSucceeded });
		});
		return run.settle(index, outcome);
	});
}
