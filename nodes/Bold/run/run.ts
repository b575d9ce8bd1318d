import type { IExecuteData, IExecuteSingleFunctions } from 'n8n-workflow';
import { createShared, type Limits, type Shared } from '../transport/client';
import { Failure } from '../transport/failure';
import { Gate } from '../transport/gate';
import { isOvertaken } from '../transport/givingWay';
import type { RequestOptions } from '../transport/listHost';
import { cancellationOf, type Halt, STOPPED } from '../transport/waiting';
import type { Outcome } from './attempts';
import { holdingOnceOnly } from './onceOnly';

type RunShared = Shared & { gate: Gate; lookupGate: Gate };

/** n8n gives all items of a node's run the same execute data, and drops it when the run is over. */
const runs = new WeakMap<IExecuteData, Run>();

/** One try of one node over its input: what its items share, and how far they have come. */
export class Run {
	readonly stopsOnFailure: boolean;
	/** Resolves when the item that joined last may start. */
	batch: Promise<void> = Promise.resolve();
	hasOnceOnlyResults = false;
	/** The values that the items have stated for each thing that they must agree on. */
	readonly stated = new Map<string, Set<string>>();
	shared: RunShared | undefined;

	private firstFailed: number | undefined;
	private firstGivenWay: number | undefined;
	private readonly finished: number[] = [];
	private readonly unconfirmed: number[] = [];
	private readonly cancelled: Halt;
	private readonly endsBatch: (index: number) => boolean;
	private lastIndex = -1;
	private pending = 0;
	private release: (() => void) | undefined;
	private onIdle: Array<() => void> = [];

	private constructor(context: IExecuteSingleFunctions) {
		this.stopsOnFailure = !context.continueOnFail();
		this.cancelled = cancellationOf(context.getExecutionCancelSignal());
		this.endsBatch = this.stopsOnFailure ? batchEndsOf(context) : () => true;
	}

	/**
	 * Gives the run that an item belongs to. The router brings items in order, so an index that it
	 * had already passed means a new try.
	 */
	static join(context: IExecuteSingleFunctions): Run {
		const index = context.getItemIndex();
		let run = runs.get(context.getExecuteData());
		if (!run || index <= run.lastIndex) {
			run = new Run(context);
			runs.set(context.getExecuteData(), run);
		}
		run.lastIndex = index;
		run.pending++;
		run.addToBatch(index);
		return run;
	}

	/** The first valid item's limits hold for the run. */
	setUp(limits: Limits): RunShared {
		const shared = createShared(limits, this.cancelled);
		return (this.shared = {
			...shared,
			stopped: () => this.halted(),
			gate: new Gate(shared.width),
			lookupGate: new Gate(shared.width),
		});
	}

	/** The item whose failure the node reports under Stop Workflow. */
	get reportedItem(): number | undefined {
		return this.firstFailed ?? this.firstGivenWay;
	}

	halted(): Failure | undefined {
		const hasStopped = this.stopsOnFailure && this.firstFailed !== undefined;
		return this.cancelled() ?? (hasStopped ? STOPPED : undefined);
	}

	settle(index: number, outcome: Outcome): Outcome {
		// An item that gave way shows no fault that the others could meet, so it does not stop them.
		if (isOvertaken(outcome)) this.firstGivenWay ??= index;
		else if (outcome instanceof Failure) this.firstFailed ??= index;
		else this.finished.push(index);
		this.hasOnceOnlyResults ||= holdingOnceOnly.has(outcome);
		if (outcome instanceof Failure && outcome.info.unconfirmed) this.unconfirmed.push(index);
		if (--this.pending === 0) for (const resolve of this.onIdle.splice(0)) resolve();
		return outcome;
	}

	/** Waits for the requests that are under way. */
	async untilIdle(): Promise<void> {
		await this.batch;
		if (this.pending > 0) await new Promise<void>((resolve) => this.onIdle.push(resolve));
	}

	/** Says which items got through. */
	summary(): string {
		if (this.lastIndex === 0) return '';
		const [done, unsure] = [asRanges(this.finished), asRanges(this.unconfirmed)];
		const finished = done
			? `Items that had finished (counted from 0): ${done}.`
			: 'No item had finished.';
		return unsure ? `${finished} Items that may have been carried out: ${unsure}.` : finished;
	}

	/**
	 * When an expression throws, the router fails the node at once and forgets the items that it had
	 * started. A batch therefore starts only when its last item has arrived, so that it cannot write unseen.
	 */
	private addToBatch(index: number): void {
		if (!this.release) this.batch = new Promise((resolve) => (this.release = resolve));
		if (!this.endsBatch(index)) return;
		this.release?.();
		this.release = undefined;
	}
}

/** Whether the router pauses or stops after an item. Without Batching, the list is one batch. */
function batchEndsOf(context: IExecuteSingleFunctions): (index: number) => boolean {
	const { data, node } = context.getExecuteData();
	const items = data.main?.[0] ?? [];
	// As an AI tool, the node can be handed its agent's execute data, whose items are not this
	// node's.
	const areOurs = items[context.getItemIndex()] === context.getInputData();
	if (!areOurs || node.executeOnce) return () => true;
	const { batching } = context.getNodeParameter('requestOptions', {}) as RequestOptions;
	const { batchSize = 0, batchInterval = 0 } = batching?.batch ?? {};
	const size = batchInterval > 0 ? (batchSize > 0 ? batchSize : 1) : Infinity;
	return (index) => index === items.length - 1 || (index + 1) % size === 0;
}

function asRanges(indexes: number[]): string {
	const ranges: Array<[number, number]> = [];
	for (const index of indexes.toSorted((a, b) => a - b)) {
		const last = ranges.at(-1);
		if (last?.[1] === index - 1) last[1] = index;
		else ranges.push([index, index]);
	}
	return ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(', ');
}
