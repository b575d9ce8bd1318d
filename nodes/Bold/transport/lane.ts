import { Failure } from './failure';
import { now } from './waiting';

/** Longer than a limit counted by the minute, and shorter than most proxies let a webhook wait. */
export const DEFAULT_MAX_WAIT_SECONDS = 90;

/** A run of which Bold has taken fewer requests than this is short, as one behind a webhook is. */
const SHORT_RUN = 50;
const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = { short: 2000, long: 5000 };

/** One run's requests at the pacer, with the run's own back-off and its own limit on waiting. */
export class Lane {
	/** Its requests that Bold has taken, or that are under way. */
	sent = 0;
	/** Bold's refusals in a row. */
	refusals = 0;
	refusedAt = 0;
	/** Until when Bold's Retry-After holds it back, and until when its own back-off does. */
	retryAt = 0;
	backoffUntil = 0;
	/** Whether it has had to back off, so that its caller has been waiting for a while. */
	hasBackedOff = false;
	gaveUp: Failure | undefined;
	private progressAt = 0;
	private waitingSince = 0;

	/** An urgent run has someone waiting at the door. */
	constructor(
		readonly maxWaitSeconds: number,
		readonly isUrgent = false,
	) {}

	get isShort(): boolean {
		return this.sent < SHORT_RUN;
	}

	/** From the second refusal in a row, single requests go out at doubling intervals. */
	get backoffMs(): number {
		const doubled = this.refusals < 2 ? 0 : FIRST_BACKOFF_MS * 2 ** (this.refusals - 2);
		return Math.min(
			doubled,
			MAX_BACKOFF_MS[this.isShort ? 'short' : 'long'],
			this.maxWaitSeconds * 250,
		);
	}

	/** Progress is an answer from Bold other than "too many requests". A time-out is none. */
	noteProgress(at: number): void {
		this.progressAt = Math.max(this.progressAt, at);
	}

	/** Lets this run's Max Wait at the pacer count from this time. The runs behind it gain nothing by that. */
	restartWait(at: number): void {
		this.waitingSince = Math.max(this.waitingSince, at);
	}

	/**
	 * Whether a call that has waited since then for another run should give up. That run's progress
	 * counts as this one's, and so in turn for the runs behind this one.
	 */
	isOverdueBehind(ahead: Lane, since: number): boolean {
		this.noteProgress(ahead.progressAt);
		return this.isOverdueAt(now(), since);
	}

	/** Gives up, for good, if waiting until then would take longer than allowed. */
	checkPatience(until: number): void {
		if (!this.isOverdueAt(until, this.waitingSince)) return;
		const asked = Math.ceil((until - now()) / 1000);
		const message =
			asked > this.maxWaitSeconds
				? `Bold's request limit asks for a wait of ${asked} seconds, more than the ${this.maxWaitSeconds} allowed`
				: `Bold's request limit did not lift within ${this.maxWaitSeconds} seconds`;
		const advice = 'Bold did not carry out this request. Run it again later.';
		const info = { status: 429, code: 'TooManyRequests', isTemporary: true, advice };
		this.gaveUp ??= new Failure(message, info);
	}

	private isOverdueAt(time: number, since: number): boolean {
		return time - Math.max(since, this.progressAt) > this.maxWaitSeconds * 1000;
	}
}
