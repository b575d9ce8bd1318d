import { sleep } from 'n8n-workflow';
import { Failure } from './failure';
import { Rate } from './rate';
import { type Halt, SLICE_MS } from './waiting';

/** Longer than a limit counted by the minute, and shorter than most proxies let a webhook wait. */
export const DEFAULT_MAX_WAIT_SECONDS = 90;

/** Between the first requests of two runs, so that a crowd hears a refusal before all have sent. */
const ARRIVAL_GAP_MS = 10;
/** A run that has sent fewer than this, as behind a webhook, has first call on three slots in four. */
const SHORT_RUN = 50;
const LONGEST_URGENT_GAP_MS = 250;
/** After a silence this long, an old refusal says nothing about what Bold takes now. */
const SILENCE_MS = 2000;

/** One run's requests at the pacer. Its patience, and its giving up, are its own. */
export interface Lane {
	maxWaitSeconds: number;
	/** Someone is at the door. It goes first, until Bold refuses one of its own requests. */
	isUrgent?: boolean;
	sent?: number;
	/** Since when it has been asking without Bold accepting a request of its own. */
	waitingSince?: number;
	gaveUp?: Failure;
}

interface Waiter {
	halt: Halt;
	go(sentAt: number): void;
	fail(reason: Failure): void;
}

/** Spaces out the requests of one credential. The runs take turns, however many each has waiting. */
export class Pacer {
	private rate = new Rate();
	/** In the order in which they are next. */
	private readonly waiting = new Map<Lane, Waiter[]>();
	private lastSentAt = 0;
	/** Runs while the next newcomer has to wait. */
	private arrivalGap: Promise<void> | undefined;
	private pausedUntil = 0;
	private slots = 0;
	private isServing = false;

	get busyUntil(): number {
		return Math.max(this.lastSentAt, this.pausedUntil);
	}

	/** Waits until a request may go. Pass the result to `accepted` or `refused`. */
	async slot(lane: Lane, halt: Halt): Promise<number> {
		const isAlone = !lane.sent && this.waiting.size === 0;
		if (isAlone && Date.now() - this.busyUntil > SILENCE_MS) this.rate = new Rate();
		lane.waitingSince ??= Date.now();
		return await new Promise((go, fail) => {
			this.waiting.set(lane, [...(this.waiting.get(lane) ?? []), { halt, go, fail }]);
			if (!this.isServing) void this.serve();
		});
	}

	accepted(lane: Lane, sentAt: number): void {
		lane.waitingSince = undefined;
		this.rate.accepted(sentAt);
	}

	refused(lane: Lane, sentAt: number, retryAfterMs: number): void {
		lane.isUrgent = false;
		this.rate.refused(sentAt);
		// A wait that this run will not sit out is not passed on. Another run asks for itself.
		if (retryAfterMs > lane.maxWaitSeconds * 1000) giveUp(lane, retryAfterMs);
		else this.pausedUntil = Math.max(this.pausedUntil, Date.now() + retryAfterMs);
	}

	private async serve(): Promise<void> {
		this.isServing = true;
		for (let lane; (lane = this.nextLane());) {
			const left = this.dueFor(lane) - Date.now();
			if (left >= 1) await sleep(Math.min(left, SLICE_MS));
			else if (this.arrivalGap && !lane.sent && !lane.isUrgent) await this.arrivalGap;
			else this.send(lane);
		}
		this.isServing = false;
	}

	/** First sends away those who will wait no longer. */
	private nextLane(): Lane | undefined {
		for (const [lane, waiters] of this.waiting) {
			if (!lane.isUrgent) this.checkPatience(lane);
			const staying = waiters.filter(({ halt, fail }) => {
				const reason = halt() ?? lane.gaveUp;
				if (reason) fail(reason);
				return !reason;
			});
			if (staying.length > 0) this.waiting.set(lane, staying);
			else this.waiting.delete(lane);
		}
		const lanes = [...this.waiting.keys()];
		const short = this.slots % 4 > 0 ? lanes.find(({ sent = 0 }) => sent < SHORT_RUN) : undefined;
		return lanes.find(({ isUrgent }) => isUrgent) ?? short ?? lanes[0];
	}

	private checkPatience(lane: Lane): void {
		const now = Date.now();
		const since = Math.max(this.rate.blockedSince ?? now, (lane.waitingSince ??= now));
		if (Math.max(now, this.pausedUntil) - since <= lane.maxWaitSeconds * 1000) return;
		giveUp(lane, this.pausedUntil - now);
	}

	private gapFor({ isUrgent, maxWaitSeconds }: Lane): number {
		const { gapMs, backoffMs } = this.rate;
		if (isUrgent) return Math.min(gapMs, LONGEST_URGENT_GAP_MS);
		return Math.max(gapMs, Math.min(backoffMs, maxWaitSeconds * 250));
	}

	private dueFor(lane: Lane): number {
		// The server's clock can be set back.
		this.lastSentAt = Math.min(this.lastSentAt, Date.now());
		const due = this.lastSentAt + this.gapFor(lane);
		return lane.isUrgent ? due : Math.max(due, this.pausedUntil);
	}

	private send(lane: Lane): void {
		const [first, ...others] = this.waiting.get(lane) ?? [];
		this.waiting.delete(lane);
		if (others.length > 0) this.waiting.set(lane, others);

		const [now, gap] = [Date.now(), this.gapFor(lane)];
		// Counting from when it was due keeps a late timer from lowering the rate.
		const due = this.lastSentAt + gap;
		this.lastSentAt = now - due < gap ? Math.min(due, now) : now;
		if (!lane.sent) {
			this.arrivalGap ??= sleep(ARRIVAL_GAP_MS).then(() => (this.arrivalGap = undefined));
		}
		lane.sent = (lane.sent ?? 0) + 1;
		this.slots++;
		first.go(now);
	}
}

function giveUp(lane: Lane, askedMs: number): void {
	const { maxWaitSeconds } = lane;
	const message =
		askedMs > maxWaitSeconds * 1000
			? `Bold's request limit asks for a wait of ${Math.ceil(askedMs / 1000)} seconds, more than the ${maxWaitSeconds} allowed`
			: `Bold's request limit did not lift within ${maxWaitSeconds} seconds`;
	lane.gaveUp ??= new Failure(message, {
		status: 429,
		code: 'TooManyRequests',
		passing: true,
		advice: 'Bold did not carry out this request. Run it again later.',
	});
}
