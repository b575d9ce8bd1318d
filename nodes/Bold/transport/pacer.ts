import { sleep } from 'n8n-workflow';
import type { Failure } from './failure';
import type { Lane } from './lane';
import { Rate } from './rate';
import { type Halt, SLICE_MS } from './waiting';

/** After a silence this long, an old refusal says nothing about what Bold takes now. */
const SILENCE_MS = 2000;
/** A run that has sent fewer requests than this, as behind a webhook, gets three slots in four. */
const SHORT_RUN = 50;

type Waiter = { halt: Halt; go(sentAt: number): void; fail(reason: Failure): void };

/** Spaces out the requests of one credential. Runs alternate, however many each has waiting. */
export class Pacer {
	private rate = new Rate();
	private readonly queue = new Map<Lane, Waiter[]>();
	private sent = 0;
	private sentAt = 0;
	private acceptedAt = 0;
	private pausedUntil = 0;
	private isServing = false;

	/** Waits until a request may go. Pass the result to `accepted` or `refused`. */
	async slot(lane: Lane, halt: Halt): Promise<number> {
		if (lane.sent === 0 && Date.now() - this.sentAt > SILENCE_MS) this.rate = new Rate();
		if (lane.refusals === 0 && !this.queue.has(lane)) lane.movedAt = Date.now();
		return await new Promise((go, fail) => {
			this.queue.set(lane, [...(this.queue.get(lane) ?? []), { halt, go, fail }]);
			if (!this.isServing) void this.serve();
		});
	}

	accepted(lane: Lane, sentAt: number): void {
		this.rate.accepted(sentAt);
		lane.movedAt = this.acceptedAt = Date.now();
		if (sentAt > lane.refusedAt) lane.refusals = lane.notBefore = 0;
	}

	/** A run that is backing off no longer slows the others: Bold may refuse only its endpoint. */
	refused(lane: Lane, sentAt: number, retryAfterMs: number): void {
		const now = Date.now();
		if (lane.refusals > 0 && sentAt <= lane.refusedAt) return;
		if (++lane.refusals === 1) lane.movedAt = now;
		Object.assign(lane, { refusedAt: now, isUrgent: false });
		lane.notBefore = now + Math.max(retryAfterMs, lane.backoffMs);
		lane.checkPatience(lane.notBefore);
		if (lane.refusals <= 2) this.rate.refused(sentAt);
		if (lane.refusals === 1 && retryAfterMs > 0 && !lane.gaveUp)
			this.pausedUntil = Math.max(this.pausedUntil, lane.notBefore);
	}

	private async serve(): Promise<void> {
		this.isServing = true;
		for (let lanes; (lanes = this.stillWaiting()).length > 0;) {
			const [now, gap] = [Date.now(), this.rate.gapMs];
			// The server's clock can be set back.
			this.sentAt = Math.min(this.sentAt, now);
			const due = this.sentAt + gap;
			const ready = lanes.filter((one) => this.heldUntil(one) <= now);
			const lane = this.nextOf(ready);
			if (!lane || due - now >= 1) {
				await sleep(lane ? Math.min(due - now, SLICE_MS) : SLICE_MS);
				continue;
			}
			const [first, ...others] = this.queue.get(lane) ?? [];
			this.queue.delete(lane);
			if (others.length > 0) this.queue.set(lane, others);
			// Counting from when it was due keeps a late timer from lowering the rate.
			this.sentAt = now - due < gap ? Math.min(due, now) : now;
			lane.notBefore = lane.backoffMs && now + lane.backoffMs;
			lane.sent++;
			this.sent++;
			first.go(now);
		}
		this.isServing = false;
	}

	private nextOf(ready: Lane[]): Lane | undefined {
		const short = this.sent % 4 > 0 ? ready.find(({ sent }) => sent < SHORT_RUN) : undefined;
		const probe = ready.find(({ backoffMs }) => backoffMs > 0);
		return ready.find(({ isUrgent }) => isUrgent) ?? probe ?? short ?? ready[0];
	}

	private heldUntil({ isUrgent, notBefore }: Lane): number {
		return isUrgent ? 0 : Math.max(notBefore, this.pausedUntil);
	}

	/** Fails the requests that were stopped or have waited too long, and gives the lanes that remain. */
	private stillWaiting(): Lane[] {
		for (const [lane, waiters] of this.queue) {
			if (!lane.backoffMs) lane.movedAt = Math.max(lane.movedAt, this.acceptedAt);
			lane.checkPatience(Math.max(Date.now(), this.heldUntil(lane)));
			const staying = waiters.filter(({ halt, fail }) => {
				const reason = halt() ?? lane.gaveUp;
				if (reason) fail(reason);
				return !reason;
			});
			if (staying.length > 0) this.queue.set(lane, staying);
			else this.queue.delete(lane);
		}
		return [...this.queue.keys()];
	}
}
