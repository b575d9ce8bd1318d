/** What some work costs for each of `size` items. */
export interface Rates {
	size: number;
	seconds: number;
	megabytes: number;
}

/** Prints a figure beside its target. A miss fails the benchmark. */
export function judge(
	figure: string,
	value: number,
	relation: 'at most' | 'at least',
	target: number,
): void {
	const isMet = relation === 'at most' ? value <= target : value >= target;
	if (!isMet) process.exitCode = 1;
	console.log(
		`  ${isMet ? 'met   ' : 'MISSED'} ${figure}: ${+value.toPrecision(value < 1000 ? 3 : 6)} (${relation} ${target})`,
	);
}

export function median<T extends { seconds: number }>(results: T[]): T {
	return results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];
}

/** A long list may cost little more for each item than a short one. */
export function judgeGrowth(small: Rates, large: Rates): void {
	judge(`time for each ÷ that at ${small.size}`, large.seconds / small.seconds, 'at most', 1.2);
	judge(
		`memory for each ÷ that at ${small.size}`,
		large.megabytes / small.megabytes,
		'at most',
		1.2,
	);
}
