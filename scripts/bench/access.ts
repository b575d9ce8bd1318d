import type { INodeParameters } from 'n8n-workflow';
import { addGroup, addShare } from '../../test/sandbox/doors';
import { DOORS } from '../../test/sandbox/store';
import { boldStep, builtInStep, peopleSteps, type Step, LATER_YEAR } from '../n8n/workflow';
import { Bench, type Cost } from './bench';
import { judge, judgeGrowth } from './judge';

const CONDITIONS = { latencyMs: 100 };
const GROUPS = 50;

const accessStep = (parameters: INodeParameters): Step =>
	boldStep('Access', { resource: 'access', ...parameters });

/** Each group has all three doors, and there is a share for every tenth person. */
function organize({ stage }: Bench, size: number): void {
	const { store } = stage.sandbox;
	for (const records of [
		store.users,
		store.contacts,
		store.userGroups,
		store.deviceGroups,
		store.shares,
	])
		records.clear();
	const users = Array.from({ length: size }, (_, n) =>
		store.addUser({ firstName: 'Member', lastName: `${n}`, emailAddress: `p${n}@example.com` }),
	);
	const building = store.add(store.deviceGroups, {
		name: 'Building',
		members: new Set(Object.values(DOORS)),
	});
	for (let group = 0; group < GROUPS; group++) {
		const id = addGroup(
			store,
			`Team ${group}`,
			users.filter((_, n) => n % GROUPS === group),
		);
		addShare(store, { userGroup: { id } }, { source: { deviceGroup: { id: building } } });
	}
	for (const id of users.slice(0, size / 10 - GROUPS))
		addShare(store, { user: { id } }, { endDate: `${LATER_YEAR}-07-08`, endTime: '11:00:00' });
}

async function reportAt(bench: Bench, size: number): Promise<Cost> {
	organize(bench, size);
	const steps = [
		builtInStep('Start', 'manualTrigger', 1),
		accessStep({ operation: 'getAll', returnAll: true }),
	];
	const cost = await bench.costPerItem(size, async () => await bench.measure(steps, CONDITIONS));
	judge('items', cost.run.items, 'at least', size * 3);
	return cost;
}

export async function access(): Promise<void> {
	await Bench.with(async (bench) => {
		console.log(`Access › Get Many: people in ${GROUPS} groups, with 3 doors each; 100 ms`);
		const [small, large] = [await reportAt(bench, 1000), await reportAt(bench, 10_000)];
		judge('requests', large.run.requests, 'at most', 150);
		judge('seconds', large.run.seconds, 'at most', 5);
		judgeGrowth(small, large);

		console.log('100 Checks among those 10,000');
		const check = accessStep({
			operation: 'check',
			userId: { __rl: true, mode: 'contact', value: '={{ $json.email }}' },
			deviceId: { __rl: true, mode: 'name', value: 'Front door' },
		});
		const { items, requests, seconds } = await bench.measure(
			[...peopleSteps(100, 'p'), check],
			CONDITIONS,
		);
		console.log(`  ${requests} requests in ${seconds.toFixed(2)} s`);
		const pages = new Set(
			bench.stage.sandbox.log.map(({ path, query }) => JSON.stringify([path, query])),
		);
		judge('answers', items, 'at least', 100);
		judge('pages read twice', requests - pages.size, 'at most', 0);
	});
}
