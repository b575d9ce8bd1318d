/** Lets a limited number of jobs run at a time, in order of arrival. */
export class Gate {
	private running = 0;
	private readonly waiting = new Set<() => void>();
	private readonly lastBySubject = new Map<string, Promise<unknown>>();

	constructor(private readonly limit: number) {}

	/** Jobs that share a subject, such as one person listed twice, never overlap. */
	async run<T>(subjects: string[], job: () => Promise<T>): Promise<T> {
		if (this.running < this.limit) this.running++;
		else await new Promise<void>((resolve) => this.waiting.add(resolve));

		const earlier = subjects.map((subject) => this.lastBySubject.get(subject));
		const result = Promise.allSettled(earlier).then(job);
		for (const subject of subjects) this.lastBySubject.set(subject, result);
		try {
			return await result;
		} finally {
			for (const subject of subjects) {
				if (this.lastBySubject.get(subject) === result) this.lastBySubject.delete(subject);
			}
			this.handOver();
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
