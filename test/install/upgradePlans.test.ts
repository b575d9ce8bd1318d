import { projectRoot, run } from '../../scripts/shell';
import { addGroup } from '../sandbox/doors';
import { outputOf } from '../support/stage';
import { useRelease } from './release';

const RELEASE = 'c1081f0';
const real = useRelease(RELEASE);

test('the published plans of version 1.3 carry on, and its members keep their users in the new example', async () => {
	const { api, n8n, sandbox, stage } = real;
	const { store } = sandbox;
	const saved = JSON.parse(
		await run('git', ['show', `${RELEASE}:examples/plans.json`], { cwd: projectRoot }),
	);
	for (const { parameters } of saved.nodes) {
		if (parameters.dryRun) parameters.dryRun = false;
		if (parameters.path) parameters.path = 'saved-plans';
		if (parameters.groups) parameters.groups.group[0].values = 'Flex, Day pass';
	}
	for (const node of saved.nodes) if (node.webhookId) node.webhookId = 'saved-plans';
	const flex = store.userGroups.get(addGroup(store, 'Flex'));
	addGroup(store, 'Workshop');
	const id = await stage.add(saved);
	await api.publish(id);
	const runAll = async () => {
		const night = outputOf(
			await api.execution(await api.startManually(id, 'Every night')),
			'Sync the groups',
		);
		const { body } = await stage.post('saved-plans', {
			email: 'reception@example.com',
			plan: 'Day pass',
		});
		return [night.map(({ userId }) => userId), body.userId, [...flex.members]];
	};
	const before = await runAll();
	const [, userId] = before;

	await n8n.pause();
	await real.upgrade();
	await n8n.resume();

	expect(await runAll()).toEqual(before);
	expect(sandbox.requests('PUT /v2/users/#')).toEqual([]);
	await api.publish(await stage.addExample('plans'));
	const member = { id: 'M-1', email: 'reception@example.com', plan: 'Flex', status: 'active' };
	expect((await stage.post('bold-plans', member)).body.userId).toBe(userId);
	await stage.post('bold-plans', { id: 'M-1', status: 'cancelled' });
	expect([before[2].includes(userId), flex.members.has(userId)]).toEqual([true, false]);
});
