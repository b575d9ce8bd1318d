import { sleep } from 'n8n-workflow';
import type { Failure } from './failure';
import type { Lane } from './lane';
import { Rate } from './rate';
import { type Halt, now, SLICE_MS } from './waiting';

/** After a silence this long, an old refusal says nothing about what Bold takes now. */
const SILENCE_MS = 2000;
/** An accepted request that follows none for this long shows that Bold's limit has lifted. */
const OUTAGE_MS = 1000;
/** After such a lift, long runs wait until the short ones have sent nothing for this long. */
const RIGHT_OF_WAY_MS = 600;
/** An activation is never resent, so near the limit the others fall silent to leave room for it. */
const ROOM_FOR_A_DOOR_MS = { afterRequest: 250, afterRefusal: 1000 };

type Waiter = { halt: Halt; go(sentAt: number): void; fail(reason: Failure): void };

/** Spaces out the requests of one credential. Runs alternate, however many each has waiting. */
export class Pacer {
	private rate = new Rate();
	private readonly queue = new Map<Lane, Waiter[]>();
	private sent = 0;
	private sentAt = 0;
	private acceptedAt = 0;
	/** Until when every run is held back, the long ones, and an activation. */
	private readonly heldUntil = { all: 0, long: 0, door: 0 };
	/** The short run for which the long ones are held. It keeps going if it grows long meanwhile. */
	private hasRightOfWay?: Lane;
	private isServing = false;

	/** Waits until a request may go. Pass the result to `accepted` or `refused`. */
	async slot(lane: Lane, halt: Halt): Promise<number> {
		const isFirst = lane.sent === 0 && lane.refusals === 0;
		if (isFirst && now() - this.sentAt > SILENCE_MS) this.rate = new Rate();
		if (lane.refusals === 0 && !this.queue.has(lane)) lane.restartWait(now());
		return await new Promise((go, fail) => {
			this.queue.set(lane, [...(this.queue.get(lane) ?? []), { halt, go, fail }]);
			if (!this.isServing) void this.serve();
		});
	}

	accepted(lane: Lane, sentAt: number): void {
		const hasLifted = now() - this.acceptedAt > OUTAGE_MS;
		this.acceptedAt = now();
		this.rate.accepted(sentAt);
		lane.noteProgress(now());
		if (sentAt > lane.refusedAt) lane.refusals = lane.backoffUntil = 0;
		const waiting = hasLifted ? [...this.queue.keys()] : [];
		for (const other of waiting) other.backoffUntil = 0;
		const short = [...waiting, lane].find(({ isShort, hasBackedOff }) => isShort && hasBackedOff);
		if (!short) return;
		this.hasRightOfWay = short;
		this.heldUntil.long = now() + RIGHT_OF_WAY_MS;
	}

	/** A run that is backing off no longer slows the others, since Bold may refuse only its endpoint. */
	refused(lane: Lane, sentAt: number, retryAfterMs: number): void {
		lane.sent--;
		if (lane.refusals > 0 && sentAt <= lane.refusedAt) return;
		if (++lane.refusals === 1) lane.restartWait(now());
		lane.refusedAt = now();
		lane.retryAt = now() + retryAfterMs;
		lane.backoffUntil = now() + lane.backoffMs;
		lane.hasBackedOff ||= Math.max(lane.backoffMs, retryAfterMs) >= OUTAGE_MS;
		lane.checkPatience(Math.max(lane.retryAt, lane.backoffUntil));
		if (lane.refusals > 2) return;
		this.rate.refused(sentAt, retryAfterMs);
		this.heldUntil.door = now() + ROOM_FOR_A_DOOR_MS.afterRefusal;
		if (lane.refusals === 1 && !lane.gaveUp)
			this.heldUntil.all = Math.max(this.heldUntil.all, lane.retryAt);
	}

	private async serve(): Promise<void> {
		this.isServing = true;
		for (let lanes; (lanes = this.stillWaiting()).length > 0;) {
			const [time, gap] = [now(), this.rate.gapMs];
			const lane = this.nextOf(lanes.filter((one) => this.readyAt(one) <= time));
			const due = Math.max(this.sentAt + gap, lane?.isUrgent ? this.heldUntil.door : 0);
			if (!lane || due - time >= 1) {
				await sleep(lane ? Math.min(due - time, SLICE_MS) : SLICE_MS);
				continue;
			}
			const [first, ...others] = this.queue.get(lane) ?? [];
			this.queue.delete(lane);
			if (others.length > 0) this.queue.set(lane, others);
			// Counting from when the request was due keeps a late timer from lowering the rate.
			this.sentAt = time - due < gap ? Math.min(due, time) : time;
			if (gap > 0 && !lane.isUrgent)
				this.heldUntil.door = Math.max(this.heldUntil.door, time + ROOM_FOR_A_DOOR_MS.afterRequest);
			lane.backoffUntil = lane.backoffMs && time + lane.backoffMs;
			lane.sent++;
			this.sent++;
			first.go(time);
		}
		this.isServing = false;
	}

	/** An activation goes first, then a run that is backing off, and short runs get three slots in four. */
	private nextOf(ready: Lane[]): Lane | undefined {
		const short = this.sent % 4 > 0 ? ready.find(({ isShort }) => isShort) : undefined;
		const probe = ready.find(({ backoffMs }) => backoffMs > 0);
		return ready.find(({ isUrgent }) => isUrgent) ?? probe ?? short ?? ready[0];
	}

	private readyAt(lane: Lane): number {
		const { isUrgent, isShort, backoffMs, backoffUntil, retryAt } = lane;
		const { all, long } = this.heldUntil;
		const givesWay = !isShort && !backoffMs && lane !== this.hasRightOfWay;
		return Math.max(backoffUntil, retryAt, isUrgent ? 0 : all, givesWay ? long : 0);
	}

	/** Fails the requests that were stopped or have waited too long, and gives the lanes that remain. */
	private stillWaiting(): Lane[] {
		for (const [lane, waiters] of this.queue) {
			if (!lane.backoffMs) lane.restartWait(this.acceptedAt);
			lane.checkPatience(Math.max(now(), this.readyAt(lane)));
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
