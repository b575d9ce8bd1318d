/** Lets a limited number of jobs run at a time, in order of arrival. */
export class Gate {
	private running = 0;
	private readonly waiting = new Set<() => void>();
	private readonly lastBySubject = new Map<string, Promise<unknown>>();

	constructor(private readonly limit: number) {}

	async admit<T>(job: () => Promise<T>): Promise<T> {
		if (this.running < this.limit) this.running++;
		else await new Promise<void>((resolve) => this.waiting.add(resolve));
		try {
			return await job();
		} finally {
			this.handOver();
		}
	}

	/** Jobs that share a subject, such as one person listed twice, never overlap. */
	async inTurn<T>(subjects: string[], job: () => Promise<T>): Promise<T> {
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

	private handOver(): void {
		const [next] = this.waiting;
		if (!next) {
			this.running--;
			return;
		}
		this.waiting.delete(next);
		next();
	}
}
