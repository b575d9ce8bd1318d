import manifest from '../../package.json';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

describe('self-test', () => {
	test('passes, signs in, cleans up, and leaves no secret in its execution', async () => {
		const { api, sandbox, stage } = real;
		const { redirectUri } = stage.app;
		const id = await stage.addExample('self-test');
		await api.edit(id, ({ nodes }) => (nodes.at(-1).parameters.options = { redirectUri }));

		const execution = await api.run(id, 'Start');

		expect(outputOf(execution, 'Report')).toMatchObject([
			{
				verdict: { onboarding: 'works' },
				passed: true,
				leftBehind: [],
				version: manifest.version,
			},
		]);
		expect(JSON.stringify(execution.runData)).not.toMatch(/[0-9a-f]{32}/);
		const { users, shares, userGroups } = sandbox.store;
		expect([users.size, shares.size, userGroups.size]).toEqual([0, 0, 0]);
	});
});
