import { attempt, Failure, isPermanentFailure } from './failure';
import { objectOf } from './json';
import { type Halt, now, waitFor } from './waiting';

/** A read that takes longer than this no longer holds up the next one. */
const SLOW_READ_MS = 3000;

/**
 * What the items of one run have read, with Bold's refusals and without temporary faults. It is
 * forgotten as a whole, because one entry can be built from another and would hide that one's age.
 */
export class RunCache {
	private readonly reads = new Map<string, Promise<unknown>>();
	private readonly deeds = new Map<string, Promise<unknown>>();

	/** An entry that `isPermanent` records what the run did, and so cannot be out of date. */
	async once<T>(key: string, load: () => Promise<T>, isPermanent = false): Promise<T> {
		const entries = isPermanent ? this.deeds : this.reads;
		return await ownReadAfterOthersFault<T>(async () => {
			const known = entries.get(key);
			const read = known ?? attempt(load());
			entries.set(key, read);
			const outcome = await read;
			if (temporaryFaultIn(outcome) && entries.get(key) === read) entries.delete(key);
			return { outcome, isOwn: !known };
		});
	}

	forgetReads(): void {
		this.reads.clear();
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
			await waitFor(tooEarly.read, halt, () => now() > tooEarly.startedAt + SLOW_READ_MS);
		return await ownReadAfterOthersFault<T>(async () => {
			const current = this.underWay.get(key);
			if (current && current !== tooEarly) {
				await waitFor(current.read, halt);
				return { outcome: await current.read, isOwn: false };
			}
			const read: Promise<unknown> = attempt(load()).finally(() => {
				if (this.underWay.get(key)?.read === read) this.underWay.delete(key);
			});
			this.underWay.set(key, { read, startedAt: now() });
			return { outcome: await read, isOwn: true };
		});
	}
}

/** Another caller's stop or temporary fault is no answer for this one, which then makes a read of its own. */
async function ownReadAfterOthersFault<T>(
	read: () => Promise<{ outcome: unknown; isOwn: boolean }>,
): Promise<T> {
	for (let faults = 0; ;) {
		const { outcome, isOwn } = await read();
		const fault = temporaryFaultIn(outcome);
		if (fault && !isOwn && (fault.info.halted || faults++ === 0)) continue;
		if (outcome instanceof Failure) throw outcome;
		return outcome as T;
	}
}

/** A list that was read in part carries its `failure` along. */
function temporaryFaultIn(outcome: unknown): Failure | undefined {
	const failure = outcome instanceof Failure ? outcome : objectOf(outcome).failure;
	return failure instanceof Failure && !isPermanentFailure(failure) ? failure : undefined;
}
