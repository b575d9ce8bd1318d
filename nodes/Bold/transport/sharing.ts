import { attempt, Failure, isPermanentFailure } from './failure';
import { objectOf } from './json';
import { type Halt, waitFor } from './waiting';

/** A read that takes longer than this no longer holds up the next one. */
const SLOW_READ_MS = 3000;

/** What the items of one run have read. It keeps Bold's refusals, and no temporary fault. */
export class RunCache {
	private readonly reads = new Map<string, { read: Promise<unknown>; startedAt: number }>();
	private droppedUpTo = 0;

	/** An entry that `isPermanent` records what the run did, and so cannot be out of date. */
	async once<T>(key: string, load: () => Promise<T>, isPermanent = false): Promise<T> {
		return await retryingOthersFaults<T>(async () => {
			const known = this.reads.get(key);
			const entry =
				known && known.startedAt > this.droppedUpTo
					? known
					: { startedAt: isPermanent ? Infinity : performance.now(), read: attempt(load()) };
			this.reads.set(key, entry);
			const outcome = await entry.read;
			if (temporaryFaultIn(outcome) && this.reads.get(key) === entry) this.reads.delete(key);
			return { outcome, isOwn: entry !== known };
		});
	}

	/** Forgets the reads that began before this `performance.now()`. */
	dropUpTo(time: number): void {
		this.droppedUpTo = Math.max(this.droppedUpTo, time);
	}
}

/**
 * Reads across executions. Nothing is kept, and a caller gets only a read that began after it asked:
 * those who ask while one is under way share the next.
 */
export class SharedReads {
	private readonly underWay = new Map<string, { read: Promise<unknown>; startedAt: number }>();

	async share<T>(key: string, load: () => Promise<T>, halt: Halt): Promise<T> {
		const tooEarly = this.underWay.get(key);
		if (tooEarly)
			await waitFor(tooEarly.read, halt, () => Date.now() > tooEarly.startedAt + SLOW_READ_MS);
		return await retryingOthersFaults<T>(async () => {
			const current = this.underWay.get(key);
			if (current && current !== tooEarly) {
				await waitFor(current.read, halt);
				return { outcome: await current.read, isOwn: false };
			}
			const read: Promise<unknown> = attempt(load()).finally(() => {
				if (this.underWay.get(key)?.read === read) this.underWay.delete(key);
			});
			this.underWay.set(key, { read, startedAt: Date.now() });
			return { outcome: await read, isOwn: true };
		});
	}
}

/** Reads again when the caller that sent the requests was stopped, and once when it met a fault. */
async function retryingOthersFaults<T>(
	read: () => Promise<{ outcome: unknown; isOwn: boolean }>,
): Promise<T> {
	for (let faults = 0; ;) {
		const { outcome, isOwn } = await read();
		const fault = temporaryFaultIn(outcome);
		if (fault && !isOwn && (fault.facts.halted || faults++ === 0)) continue;
		if (outcome instanceof Failure) throw outcome;
		return outcome as T;
	}
}

/** A list that was read in part carries its `failure` along. */
function temporaryFaultIn(outcome: unknown): Failure | undefined {
	const failure = outcome instanceof Failure ? outcome : objectOf(outcome).failure;
	return failure instanceof Failure && !isPermanentFailure(failure) ? failure : undefined;
}
