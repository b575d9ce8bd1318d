import { addGroup } from '../../test/sandbox/doors';
import { slidingWindow } from '../../test/sandbox/rateLimit';
import { boldStep } from '../n8n/workflow';
import { Bench, type Conditions, type Cost, type Measurement } from './bench';
import { judge, judgeGrowth, median } from './judge';

/**
 * Fills the groups with `size` people, who each have `plansEach` plans. Gives a Sync of a file in
 * which the first few have other plans.
 */
function populate(
	bench: Bench,
	size: number,
	{ groupCount = 10, plansEach = 1 } = {},
): (movers: number, conditions: Conditions) => Promise<Measurement> {
	const { store } = bench.stage.sandbox;
	for (const records of [store.users, store.contacts, store.userGroups]) records.clear();
	const emails = Array.from({ length: size }, (_, number) => `member${number}@example.com`);
	const groupIds = Array.from({ length: groupCount }, (_, plan) => addGroup(store, `Plan ${plan}`));
	// Few people have the same plans, so the node can reuse little from one cell for the next.
	const plansOf = (number: number): number[] =>
		Array.from(
			{ length: plansEach },
			(_, place) => (number + place * Math.floor(number / groupCount + 1)) % groupCount,
		);
	for (const [number, emailAddress] of emails.entries()) {
		const userId = store.addUser({ emailAddress });
		for (const plan of plansOf(number)) store.userGroups.get(groupIds[plan])?.members.add(userId);
	}
	const sync = boldStep('Sync', {
		resource: 'userGroup',
		operation: 'syncMany',
		groups: {
			group: groupIds.map((value) => ({ userGroupId: { __rl: true as const, mode: 'id', value } })),
		},
		groupColumn: 'Plan',
		rowsFrom: 'file',
		dryRun: false,
	});
	return async (movers, conditions) => {
		const rows = emails.map((email, number) => {
			const plans = plansOf(number + Number(number < movers)).map((plan) => `Plan ${plan}`);
			return `${email},"${plans.join(', ')}",Active`;
		});
		const file = ['Email,Plan,Status', ...rows].join('\n');
		return await bench.measure(bench.fileSteps('plans.csv', file, sync), conditions);
	};
}

async function secondsWithGroups(bench: Bench, groupCount: number): Promise<number> {
	const sync = populate(bench, 50_000, { groupCount, plansEach: 3 });
	const runs = [];
	while (runs.length < 3) runs.push(await sync(0, { latencyMs: 0 }));
	const { seconds, requests, count } = median(runs);
	console.log(`  ${groupCount} groups: ${requests} requests, ${seconds.toFixed(2)} s`);
	judge('unchanged', count('unchanged'), 'at least', 50_000);
	return seconds;
}

async function costPerRow(bench: Bench, size: number): Promise<Cost> {
	const sync = populate(bench, size);
	const cost = await bench.costPerItem(size, async () => await sync(0, { latencyMs: 0 }));
	judge('unchanged', cost.run.count('unchanged'), 'at least', size);
	return cost;
}

export async function groups(): Promise<void> {
	await Bench.with(async (bench) => {
		console.log('Sync Many Groups: 10,000 people in 10 groups, 20 move; 25 a second, 100 ms');
		const sync = populate(bench, 10_000);
		const limited = { latencyMs: 100, rateLimit: () => slidingWindow(25) };
		const changed = await sync(20, limited);
		console.log(`  ${changed.seconds.toFixed(2)} s`);
		judge('moved', changed.count('moved'), 'at least', 20);
		judge('requests', changed.requests, 'at most', 45);

		console.log('The same list unchanged');
		const same = await sync(20, limited);
		console.log(`  ${same.requests} requests`);
		judge('unchanged', same.count('unchanged'), 'at least', 10_000);
		judge('writes', same.writes, 'at most', 0);

		console.log('An unchanged list for 10 groups; no limit, no latency');
		judgeGrowth(await costPerRow(bench, 10_000), await costPerRow(bench, 100_000));

		console.log('50,000 unchanged rows with three values in a cell; no limit, no latency');
		const few = await secondsWithGroups(bench, 30);
		judge(
			'time of 300 groups ÷ that of 30',
			(await secondsWithGroups(bench, 300)) / few,
			'at most',
			1.3,
		);
	});
}
