import { now } from './waiting';

/** Requests a second after the first refusal, unless Bold has just accepted more than that. */
const FIRST_GUESS = 20;
const LOWEST_RATE = 0.5;
/** A refusal with a Retry-After costs a whole pause, so after one the rate is only this share of what Bold accepted. */
const MARGIN = 0.96;
/** After such a refusal, the rate also takes this many times as long to grow. */
const CAUTION = 30;

/**
 * Estimates how fast Bold takes requests, since it publishes no limit. There is no spacing until Bold
 * refuses. The rate then drops to what it accepted in the last second, and grows, slowly at first.
 */
export class Rate {
	private perSecond = Infinity;
	private slowedAt = 0;
	/** How many times slower the rate grows, because each refusal costs a pause. */
	private caution = 1;
	/** When each of the latest accepted requests was sent. */
	private readonly sentAt: number[] = [];

	get gapMs(): number {
		const seconds = Math.max(0, now() - this.slowedAt) / 1000 / this.caution;
		return 1000 / (this.perSecond * (1 + 0.01 * seconds ** 3));
	}

	accepted(sentAt: number): void {
		this.sentAt.push(sentAt);
		while (this.sentAt[0] <= sentAt - 1000) this.sentAt.shift();
	}

	refused(sentAt: number, pauseMs: number): void {
		// A request that left before the last slowdown says nothing about the new rate.
		if (sentAt <= this.slowedAt) return;
		// Refusals with no acceptance between them are one event, and lower the rate once.
		if (this.slowedAt === 0 || this.sentAt.some((time) => time > this.slowedAt)) {
			const tried = 1000 / this.gapMs;
			const lastSecond = this.sentAt.filter((time) => time > sentAt - 1000).length;
			const floor = Math.max(LOWEST_RATE, Math.min(FIRST_GUESS, tried / 2));
			this.perSecond = Math.max(
				floor,
				Math.min(lastSecond * (pauseMs > 0 ? MARGIN : 1), tried * 0.95),
			);
			this.caution = pauseMs > 0 ? CAUTION : 1;
		}
		this.slowedAt = now();
	}
}
