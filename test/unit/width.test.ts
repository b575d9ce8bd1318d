import { Width } from '../../nodes/Bold/transport/width';

/** The width after each round trip, at a Bold whose latency depends on its load. */
function rounds(width, latencyAt, count = 12) {
	return Array.from({ length: count }, () => {
		const load = width.now;
		for (let sent = 0; sent < load; sent++) width.answered('POST', latencyAt(load));
		return width.now;
	});
}

test('it doubles up to 100 while Bold answers as fast', () => {
	expect(rounds(new Width(), () => 100, 11)).toEqual([...Array(6).fill(10), 20, 40, 80, 100, 100]);
});

test('a Bold that serves ten at a time is not given a growing queue', () => {
	expect(Math.max(...rounds(new Width(), (load) => load * 10, 50))).toBeLessThanOrEqual(20);
});

test('trouble narrows it for the rest of the run', () => {
	const width = new Width();
	rounds(width, () => 100);
	width.narrow();
	expect(new Set(rounds(width, () => 100))).toEqual(new Set([10]));
});

test.each([3, 50])("the builder's %i is kept to", (fixed) => {
	const width = new Width(fixed);
	rounds(width, () => 100);
	width.narrow();
	expect(width.now).toBe(fixed);
});
