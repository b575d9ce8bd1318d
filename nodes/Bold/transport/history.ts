/** A call that has ended, after it wrote or decided something. */
export interface EndedCall {
	/** The subjects that it held, if it wrote anything. */
	written: string[];
	/** Its decisions, if it succeeded. */
	decided: string[];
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
	private readonly writtenByOthers = new Set<string>();
	private readonly latestPlaces = new Map<string, number>();

	/** Whether another run has written about one of these subjects. A yes forgets all such writes so far. */
	takeWritesAbout(subjects: string[]): boolean {
		this.catchUp();
		if (!subjects.some((subject) => this.writtenByOthers.has(subject))) return false;
		this.writtenByOthers.clear();
		return true;
	}

	/** Whether a call that arrived after `place` has made one of these decisions. */
	hasLaterDecision(place: number, connection: number, decisions: string[]): boolean {
		this.catchUp();
		return decisions.some((name) => (this.latestPlaces.get(`${connection} ${name}`) ?? 0) > place);
	}

	private catchUp(): void {
		for (; this.last.next?.call; this.last = this.last.next) {
			const { written, decided, place, connection, run } = this.last.next.call;
			for (const subject of run === this.id ? [] : written) this.writtenByOthers.add(subject);
			for (const key of decided.map((name) => `${connection} ${name}`))
				this.latestPlaces.set(key, Math.max(place, this.latestPlaces.get(key) ?? 0));
		}
	}
}
