/** Says whether a request that arrives now is within the limit. */
export type RateLimit = () => boolean;

/** Never more than `perSecond` in any second. */
export function slidingWindow(perSecond: number): RateLimit {
	const times: number[] = [];
	return () => {
		const now = Date.now();
		while (times[0] <= now - 1000) times.shift();
		return times.length < perSecond && times.push(now) > 0;
	};
}

/** `count` in each minute, the first of which ends after `firstMs`. */
export function byTheMinute(count: number, firstMs = 60_000): RateLimit {
	const origin = Date.now() + firstMs;
	let [minute, used] = [-1, 0];
	return () => {
		const now = Math.floor((Date.now() - origin) / 60_000);
		if (now !== minute) [minute, used] = [now, 0];
		return ++used <= count;
	};
}

/** `perSecond` in each second of the clock. */
export function fixedWindow(perSecond: number): RateLimit {
	let [second, count] = [0, 0];
	return () => {
		const now = Math.floor(Date.now() / 1000);
		if (now !== second) [second, count] = [now, 0];
		return ++count <= perSecond;
	};
}
