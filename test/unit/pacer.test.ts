import { Lane } from '../../nodes/Bold/transport/lane';
import { Pacer } from '../../nodes/Bold/transport/pacer';
import { byTheMinute, fixedWindow, slidingWindow } from '../sandbox/rateLimit';

beforeEach(() => jest.useFakeTimers({ now: 1_800_000_000_000 }));
afterEach(() => jest.useRealTimers());

/** Ten senders on a simulated clock. Gives the second in which each request was accepted. */
async function simulate(count, isAllowed, { retryAfterMs = 0, beside = async () => {} } = {}) {
	const pacer = new Pacer();
	const lane = new Lane(90);
	const start = Date.now();
	const outcome = { seconds: [], refused: 0 };
	let left = count;
	const sender = async () => {
		while (left-- > 0) {
			for (let accepted = false; !accepted;) {
				const sentAt = await pacer.slot(lane, () => undefined);
				accepted = isAllowed((Date.now() - start) / 1000);
				await new Promise((resolve) => setTimeout(resolve, 100));
				if (accepted) pacer.accepted(lane, sentAt);
				else pacer.refused(lane, sentAt, retryAfterMs);
				outcome.refused += accepted ? 0 : 1;
			}
			outcome.seconds.push(Math.floor((Date.now() - start) / 1000));
		}
	};
	await Promise.all([
		...Array.from({ length: 10 }, sender),
		beside(pacer),
		jest.runAllTimersAsync(),
	]);
	return outcome;
}

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Sends one request, and says whether it was accepted. */
async function sendOne(pacer, lane, limit) {
	const sentAt = await pacer.slot(lane, () => undefined);
	const isAccepted = limit();
	await sleep(100);
	if (isAccepted) pacer.accepted(lane, sentAt);
	else pacer.refused(lane, sentAt, 0);
	return isAccepted;
}

test.each([slidingWindow, fixedWindow])(
	'loses little time to a Retry-After of a second, under %p',
	async (limit) => {
		const began = Date.now();
		await simulate(750, limit(25), { retryAfterMs: 1000 });
		expect((Date.now() - began) / 30_000).toBeLessThanOrEqual(1.15);
	},
);

test('an import that began as a short run does not give way to itself', async () => {
	const [limit, sentAt] = [slidingWindow(25), []];
	await simulate(200, (second) => sentAt.push(second) && limit(), { retryAfterMs: 1000 });
	const pauses = sentAt.filter((second, index) => second - sentAt[index - 1] > 0.3);
	expect(pauses).toHaveLength(1);
});

test.each([slidingWindow, fixedWindow])(
	'no activation is refused beside an import, under %p',
	async (limitOf) => {
		const [limit, answers] = [limitOf(25), []];
		const beside = async (pacer) => {
			for (let press = 0; press < 40; press++) {
				await sleep(500 + ((press * 137) % 900));
				answers.push(await sendOne(pacer, new Lane(90, true), limit));
			}
		};
		await simulate(1500, limit, { beside });
		expect(answers).toEqual(Array(40).fill(true));
	},
);

test.each([3, 11, 17, 29, 41, 53, 58])(
	'a short run that comes in second %i of a spent minute ends early in the next',
	async (second) => {
		const [limit, began] = [byTheMinute(100), Date.now()];
		let endedAt;
		const beside = async (pacer) => {
			await sleep(second * 1010);
			const lane = new Lane(90);
			for (let accepted = 0; accepted < 12;) accepted += Number(await sendOne(pacer, lane, limit));
			endedAt = Date.now();
		};
		await simulate(250, limit, { beside });
		expect(endedAt - began).toBeLessThan(65_000);
	},
);

describe.each([slidingWindow, fixedWindow])('%p', (limit) => {
	test.each([2, 10, 25, 60])(
		'finds a limit of %i a second, with few refusals',
		async (perSecond) => {
			const count = perSecond * 40;
			const { seconds, refused } = await simulate(count, limit(perSecond));
			expect(count / (seconds.at(-1) + 1)).toBeGreaterThanOrEqual(
				perSecond * (perSecond > 2 ? 0.85 : 0.7),
			);
			expect(refused).toBeLessThan(60 + count * 0.05);
		},
	);
});

test('speeds up again when the limit lifts', async () => {
	const limit = slidingWindow(5);
	const { seconds } = await simulate(3000, (second) => second > 10 || limit());
	expect(seconds.filter((second) => second === 30).length).toBeGreaterThan(90);
});

test('waits out a limit that is counted by the minute', async () => {
	let used = 0;
	const { seconds, refused } = await simulate(200, (second) => second >= 60 || ++used <= 100);
	expect(seconds).toHaveLength(200);
	expect(refused).toBeLessThan(40);
});

test('runs take turns, and an activation goes before them all', async () => {
	const pacer = new Pacer();
	const lanes = { list: new Lane(90), webhook: new Lane(90), door: new Lane(90, true) };
	pacer.refused(lanes.list, await pacer.slot(lanes.list, () => undefined), 0);
	const sent = [];
	const asked = ['list', 'list', 'list', 'list', 'webhook', 'webhook', 'door'].map((name) =>
		pacer.slot(lanes[name], () => undefined).then(() => sent.push(name)),
	);
	await Promise.all([...asked, jest.runAllTimersAsync()]);
	expect(sent).toEqual(['door', 'list', 'webhook', 'list', 'webhook', 'list', 'list']);
});

test('a short run goes before a long one, which still gets every fourth slot', async () => {
	const pacer = new Pacer();
	const [long, short] = [1000, 1].map((sent) => Object.assign(new Lane(90), { sent }));
	pacer.refused(long, await pacer.slot(long, () => undefined), 0);
	const sent = [];
	const asked = [...Array(8).fill(long), ...Array(8).fill(short)].map((lane) =>
		pacer.slot(lane, () => undefined).then(() => sent.push(lane === long ? 'L' : 's')),
	);
	await Promise.all([...asked, jest.runAllTimersAsync()]);
	expect(sent.join('')).toBe('sssLsssLssLLLLLL');
});

test('nobody gives up in a queue that moves, however long it is', async () => {
	const [pacer, limit, start] = [new Pacer(), slidingWindow(25), Date.now()];
	const call = async (lane) => {
		for (let accepted = false; !accepted;) {
			const sentAt = await pacer.slot(lane, () => undefined);
			accepted = limit();
			await new Promise((resolve) => setTimeout(resolve, 100));
			if (accepted) pacer.accepted(lane, sentAt);
			else pacer.refused(lane, sentAt, 0);
		}
	};
	const calls = Array.from({ length: 1000 }, () => call(new Lane(5)));
	await Promise.all([...calls, jest.runAllTimersAsync()]);
	expect(Date.now() - start).toBeGreaterThan(30_000);
});

test("a server's clock that is set back holds nothing up", async () => {
	const [pacer, lane] = [new Pacer(), new Lane(90)];
	const slot = async () =>
		(await Promise.all([pacer.slot(lane, () => undefined), jest.runAllTimersAsync()]))[0];
	pacer.refused(lane, await slot(), 0);
	pacer.accepted(lane, await slot());
	jest.setSystemTime(Date.now() - 3_600_000);
	const asked = Date.now();
	await slot();
	expect(Date.now() - asked).toBeLessThan(1000);
});
