import { NODE_VERSIONS } from '../../nodes/Bold/version';
import { boldStep, builtInStep, chain } from '../../scripts/n8n/workflow';
import { addGroup, addShare, doorsOf } from '../sandbox/doors';
import { outputOf, useStage } from '../support/stage';

const real = useStage();
const byId = (value) => ({ __rl: true, mode: 'id', value });

test.each(NODE_VERSIONS)(
	'a list, an onboarding and a revocation of version %s run unchanged',
	async (typeVersion) => {
		const { api, sandbox, stage } = real;
		const { store } = sandbox;
		const [stays, left] = ['stays', 'left'].map((name) => `${name}-${typeVersion}@example.com`);
		const leaver = store.addUser({ emailAddress: left });
		const group = addGroup(store, `Staff ${typeVersion}`, [leaver]);
		addShare(store, { userGroup: { id: group } });
		const run = async (rows, ...steps) => {
			const workflow = chain('Saved', [
				builtInStep('Start', 'manualTrigger', 1),
				builtInStep('Rows', 'code', 2, { jsCode: `return ${JSON.stringify(rows)};` }),
				...steps.map((step) => ({ ...boldStep(step.operation, step), typeVersion })),
			]);
			return outputOf(await api.run(await stage.add(workflow), 'Start'), steps.at(-1).operation);
		};

		const [{ userId }] = await run(
			[
				{ Email: stays, Status: 'Active' },
				{ Email: left, Status: 'Terminated' },
			],
			{ resource: 'userGroup', operation: 'sync', userGroupId: byId(group), dryRun: false },
		);
		expect([userId, leaver].map((id) => doorsOf(store, id).length)).toEqual([1, 0]);

		const [{ code }] = await run(
			[{ email: stays }],
			{ resource: 'user', operation: 'createManaged', email: '={{ $json.email }}' },
			{ resource: 'authorization', operation: 'create', userId: byId('={{ $json.userId }}') },
		);
		expect((await sandbox.signInApp(stage.app, code)).id).toBe(userId);

		await run([{ userId }], { resource: 'user', operation: 'revokeAccess', userId: byId(userId) });
		expect(doorsOf(store, userId)).toEqual([]);
	},
);
