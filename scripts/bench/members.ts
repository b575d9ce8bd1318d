import type { INodeParameters } from 'n8n-workflow';
import { addGroup } from '../../test/sandbox/doors';
import { fixedWindow, slidingWindow } from '../../test/sandbox/rateLimit';
import { boldStep, peopleSteps, type Step } from '../n8n/workflow';
import { Bench, type Conditions, type Cost, type Measurement, type Result } from './bench';
import { judge, judgeGrowth, median } from './judge';

const PER_SECOND = 25;
const LIMITED: Conditions = { latencyMs: 100, rateLimit: () => slidingWindow(PER_SECOND) };
const ROUNDS = 5;

const range = (from: number, count: number): number[] =>
	Array.from({ length: count }, (_, index) => from + index);
const personOf = (number: number): string[] => [
	`member${number}@example.com`,
	`+3162${String(number).padStart(7, '0')}`,
];

function syncStep(groupId: number, parameters: INodeParameters = {}): Step {
	const userGroupId = { __rl: true as const, mode: 'id', value: groupId };
	return boldStep('Sync', {
		resource: 'userGroup',
		operation: 'sync',
		whoGetsAccess: 'everyone',
		userGroupId,
		dryRun: false,
		...parameters,
	});
}

function groupOf({ stage }: Bench, size: number): number {
	const { store } = stage.sandbox;
	for (const records of [store.users, store.contacts, store.userGroups]) records.clear();
	const people = range(0, size).map(personOf);
	return addGroup(
		store,
		'Staff',
		people.map(([emailAddress, phoneNumber]) => store.addUser({ emailAddress, phoneNumber })),
	);
}

async function syncFile(
	bench: Bench,
	groupId: number,
	people: number[],
	conditions: Conditions,
): Promise<Measurement> {
	const rows = [['Email', 'Phone'], ...people.map(personOf)];
	const steps = bench.fileSteps(
		'members.csv',
		rows.join('\n'),
		syncStep(groupId, { rowsFrom: 'file' }),
	);
	return await bench.measure(steps, conditions);
}

async function firstImport(
	bench: Bench,
	conditions: Conditions,
	count = 1000,
): Promise<Measurement> {
	return await bench.measure(
		[...peopleSteps(count, 'new'), syncStep(groupOf(bench, 0))],
		conditions,
		count + Math.ceil(count / 100) + 2,
	);
}

async function nightly(bench: Bench): Promise<void> {
	console.log(`Sync Members: 10,000 members, 10 leave and 10 join; ${PER_SECOND} a second, 100 ms`);
	const groupId = groupOf(bench, 10_000);
	const changed = await syncFile(bench, groupId, range(10, 10_000), LIMITED);
	console.log(`  ${changed.seconds.toFixed(2)} s`);
	judge('added and removed', changed.count('added') + changed.count('removed'), 'at least', 20);
	judge('requests', changed.requests, 'at most', 20);
	judge('time ÷ one request a row', changed.seconds / (10_000 / PER_SECOND), 'at most', 0.02);

	console.log('The same list unchanged');
	const same = await syncFile(bench, groupId, range(10, 10_000), LIMITED);
	judge('unchanged', same.count('unchanged'), 'at least', 10_000);
	judge('writes', same.writes, 'at most', 0);
	judge('requests', same.requests, 'at most', 3);
}

async function imports(bench: Bench): Promise<void> {
	for (const limit of [slidingWindow, fixedWindow]) {
		console.log(`A first import of 1,000; ${PER_SECOND} a second (${limit.name}), 100 ms`);
		const { seconds, requests, count } = await firstImport(bench, {
			...LIMITED,
			rateLimit: () => limit(PER_SECOND),
		});
		console.log(`  ${seconds.toFixed(2)} s, ${requests} requests`);
		judge('added', count('added'), 'at least', 1000);
		judge('time ÷ floor', seconds / (1000 / PER_SECOND), 'at most', 1.1);
	}

	console.log(`A first import of 750; ${PER_SECOND} a second with Retry-After: 1, 100 ms`);
	const paused = await firstImport(bench, { ...LIMITED, retryAfter: 1 }, 750);
	console.log(`  ${paused.seconds.toFixed(2)} s, ${paused.requests} requests`);
	judge('added', paused.count('added'), 'at least', 750);
	judge('time ÷ floor', paused.seconds / (750 / PER_SECOND), 'at most', 1.15);

	console.log(`A first import of 500 with names and IDs; ${PER_SECOND} a second, 100 ms`);
	const rows = range(0, 500).map((number) => [
		`M-${number}`,
		`Desk ${number}`,
		...personOf(number),
	]);
	const file = [['Member ID', 'Name', 'Email', 'Phone'], ...rows].join('\n');
	const steps = bench.fileSteps(
		'members.csv',
		file,
		syncStep(groupOf(bench, 0), { rowsFrom: 'file' }),
	);
	// Bold takes a managed user's name and ID only in a PUT, which must repeat what a read has shown.
	const stored = await bench.measure(steps, LIMITED, rows.length * 3);
	console.log(`  ${stored.seconds.toFixed(2)} s, ${stored.requests} requests`);
	judge('added', stored.count('added'), 'at least', rows.length);
	judge('time ÷ floor', stored.seconds / ((rows.length * 3) / PER_SECOND), 'at most', 1.1);
}

async function besideHttpRequest(bench: Bench, latencyMs: number, target: number): Promise<void> {
	console.log(`A first import of 1,000; no limit, ${latencyMs} ms (median of ${ROUNDS}, in turns)`);
	const [ours, theirs]: [Measurement[], Result[]] = [[], []];
	for (let round = 0; round < ROUNDS; round++) {
		theirs.push(await bench.run('HTTP Request', { users: 1000, latencyMs }));
		ours.push(await firstImport(bench, { latencyMs }));
	}
	console.log(
		`  ${median(ours).seconds.toFixed(2)} s; HTTP Request ${median(theirs).seconds.toFixed(2)} s`,
	);
	judge('added', Math.min(...ours.map(({ count }) => count('added'))), 'at least', 1000);
	judge('time ÷ HTTP Request', median(ours).seconds / median(theirs).seconds, 'at most', target);
}

async function costPerRow(bench: Bench, size: number): Promise<Cost> {
	const groupId = groupOf(bench, size);
	const cost = await bench.costPerItem(
		size,
		async () => await syncFile(bench, groupId, range(0, size), { latencyMs: 0 }),
	);
	judge('unchanged', cost.run.count('unchanged'), 'at least', size);
	return cost;
}

export async function members(): Promise<void> {
	await Bench.with(async (bench) => {
		await nightly(bench);
		await besideHttpRequest(bench, 20, 0.8);
		await besideHttpRequest(bench, 100, 1);
		await imports(bench);

		console.log('An unchanged list; no limit, no latency');
		judgeGrowth(await costPerRow(bench, 10_000), await costPerRow(bench, 100_000));
	});
}
