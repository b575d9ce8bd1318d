import { Width } from './width';

/** Lets as many jobs run at a time as the width allows, in order of arrival. */
export class Gate {
	private running = 0;
	private readonly waiting = new Set<() => void>();

	constructor(private readonly width: Width) {}

	async admit<T>(job: () => Promise<T>): Promise<T> {
		if (this.running < this.width.now && this.waiting.size === 0) this.running++;
		else await new Promise<void>((resolve) => this.waiting.add(resolve));
		try {
			return await job();
		} finally {
			this.running--;
			for (const next of this.waiting) {
				if (this.running >= this.width.now) break;
				this.waiting.delete(next);
				this.running++;
				next();
			}
		}
	}
}

/** Works through a long list as many at a time as the width allows, without a promise for every entry. */
export async function inParallel<T>(
	entries: T[],
	width: Width,
	job: (entry: T) => Promise<unknown>,
): Promise<void> {
	let [next, running] = [0, 0];
	await new Promise<void>((resolve, reject) => {
		const fill = (): void => {
			for (; running < width.now && next < entries.length; running++)
				job(entries[next++]).then(() => {
					running--;
					fill();
				}, reject);
			if (running === 0) resolve();
		};
		fill();
	});
}
