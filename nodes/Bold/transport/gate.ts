/** Lets a limited number of jobs run at a time, in order of arrival. */
export class Gate {
	private running = 0;
	private readonly waiting = new Set<() => void>();

	constructor(readonly limit: number) {}

	async admit<T>(job: () => Promise<T>): Promise<T> {
		if (this.running < this.limit) this.running++;
		else await new Promise<void>((resolve) => this.waiting.add(resolve));
		try {
			return await job();
		} finally {
			const [next] = this.waiting;
			if (this.waiting.delete(next)) next();
			else this.running--;
		}
	}
}

/** Works through a long list a few at a time, without a promise for every entry. */
export async function inParallel<T>(
	entries: T[],
	width: number,
	job: (entry: T) => Promise<unknown>,
): Promise<void> {
	const waiting = entries.values();
	const work = async (): Promise<void> => {
		for (const entry of waiting) await job(entry);
	};
	await Promise.all(Array.from({ length: width }, work));
}
