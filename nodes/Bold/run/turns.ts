/** Jobs that share a subject, such as one person listed twice, never overlap. */
export class Turns {
	private readonly lastBySubject = new Map<string, Promise<unknown>>();

	async take<T>(subjects: string[], job: () => Promise<T>): Promise<T> {
		const earlier = subjects.map((subject) => this.lastBySubject.get(subject));
		const result = Promise.allSettled(earlier).then(job);
		for (const subject of subjects) this.lastBySubject.set(subject, result);
		try {
			return await result;
		} finally {
			for (const subject of subjects) {
				if (this.lastBySubject.get(subject) === result) this.lastBySubject.delete(subject);
			}
		}
	}
}

/** For jobs that must not overlap in any two executions of this process. */
export const processTurns = new Turns();
