import { Failure } from './failure';

/** Longer than a limit counted by the minute, and shorter than most proxies let a webhook wait. */
export const DEFAULT_MAX_WAIT_SECONDS = 90;

const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;

/** One run's requests at the pacer, with the run's own back-off and its own limit on waiting. */
export class Lane {
	/** When Bold last accepted one of its requests, or a queue that it waits in last moved. */
	movedAt = 0;
	sent = 0;
	/** Bold's refusals in a row. */
	refusals = 0;
	refusedAt = 0;
	notBefore = 0;
	gaveUp: Failure | undefined;

	/** An urgent run has someone waiting at the door. */
	constructor(
		readonly maxWaitSeconds: number,
		public isUrgent = false,
	) {}

	/** From the second refusal in a row, single requests go out at doubling intervals. */
	get backoffMs(): number {
		const doubled = this.refusals < 2 ? 0 : FIRST_BACKOFF_MS * 2 ** (this.refusals - 2);
		return Math.min(doubled, MAX_BACKOFF_MS, this.maxWaitSeconds * 250);
	}

	/** Gives up, for good, if waiting until then would take longer than allowed. */
	checkPatience(until: number): void {
		if (until - this.movedAt <= this.maxWaitSeconds * 1000) return;
		const asked = Math.ceil((until - Date.now()) / 1000);
		const message =
			asked > this.maxWaitSeconds
				? `Bold's request limit asks for a wait of ${asked} seconds, more than the ${this.maxWaitSeconds} allowed`
				: `Bold's request limit did not lift within ${this.maxWaitSeconds} seconds`;
		const advice = 'Bold did not carry out this request. Run it again later.';
		const facts = { status: 429, code: 'TooManyRequests', isTemporary: true, advice };
		this.gaveUp ??= new Failure(message, facts);
	}
}
