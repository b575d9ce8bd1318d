import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addGroup } from '../../test/sandbox/doors';
import { slidingWindow } from '../../test/sandbox/rateLimit';
import { boldStep, builtInStep } from '../n8n/workflow';
import { Bench, type Conditions, type Cost, type Measurement } from './bench';
import { judge, judgeGrowth } from './judge';

const PLANS = Array.from({ length: 10 }, (_, number) => `Plan ${number}`);

/** Fills ten groups with `size` people. Gives a Sync of a file in which the first few have the next plan. */
function populate(
	bench: Bench,
	size: number,
): (movers: number, conditions: Conditions) => Promise<Measurement> {
	const { n8n, sandbox } = bench.stage;
	const { store } = sandbox;
	for (const records of [store.users, store.contacts, store.userGroups]) records.clear();
	const emails = Array.from({ length: size }, (_, number) => `member${number}@example.com`);
	const userIds = emails.map((emailAddress) => store.addUser({ emailAddress }));
	const group = PLANS.map((plan, index) => {
		const members = userIds.filter((_, number) => number % PLANS.length === index);
		return {
			userGroupId: { __rl: true as const, mode: 'id', value: addGroup(store, plan, members) },
		};
	});
	const steps = [
		builtInStep('Start', 'manualTrigger', 1),
		builtInStep('File', 'readWriteFile', 1, { fileSelector: 'plans.csv' }),
		boldStep('Sync', {
			resource: 'userGroup',
			operation: 'syncMany',
			groups: { group },
			groupColumn: 'Plan',
			rowsFrom: 'file',
			dryRun: false,
		}),
	];
	return async (movers, conditions) => {
		const rows = emails.map(
			(email, number) =>
				`${email},${PLANS[(number + Number(number < movers)) % PLANS.length]},Active`,
		);
		writeFileSync(join(n8n.filesFolder, 'plans.csv'), ['Email,Plan,Status', ...rows].join('\n'));
		return await bench.measure(steps, conditions);
	};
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
	});
}
