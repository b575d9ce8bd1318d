import { Failure } from './failure';
import { type History, recordEnd } from './history';
import type { Lane } from './lane';
import { type Halt, now, waitFor } from './waiting';

/*
 * Keeps calls in their order of arrival, across the executions of this process. On arrival a call
 * takes a ticket, which holds some subjects, such as a user, until the call ends. It starts when no
 * earlier ticket of its credential holds a subject that it comes after. A retry takes a new ticket, and
 * fails if a call that arrived after its first try has ended by then. Waits go only backwards, so
 * none is circular.
 */

export interface Claim {
	holds: string[];
	after: string[];
	/** Set while a lookup has yet to show what the call is about: the subjects that the lookup waits for. */
	lookupAfter?: string[];
}

interface Owner {
	/** Its ID is equal for the calls of one credential. */
	connection(): Promise<{ id: number }>;
	lane: Lane;
	history: History;
}

/** Held by a call whose subject is not known yet, and so could be anyone. */
export const UNIDENTIFIED = 'unidentified';

const OVERTAKEN = new Failure(
	'A later call for the same record has gone ahead, so this one was not tried again',
	{
		code: 'Overtaken',
		advice:
			'Trying again could have undone that call. Check the record in Bold, and run this again if it is still wanted.',
	},
);

/** For each subject, its holders, each with a promise that it will let go. */
const holders = new Map<string, Map<Ticket, Promise<void>>>();
const firstTries = new WeakMap<object, { place: number; history: History }>();
let issued = 0;

export class Ticket {
	private readonly number = ++issued;
	private readonly held = new Map<string, () => void>();
	private readonly firstTry: { place: number; history: History };
	private connection: number | undefined;

	/** `call` is an object that n8n hands to every try of this call, and to no other. */
	constructor(
		private readonly owner: Owner,
		call: object,
	) {
		this.firstTry = firstTries.get(call) ?? { place: this.number, history: owner.history };
		firstTries.set(call, this.firstTry);
	}

	/** Adds to what it holds, also when later tickets hold it already. */
	hold({ holds, lookupAfter }: Claim): void {
		for (const name of lookupAfter ? [...holds, UNIDENTIFIED] : holds) {
			if (this.held.has(name)) continue;
			const released = new Promise<void>((release) => this.held.set(name, release));
			holders.set(name, (holders.get(name) ?? new Map()).set(this, released));
		}
		if (!lookupAfter) this.letGo(UNIDENTIFIED);
	}

	/** Waits for the earlier tickets that hold these subjects. */
	async waitFor(names: string[], halt: Halt): Promise<void> {
		const connection = (this.connection ??= (await this.owner.connection()).id);
		for (const name of names) {
			for (const [other, released] of holders.get(name) ?? []) {
				if (other.number >= this.number) continue;
				// A call whose credential cannot be read sends nothing, and holds up nobody.
				const theirs = await other.owner.connection().catch(() => undefined);
				if (theirs?.id === connection) await this.waitBehind(other.owner.lane, released, halt);
			}
		}
		const { place, history } = this.firstTry;
		if (place < this.number && history.hasLaterCall(place, connection, names)) throw OVERTAKEN;
	}

	/** `hasDecided` is for a call that changes things, and that succeeded even if it had nothing to write. */
	release({ hasWritten, hasDecided }: { hasWritten: boolean; hasDecided: boolean }): void {
		const { connection, firstTry, owner } = this;
		const subjects = [...this.held.keys()].filter((name) => name !== UNIDENTIFIED);
		if (connection && subjects.length > 0 && (hasWritten || hasDecided))
			recordEnd({ subjects, place: firstTry.place, connection, run: owner.history.id, hasWritten });
		for (const name of this.held.keys()) this.letGo(name);
	}

	/** Fails when the call ahead has made no progress for as long as this run may wait. */
	private async waitBehind(ahead: Lane, released: Promise<void>, halt: Halt): Promise<void> {
		const { lane } = this.owner;
		lane.noteProgress(now());
		if (await waitFor(released, halt, () => lane.isOverdueBehind(ahead))) return;
		throw new Failure(
			`An earlier call for the same record was still under way after ${lane.maxWaitSeconds} seconds`,
			{
				code: 'Busy',
				isTemporary: true,
				advice: 'This call changed nothing. Run it again later.',
			},
		);
	}

	private letGo(name: string): void {
		this.held.get(name)?.();
		this.held.delete(name);
		if (holders.get(name)?.delete(this) && !holders.get(name)?.size) holders.delete(name);
	}
}
