export const FIRST_WIDTH = 10;
const WIDEST = 100;
/** A limit of a few dozen a second shows within this many answers, also when they fall in two of its seconds. */
const ANSWERS_BEFORE_WIDENING = 60;
/** An answer that takes this many times as long as the fastest of its kind shows a queue. */
const SLOWER = 1.5;

/**
 * How many requests a run may have under way, unless the builder has `fixed` that. Each answer that
 * is as fast as ever adds one, and each slower one takes one away. Any trouble ends the widening.
 */
export class Width {
	readonly first: number;
	now: number;
	private isFixed: boolean;
	private answers = 0;
	private readonly fastestMs = new Map<string, number>();

	constructor(fixed?: number) {
		this.now = this.first = fixed ?? FIRST_WIDTH;
		this.isFixed = fixed !== undefined;
	}

	answered(kind: string, ms: number): void {
		const fastest = Math.min(ms, this.fastestMs.get(kind) ?? ms);
		this.fastestMs.set(kind, fastest);
		if (this.isFixed || ++this.answers <= ANSWERS_BEFORE_WIDENING) return;
		this.now = Math.min(WIDEST, Math.max(this.first, this.now + (ms > fastest * SLOWER ? -1 : 1)));
	}

	/** For a refusal as too many, a server error or a time-out. */
	narrow(): void {
		this.now = this.first;
		this.isFixed = true;
	}
}
