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
