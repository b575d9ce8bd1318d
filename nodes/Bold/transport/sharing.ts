import { attempt, Failure, isLasting } from './failure';
import { objectOf } from './json';
import { type Halt, waitFor } from './waiting';

/*
 * Two ways for callers to share one read. A result can be partial, and then has a `failure`.
 */

/** A read that takes longer than this no longer holds up the next one. */
const SLOW_READ_MS = 3000;

interface Read<T> {
	outcome: T | Failure;
	/** Whether this caller sent the requests. */
	isOwn: boolean;
}

/** What the items of one run have read. A refusal holds for them all, and a passing fault for none. */
export class Lookups {
	private readonly reads = new Map<string, Promise<unknown>>();

	async once<T>(key: string, load: () => Promise<T>): Promise<T> {
		return await withoutOthersBadLuck(async () => {
			const known = this.reads.get(key) as Promise<T | Failure> | undefined;
			const read = known ?? attempt(load());
			this.reads.set(key, read);
			const outcome = await read;
			if (faultIn(outcome) && this.reads.get(key) === read) this.reads.delete(key);
			return { outcome, isOwn: !known };
		});
	}
}

/**
 * Reads across executions. Nothing is kept, and a caller gets only a read that began after it asked:
 * those who ask while one is under way share the next.
 */
export class FreshReads {
	private count = 0;
	private readonly latest = new Map<
		string,
		{ number: number; startedAt: number; read: Promise<unknown> }
	>();

	async share<T>(key: string, load: () => Promise<T>, halt: Halt): Promise<T> {
		const begunBefore = this.count;
		return await withoutOthersBadLuck<T>(async () => {
			let current = this.latest.get(key);
			if (current && current.number <= begunBefore) {
				await waitFor(current.read, halt, current.startedAt + SLOW_READ_MS);
				current = this.latest.get(key);
			}
			if (!current || current.number <= begunBefore) {
				return { outcome: await this.begin(key, load), isOwn: true };
			}
			await waitFor(current.read, halt);
			return { outcome: (await current.read) as T | Failure, isOwn: false };
		});
	}

	private async begin<T>(key: string, load: () => Promise<T>): Promise<T | Failure> {
		const number = ++this.count;
		const read = attempt(load()).finally(() => {
			if (this.latest.get(key)?.number === number) this.latest.delete(key);
		});
		this.latest.set(key, { number, startedAt: Date.now(), read });
		return await read;
	}
}

/** After another caller's fault there is one more try, and after its stop as many as it takes. */
async function withoutOthersBadLuck<T>(read: () => Promise<Read<T>>): Promise<T> {
	for (let faults = 0; ;) {
		const { outcome, isOwn } = await read();
		const fault = faultIn(outcome);
		if (fault && !isOwn && (fault.facts.halted || faults++ === 0)) continue;
		if (outcome instanceof Failure) throw outcome;
		return outcome;
	}
}

function faultIn(outcome: unknown): Failure | undefined {
	const failure = outcome instanceof Failure ? outcome : objectOf(outcome).failure;
	return failure instanceof Failure && !isLasting(failure) ? failure : undefined;
}
