import { Failure } from './failure';
import type { Lane } from './lane';
import { type Halt, waitFor } from './waiting';

/*
 * Keeps calls in their order of arrival, across the executions of this process. On arrival a call
 * takes a ticket, which holds some subjects, such as a user, until the call ends. It starts when no
 * earlier ticket of its credential holds a subject that it comes after. Waits go only backwards, so
 * none is circular.
 */

export interface Claim {
	holds: string[];
	after: string[];
	/** Set while a lookup has yet to show what the call is about: the subjects that the lookup waits for. */
	lookupAfter?: string[];
}

interface Owner {
	/** Equal for the calls of one credential. Asked only when two tickets meet. */
	connection(): Promise<unknown>;
	lane: Lane;
}

/** Held by a call whose subject is not known yet, and so could be anyone. */
export const UNIDENTIFIED = 'unidentified';

/** For each subject, its holders, each with a promise that it will let go. */
const holders = new Map<string, Map<Ticket, Promise<void>>>();
/** Which run last wrote about each subject, and when. Kept while any is held. */
const lastWrites = new Map<string, { lane: Lane; at: number }>();
let issued = 0;

export class Ticket {
	private readonly number = ++issued;
	private readonly held = new Map<string, () => void>();

	constructor(private readonly owner: Owner) {}

	/** Adds to what it holds, also when later tickets hold it already. */
	hold({ holds, lookupAfter }: Claim): void {
		for (const name of lookupAfter ? [...holds, UNIDENTIFIED] : holds) {
			if (this.held.has(name)) continue;
			const released = new Promise<void>((release) => this.held.set(name, release));
			holders.set(name, (holders.get(name) ?? new Map()).set(this, released));
		}
		if (!lookupAfter) this.letGo(UNIDENTIFIED);
	}

	/** Fails when a call ahead has made no progress for as long as this run may wait. */
	async waitFor(names: string[], halt: Halt): Promise<void> {
		const { lane } = this.owner;
		for (const name of names) {
			for (const [other, released] of holders.get(name) ?? []) {
				if (other.number >= this.number || !(await this.sharesConnection(other))) continue;
				const since = Date.now();
				const isOverdue = (): boolean => {
					// Passed on, for those who in turn wait for this run.
					lane.movedAt = Math.max(lane.movedAt, other.owner.lane.movedAt, since);
					return Date.now() - lane.movedAt > lane.maxWaitSeconds * 1000;
				};
				if (await waitFor(released, halt, isOverdue)) continue;
				throw new Failure(
					`An earlier call for the same record was still under way after ${lane.maxWaitSeconds} seconds`,
					{
						code: 'Busy',
						isTemporary: true,
						advice: 'This call changed nothing. Run it again later.',
					},
				);
			}
		}
	}

	/** When another run last wrote about one of these subjects, by `performance.now()`. */
	lastWriteByOthers(names: string[]): number {
		const writes = names.flatMap((name) => lastWrites.get(name) ?? []);
		return Math.max(0, ...writes.map(({ lane, at }) => (lane === this.owner.lane ? 0 : at)));
	}

	release(hasWritten: boolean): void {
		for (const name of this.held.keys()) {
			if (hasWritten) lastWrites.set(name, { lane: this.owner.lane, at: performance.now() });
			this.letGo(name);
		}
		if (holders.size === 0) lastWrites.clear();
	}

	private letGo(name: string): void {
		this.held.get(name)?.();
		this.held.delete(name);
		if (holders.get(name)?.delete(this) && !holders.get(name)?.size) holders.delete(name);
	}

	/** A call whose credential cannot be read sends nothing, and holds up nobody. */
	private async sharesConnection({ owner }: Ticket): Promise<boolean> {
		return (await this.owner.connection()) === (await owner.connection().catch(() => undefined));
	}
}
