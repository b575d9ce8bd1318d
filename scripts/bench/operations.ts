import type { INodeParameters } from 'n8n-workflow';
import { addGroup, addShare } from '../../test/sandbox/doors';
import { DOORS, type Store } from '../../test/sandbox/store';
import { boldStep, builtInStep, LATER_YEAR } from '../n8n/workflow';
import { Bench } from './bench';
import { judge } from './judge';

const LATENCY_MS = 100;
const WIDEST = 100;

const byId = (value: number | string): INodeParameters => ({ __rl: true, mode: 'id', value });

/** Fills the sandbox with members of one group who each have a share, and one blocked user. It gives the operations, in an order in which each has work. */
function prepare(
	store: Store,
	size: number,
): { items: object[]; operations: Record<string, INodeParameters> } {
	for (const records of [store.users, store.contacts, store.userGroups, store.shares])
		records.clear();
	const items = Array.from({ length: size }, (_, number) => {
		const user = store.addUser({
			emailAddress: `m${number}@example.com`,
			externalId: `M-${number}`,
		});
		return {
			user,
			share: addShare(store, { user: { id: user } }),
			email: `new${number}@example.com`,
		};
	});
	const [flex, studio, staff] = [items.map(({ user }) => user), [], []].map((members, at) =>
		addGroup(store, `Plan ${at}`, members),
	);
	addGroup(store, 'Blocked (n8n)', [store.addUser({ externalId: 'blocked' })]);
	const groups = { group: [flex, studio].map((id) => ({ userGroupId: byId(id) })) };
	const [userId, shareId, email] = [
		byId('={{ $json.user }}'),
		byId('={{ $json.share }}'),
		'={{ $json.email }}',
	];
	const stay = {
		deviceId: byId(DOORS.storage),
		start: `${LATER_YEAR}-07-01`,
		end: `${LATER_YEAR}-07-08`,
	};
	return {
		items,
		operations: {
			'authorization create': { userId },
			'user update': { userId, updateFields: { remarks: 'New' } },
			'user setGroups': { userId, groups, value: 'Plan 1' },
			'user upsert': { externalId: email, email, groups, value: 'Plan 0' },
			'userGroup addUser': { userId, userGroupId: byId(staff) },
			'userGroup removeUser': { userId, userGroupId: byId(staff) },
			'share create': { userId, ...stay },
			'share revoke': { shareId },
			'user revokeAccess': { userId },
			'booking upsert': { reference: email, ...stay },
			'booking cancel': { reference: email },
			'booking sync': { reference: email, list: 'Bench', dryRun: false, ...stay },
		},
	};
}

/** Each operation that takes many items, against the least time that its requests allow at the widest. */
export async function operations(): Promise<void> {
	await Bench.with(async (bench) => {
		for (const size of [100, 1000]) {
			console.log(`${size} items; no limit, ${LATENCY_MS} ms`);
			const { items, operations: all } = prepare(bench.stage.sandbox.store, size);
			const jsCode = `return ${JSON.stringify(items)}.map((json) => ({ json }));`;
			for (const [name, parameters] of Object.entries(all)) {
				const [resource, operation] = name.split(' ');
				const steps = [
					builtInStep('Start', 'manualTrigger', 1),
					builtInStep('Items', 'code', 2, { jsCode }),
					boldStep('Bold', { resource, operation, ...parameters }),
				];
				const run = await bench.measure(steps, { latencyMs: LATENCY_MS }, size);
				const floor = (Math.ceil(run.requests / WIDEST) * LATENCY_MS) / 1000;
				console.log(
					`  ${name}: ${run.requests} requests in ${run.seconds.toFixed(1)} s, ${(run.seconds / floor).toFixed(1)}× the floor`,
				);
				if (size === 1000)
					judge('time ÷ that of 10 requests at a time', run.seconds / (floor * 10), 'at most', 1);
			}
		}
	});
}
