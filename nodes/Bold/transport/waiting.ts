import { sleep } from 'n8n-workflow';
import { Failure } from './failure';

/** Gives the reason when a caller should wait and send no more. */
export type Halt = () => Failure | undefined;

export const CANCELLED = new Failure('The execution was cancelled', {
	halted: true,
	code: 'Cancelled',
});
export const STOPPED = new Failure('Another item failed first, so this one was not sent', {
	halted: true,
	code: 'Stopped',
});

/** A timer cannot be cancelled here, so waits are cut into slices with a check between them. */
export const SLICE_MS = 50;

/** Milliseconds on a clock that cannot be set back, for all waiting. Zero is long ago on it. */
export function now(): number {
	return performance.timeOrigin + performance.now();
}

export function cancellationOf(signal: AbortSignal | undefined): Halt {
	return () => (signal?.aborted ? CANCELLED : undefined);
}

export async function pause(ms: number, halt: Halt): Promise<void> {
	for (const end = now() + ms; ;) {
		const reason = halt();
		if (reason) throw reason;
		const left = end - now();
		if (left < 1) return;
		await sleep(Math.min(left, SLICE_MS));
	}
}

/** Waits for someone else's work to end, well or badly, or to be overdue. Says whether it ended. */
export async function waitFor(
	work: Promise<unknown>,
	halt: Halt,
	isOverdue = (): boolean => false,
): Promise<boolean> {
	const ended = Promise.allSettled([work]);
	for (;;) {
		const reason = halt();
		if (reason) throw reason;
		if (isOverdue()) return false;
		if (await Promise.race([ended, sleep(SLICE_MS)])) return true;
	}
}

/** Waits for this long, or until the work ends. Says whether it ended. */
export async function sleepUnless(work: Promise<unknown>, ms: number): Promise<boolean> {
	const end = now() + ms;
	return await waitFor(
		work,
		() => undefined,
		() => now() >= end,
	);
}
