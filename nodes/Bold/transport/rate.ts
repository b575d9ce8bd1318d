/** Requests a second after the first refusal, unless Bold has just accepted more than that. */
const FIRST_GUESS = 20;
const LOWEST_RATE = 0.5;
const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;

/**
 * Finds how fast Bold takes requests. Bold publishes no limit, so there is no spacing until it
 * refuses. The rate then drops to what Bold accepted in the last second, and creeps up, ever faster,
 * until the next refusal. While Bold accepts nothing, single probes go out at doubling intervals.
 */
export class Rate {
	/** Since when Bold has accepted nothing. */
	blockedSince: number | undefined;
	backoffMs = 0;
	private perSecond = Infinity;
	private since = 0;
	private lastSlowedAt = 0;
	private acceptedAt: number[] = [];

	get gapMs(): number {
		return 1000 / this.current();
	}

	accepted(sentAt: number): void {
		const now = Date.now();
		this.acceptedAt.push(now);
		while (this.acceptedAt[0] <= now - 1000) this.acceptedAt.shift();
		if (this.blockedSince === undefined || sentAt <= this.lastSlowedAt) return;
		this.blockedSince = undefined;
		this.backoffMs = 0;
		this.since = now;
	}

	refused(sentAt: number): void {
		// A request that left before the last slowdown says nothing about the new rate.
		if (sentAt <= this.lastSlowedAt) return;
		const now = (this.lastSlowedAt = Date.now());
		if (this.blockedSince !== undefined) {
			this.backoffMs = Math.min(MAX_BACKOFF_MS, this.backoffMs * 2 || FIRST_BACKOFF_MS);
			return;
		}
		const tried = this.current();
		const lastSecond = this.acceptedAt.filter((time) => time > now - 1000).length;
		const floor = Math.max(LOWEST_RATE, Math.min(FIRST_GUESS, tried / 2));
		this.perSecond = Math.max(floor, Math.min(lastSecond, tried * 0.95));
		this.blockedSince = now;
	}

	private current(): number {
		if (this.blockedSince !== undefined) return this.perSecond;
		// Each refusal costs a turn, and a slow run has few: there the clock of the creep runs slower.
		const speed = Math.min(1, Math.sqrt(this.perSecond / 16));
		const seconds = (Math.max(0, Date.now() - this.since) / 1000) * speed;
		return this.perSecond * (1 + 0.04 * seconds + 0.02 * seconds ** 3);
	}
}
