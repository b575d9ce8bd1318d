/** A call that has ended, after it wrote or decided something about its subjects. */
export interface EndedCall {
	subjects: string[];
	/** Its place in the order of arrival, which for a retry is that of its first try. */
	place: number;
	connection: number;
	/** The ID of its run's history. */
	run: number;
	hasWritten: boolean;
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

	/** Whether another run has written about one of these subjects since this last said so. */
	takeWritesAbout(subjects: string[]): boolean {
		this.catchUp();
		if (!subjects.some((subject) => this.writtenByOthers.has(subject))) return false;
		this.writtenByOthers.clear();
		return true;
	}

	/** Whether a call that arrived after `place` has ended, about one of these subjects. */
	hasLaterCall(place: number, connection: number, subjects: string[]): boolean {
		this.catchUp();
		return subjects.some(
			(subject) => (this.latestPlaces.get(`${connection} ${subject}`) ?? 0) > place,
		);
	}

	private catchUp(): void {
		for (; this.last.next?.call; this.last = this.last.next) {
			const { subjects, place, connection, run, hasWritten } = this.last.next.call;
			for (const subject of subjects) {
				if (hasWritten && run !== this.id) this.writtenByOthers.add(subject);
				const key = `${connection} ${subject}`;
				this.latestPlaces.set(key, Math.max(place, this.latestPlaces.get(key) ?? 0));
			}
		}
	}
}
