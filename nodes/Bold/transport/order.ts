/*
 * A call waits for the earlier calls that are about the same record, or that could be.
 *
 * On arrival a call takes a ticket, which holds its subjects, such as a user, until the call ends.
 * This spans the executions of one process. Waits go only backwards, so none is circular.
 */
import { Failure } from './failure';
import type { Lane } from './lane';
import { type Halt, now, waitFor } from './waiting';

export interface Claim {
	/** The subjects for which later calls wait until this one ends. */
	holds: string[];
	/** The subjects that stand for a record which is not known yet. The next claim replaces them. */
	holdsMeanwhile?: string[];
	/** The subjects for which this call waits, if an earlier one holds them. */
	after: string[];
	/** Set while a record has yet to be looked up: the subjects that the lookup itself waits for. */
	lookupAfter?: string[];
	/** The users whom the call names by their ID. An earlier call may name them in another way. */
	userIds?: number[];
}

export interface Caller {
	/** Its ID is equal for the calls of one credential. */
	connection(): Promise<{ id: number }>;
	lane: Lane;
}

/** For each subject, the tickets that hold it, each with a promise that it will let go. */
const ticketsOn = new Map<string, Map<Ticket, Promise<void>>>();
let issued = 0;

export class Ticket {
	readonly number = ++issued;
	private readonly held = new Map<string, () => void>();
	private meanwhile: string[] = [];

	constructor(private readonly caller: Caller) {}

	get subjects(): string[] {
		return [...this.held.keys()].filter((name) => !this.meanwhile.includes(name));
	}

	/** Adds to what it holds, also when later tickets hold it already. */
	hold({ holds, holdsMeanwhile = [] }: Claim): void {
		for (const name of [...holds, ...holdsMeanwhile]) {
			if (this.held.has(name)) continue;
			const released = new Promise<void>((release) => this.held.set(name, release));
			ticketsOn.set(name, (ticketsOn.get(name) ?? new Map()).set(this, released));
		}
		for (const name of this.meanwhile) if (!holdsMeanwhile.includes(name)) this.letGo(name);
		this.meanwhile = holdsMeanwhile;
	}

	/** Waits for the earlier tickets that hold these subjects. */
	async waitFor(names: string[], halt: Halt): Promise<void> {
		const since = now();
		for (const name of names) {
			for await (const [other, released] of this.earlierTickets(name)) {
				const isOverdue = (): boolean => this.caller.lane.isOverdueBehind(other.caller.lane, since);
				if (!(await waitFor(released, halt, isOverdue))) throw stillUnderWay(this.caller.lane);
			}
		}
	}

	async isBehind(name: string): Promise<boolean> {
		return !(await this.earlierTickets(name).next()).done;
	}

	private async *earlierTickets(name: string): AsyncGenerator<[Ticket, Promise<void>]> {
		for (const [other, released] of ticketsOn.get(name) ?? []) {
			if (other.number >= this.number) continue;
			// A call whose credential cannot be read sends nothing, and holds up nobody.
			const theirs = await other.caller.connection().catch(() => undefined);
			if (theirs?.id === (await this.caller.connection()).id) yield [other, released];
		}
	}

	release(): void {
		for (const name of this.held.keys()) this.letGo(name);
	}

	private letGo(name: string): void {
		this.held.get(name)?.();
		this.held.delete(name);
		if (ticketsOn.get(name)?.delete(this) && !ticketsOn.get(name)?.size) ticketsOn.delete(name);
	}
}

function stillUnderWay({ maxWaitSeconds }: Lane): Failure {
	return new Failure(
		`An earlier call for the same record was still under way after ${maxWaitSeconds} seconds`,
		{ code: 'Busy', isTemporary: true, advice: 'This call changed nothing. Run it again later.' },
	);
}
