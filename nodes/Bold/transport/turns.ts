/** A place in the line of one or more subjects. */
export interface Turn {
	/** Ends when everyone ahead has left. Undefined when nobody was ahead. */
	ahead?: Promise<unknown>;
	/** Whether everyone ahead has left by now. */
	isNext: boolean;
	/** Also for a turn that was never taken. Those behind it still wait for those ahead. */
	leave(): void;
}

/** Jobs that share a subject, such as one booking, run one at a time, in the order of their turns. */
export class Turns {
	private readonly lastBySubject = new Map<string, Promise<unknown>>();

	get isIdle(): boolean {
		return this.lastBySubject.size === 0;
	}

	reserve(subjects: string[]): Turn {
		const earlier = subjects.flatMap((subject) => this.lastBySubject.get(subject) ?? []);
		const ahead = earlier.length > 0 ? Promise.all(earlier) : undefined;
		let leave = (): void => {};
		const left = new Promise<void>((resolve) => (leave = resolve));
		const over = Promise.all([ahead, left]).then(() => {
			for (const subject of subjects) {
				if (this.lastBySubject.get(subject) === over) this.lastBySubject.delete(subject);
			}
		});
		for (const subject of subjects) this.lastBySubject.set(subject, over);
		const turn = { ahead, isNext: !ahead, leave };
		void ahead?.then(() => (turn.isNext = true));
		return turn;
	}
}
