import type { Settlement } from './fact';

/** A call that has ended, after it wrote or set something. */
export interface EndedCall {
	/** The subjects that it held, if it wrote anything. */
	written: string[];
	/** Undefined if it set no fact. */
	settlement?: Settlement;
	/** Its place in the order of arrival, which for a retry is that of its first try. */
	place: number;
	connection: number;
	/** The ID of its run's history. */
	run: number;
}

interface Link {
	call?: EndedCall;
	next?: Link;
}

/** Ended calls form a chain. Only the runs point into it, so a call is forgotten when no run needs it. */
let newest: Link = {};
let histories = 0;

export function recordEnd(call: EndedCall): void {
	newest.next = { call };
	newest = newest.next;
}

/** What the calls of this process have done since one run began. */
export class History {
	readonly id = ++histories;
	private last = newest;
	private readonly calls: EndedCall[] = [];
	private readonly writtenByOthers = new Set<string>();
	/** For each subject, the places in `calls` of those that wrote about it. */
	private readonly writes = new Map<string, number[]>();

	/** Whether another run has written about one of these subjects. A yes forgets all such writes so far. */
	takeWritesAbout(subjects: string[]): boolean {
		this.catchUp();
		if (!subjects.some((subject) => this.writtenByOthers.has(subject))) return false;
		this.writtenByOthers.clear();
		return true;
	}

	/** The present moment, for `writesSince`. */
	position(): number {
		this.catchUp();
		return this.calls.length;
	}

	/** The calls of any run that have ended since then, and wrote about one of these subjects. */
	writesSince(position: number, subjects: string[]): EndedCall[] {
		this.catchUp();
		return subjects
			.flatMap((subject) => this.writes.get(subject) ?? [])
			.flatMap((at) => (at >= position ? this.calls[at] : []));
	}

	/** What the calls that arrived after `place` have set, in their order of arrival. */
	callsAfter(place: number, connection: number): Settlement[] {
		this.catchUp();
		return this.calls
			.filter((call) => call.place > place && call.connection === connection)
			.sort((a, b) => a.place - b.place)
			.flatMap(({ settlement }) => settlement ?? []);
	}

	private catchUp(): void {
		for (; this.last.next?.call; this.last = this.last.next) {
			const { call } = this.last.next;
			this.calls.push(call);
			for (const subject of call.written) {
				if (!this.writes.has(subject)) this.writes.set(subject, []);
				this.writes.get(subject)?.push(this.calls.length - 1);
				if (call.run !== this.id) this.writtenByOthers.add(subject);
			}
		}
	}
}
