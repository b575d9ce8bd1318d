import { fixedWindow, slidingWindow } from '../../test/sandbox/rateLimit';
import { Bench, type Contender, type Memory, type Result } from './bench';
import { judge, median } from './judge';

const THOUSAND = { users: 1000, latencyMs: 20 };
const TEN_THOUSAND = { users: 10_000, latencyMs: 20 };
const ALLOWED_PER_SECOND = 25;
const ROUNDS = 5;

function show(contender: Contender, { seconds, created, refused }: Result): void {
	console.log(`  ${contender}: ${created} created in ${seconds.toFixed(2)} s, ${refused} refused`);
}

async function limited(bench: Bench): Promise<void> {
	for (const limit of [slidingWindow, fixedWindow]) {
		console.log(
			`1,000 users, ${ALLOWED_PER_SECOND} a second allowed (${limit.name}), 100 ms latency`,
		);
		const work = { users: 1000, latencyMs: 100, rateLimit: () => limit(ALLOWED_PER_SECOND) };
		show('HTTP Request', await bench.run('HTTP Request', work));
		const bold = await bench.run('Bold', work);
		show('Bold', bold);
		judge('created', bold.created, 'at least', work.users);
		judge('time ÷ floor', bold.seconds / (work.users / ALLOWED_PER_SECOND), 'at most', 1.25);
		judge('refused', bold.refused, 'at most', 150);
	}
}

async function unlimited(bench: Bench, latencyMs: number, target: number): Promise<void> {
	console.log(`1,000 users, no limit, ${latencyMs} ms latency (median of ${ROUNDS}, in turns)`);
	const [ours, theirs]: Result[][] = [[], []];
	for (let round = 0; round < ROUNDS; round++) {
		theirs.push(await bench.run('HTTP Request', { ...THOUSAND, latencyMs }));
		ours.push(await bench.run('Bold', { ...THOUSAND, latencyMs }));
	}
	show('HTTP Request', median(theirs));
	show('Bold', median(ours));
	judge('created', Math.min(...ours.map(({ created }) => created)), 'at least', THOUSAND.users);
	judge('time ÷ HTTP Request', median(ours).seconds / median(theirs).seconds, 'at most', target);
}

type Large = Memory & { small: Result; big: Result };

/** Needs an n8n of its own, since a process has one peak. */
async function large(bench: Bench, contender: Contender): Promise<Large> {
	const warmUps: Result[] = [];
	while (warmUps.length < 3) warmUps.push(await bench.run(contender, THOUSAND));
	const before = await bench.memoryAtRest();
	const big = await bench.run(contender, TEN_THOUSAND);
	const after = await bench.memoryAtRest();
	show(contender, big);
	const grown = (after.heapMegabytes - before.heapMegabytes).toFixed(1);
	console.log(
		`    peak ${after.peakMegabytes.toFixed(0)} MB; heap afterwards changed by ${grown} MB`,
	);
	return { ...after, small: median(warmUps), big };
}

/** One request a row: User › Create Managed against the HTTP Request node. */
export async function users(): Promise<void> {
	await Bench.with(async (bench) => {
		await unlimited(bench, 20, 1.5);
		await unlimited(bench, 100, 1.7);
		await limited(bench);
	});

	console.log('10,000 users, no limit, 20 ms latency');
	const theirs = await Bench.with((bench) => large(bench, 'HTTP Request'));
	const ours = await Bench.with(async (bench) => ({
		...(await large(bench, 'Bold')),
		kept: await bench.liveObjects(),
		control: await bench.liveObjectsDuringARun(),
	}));
	judge('created', ours.big.created, 'at least', TEN_THOUSAND.users);
	judge(
		'time per item ÷ that at 1,000',
		ours.big.seconds / 10 / ours.small.seconds,
		'at most',
		1.2,
	);
	judge('peak memory ÷ HTTP Request', ours.peakMegabytes / theirs.peakMegabytes, 'at most', 1.25);
	judge('runs and clients kept', ours.kept, 'at most', 0);
	judge('the same count during a run, as a control', ours.control, 'at least', 1);
}
