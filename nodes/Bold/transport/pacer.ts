import { sleep } from 'n8n-workflow';
import { Failure } from './failure';

/** Longer than a limit counted by the minute, and shorter than most proxies let a webhook wait. */
export const DEFAULT_MAX_WAIT_SECONDS = 90;

/** Requests a second after the first refusal, unless Bold has just accepted more than that. */
const FIRST_GUESS = 20;
const LOWEST_RATE = 0.5;
const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;
/** A timer cannot be cancelled here, so waits are cut into slices with a check between them. */
const SLICE_MS = 50;

/** Gives the reason when no more should be sent. */
export type Halt = () => Failure | undefined;

/**
 * Spaces out the requests of one run. Bold publishes no limit, so there is no spacing until it
 * refuses. The rate then drops to what Bold accepted in the last second, and creeps up, ever faster,
 * until the next refusal. While Bold accepts nothing, single probes go out at doubling intervals.
 */
export class Pacer {
	private rate = Infinity;
	private rateSince = 0;
	private backoffMs = 0;
	private lastSentAt = 0;
	private lastSlowedAt = 0;
	private pausedUntil = 0;
	private blockedSince: number | undefined;
	private acceptedAt: number[] = [];
	private gaveUp: Failure | undefined;
	private line: Promise<unknown> = Promise.resolve();

	constructor(
		private readonly maxWaitSeconds: number,
		private readonly halted: Halt,
	) {}

	/** Waits until a request may go. Pass the result to `accepted` or `refused`. */
	async turn(stopped?: Halt): Promise<number> {
		const turn = this.line.then(async () => {
			await this.waitUntil(
				() => Math.max(this.pausedUntil, this.lastSentAt + this.gapMs()),
				stopped,
			);
			const now = Date.now();
			// Counting from when it was due keeps a late timer from lowering the rate.
			const due = this.lastSentAt + this.gapMs();
			this.lastSentAt = now - due < this.gapMs() ? Math.min(due, now) : now;
			return now;
		});
		this.line = turn.catch(() => undefined);
		return await turn;
	}

	async pause(ms: number, stopped?: Halt): Promise<void> {
		const end = Date.now() + ms;
		await this.waitUntil(() => end, stopped);
	}

	accepted(sentAt: number): void {
		const now = Date.now();
		this.acceptedAt.push(now);
		while (this.acceptedAt[0] <= now - 1000) this.acceptedAt.shift();
		if (this.blockedSince === undefined || sentAt <= this.lastSlowedAt) return;
		this.blockedSince = undefined;
		this.backoffMs = 0;
		this.rateSince = now;
	}

	refused(sentAt: number, retryAfterMs: number): void {
		const now = Date.now();
		this.pausedUntil = Math.max(this.pausedUntil, now + retryAfterMs);
		// A request that left before the last slowdown says nothing about the new rate.
		if (sentAt > this.lastSlowedAt) this.slowDown(now);
		const waitedMs = this.pausedUntil - (this.blockedSince ?? now);
		if (waitedMs > this.maxWaitSeconds * 1000) this.giveUp(retryAfterMs);
	}

	private slowDown(now: number): void {
		this.lastSlowedAt = now;
		if (this.blockedSince !== undefined) {
			const longest = Math.min(MAX_BACKOFF_MS, this.maxWaitSeconds * 250);
			this.backoffMs = Math.min(longest, this.backoffMs * 2 || FIRST_BACKOFF_MS);
			return;
		}
		const tried = this.currentRate();
		const lastSecond = this.acceptedAt.filter((time) => time > now - 1000).length;
		const floor = Math.max(LOWEST_RATE, Math.min(FIRST_GUESS, tried / 2));
		this.rate = Math.max(floor, Math.min(lastSecond, tried * 0.95));
		this.blockedSince = now;
	}

	private currentRate(): number {
		if (this.blockedSince !== undefined) return this.rate;
		// Each refusal costs a turn, and a slow run has few: there the clock of the creep runs slower.
		const seconds = ((Date.now() - this.rateSince) / 1000) * Math.min(1, Math.sqrt(this.rate / 16));
		return this.rate * (1 + 0.04 * seconds + 0.02 * seconds ** 3);
	}

	private gapMs(): number {
		return Math.max(1000 / this.currentRate(), this.backoffMs);
	}

	private giveUp(retryAfterMs: number): void {
		const message =
			retryAfterMs > this.maxWaitSeconds * 1000
				? `Bold's request limit asks for a wait of ${Math.ceil(retryAfterMs / 1000)} seconds, more than the ${this.maxWaitSeconds} allowed`
				: `Bold's request limit did not lift within ${this.maxWaitSeconds} seconds`;
		this.gaveUp ??= new Failure(message, {
			status: 429,
			code: 'TooManyRequests',
			passing: true,
			advice: 'Bold did not carry out this request. Run it again later.',
		});
	}

	private async waitUntil(time: () => number, stopped?: Halt): Promise<void> {
		for (;;) {
			const reason = this.halted() ?? stopped?.() ?? this.gaveUp;
			if (reason) throw reason;
			const left = time() - Date.now();
			if (left < 1) return;
			await sleep(Math.min(left, SLICE_MS));
		}
	}
}
