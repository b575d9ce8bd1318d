import { boldStep, builtInStep, chain, LATER_YEAR } from '../../scripts/n8n/workflow';
import { addGroup } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { outputOf } from '../support/stage';
import { useRelease } from './release';

const real = useRelease('ffcd098');

const ROWS = [
	{ name: 'Front Desk', email: 'desk@example.com', phone: '+31612345678', active: true },
	{ name: 'Night Desk', email: 'night@example.com', active: false },
];

test('bookings and a synced group need no write after an upgrade, and keep their links', async () => {
	const { api, n8n, sandbox, stage } = real;
	Object.assign(sandbox.store.readings, { shareWebKey: 'left out', shareExternalId: 'left out' });
	const byId = (value) => ({ __rl: true, mode: 'id', value });
	const stay = {
		resource: 'booking',
		reference: '={{ $json.email }}',
		deviceId: byId(DOORS.front),
		start: `${LATER_YEAR}-07-01`,
		end: `${LATER_YEAR}-07-08`,
	};
	const jobs = {
		Members: {
			resource: 'userGroup',
			operation: 'sync',
			userGroupId: byId(addGroup(sandbox.store, 'Staff')),
			dryRun: false,
			options: { updateDetails: true },
		},
		Invitations: {
			...stay,
			operation: 'sync',
			list: 'Loft',
			dryRun: false,
			additionalFields: { guestName: '={{ $json.name }}' },
		},
		'Web keys': { ...stay, operation: 'upsert', key: 'webKey' },
	};
	const rows = builtInStep('Rows', 'code', 2, { jsCode: `return ${JSON.stringify(ROWS)};` });
	const ids = {};
	for (const [name, parameters] of Object.entries(jobs)) {
		const job = { ...boldStep(name, parameters), typeVersion: 1 };
		ids[name] = await stage.add(chain(name, [builtInStep('Start', 'manualTrigger', 1), rows, job]));
	}
	async function runAll() {
		const items = [];
		for (const [name, id] of Object.entries(ids))
			items.push(...outputOf(await api.execution(await api.startManually(id, 'Start')), name));
		return items;
	}
	const before = await runAll();
	expect(before.map(({ outcome, sent }) => [outcome, sent])).toEqual(
		['added', 'added', 'created', 'created', 'created', 'created'].map((outcome) => [
			outcome,
			undefined,
		]),
	);

	await n8n.pause();
	await real.upgrade();
	await n8n.resume();
	sandbox.log.length = 0;
	const after = await runAll();

	expect(after).toMatchObject(before.map(({ userId }) => ({ outcome: 'unchanged', userId })));
	expect(after.slice(2, 4)).toMatchObject(
		before.slice(2, 4).map(({ url }) => ({ url, sent: false })),
	);
	expect(sandbox.log.filter(({ method }) => method !== 'GET')).toEqual([]);
});
