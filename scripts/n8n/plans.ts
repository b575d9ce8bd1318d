import { addClub } from '../../test/sandbox/club';
import { doorsOf } from '../../test/sandbox/doors';
import type { Stage } from './stage';

/** The plans example as a builder leaves it: published, with a door for each plan and no preview. */
export class Plans {
	private constructor(
		private readonly stage: Stage,
		private readonly workflowId: string,
		private readonly path: string,
	) {}

	/** The groups are made here, unless the sandbox has them. `path` tells several copies apart. */
	static async on(
		stage: Stage,
		{ userKind = 'managed', path = 'bold-plans' } = {},
	): Promise<Plans> {
		const { store } = stage.sandbox;
		if (![...store.userGroups.values()].some(({ name }) => name === 'Flex')) addClub(store, 0);
		const workflow = await stage.example('plans');
		for (const node of workflow.nodes) {
			const { parameters } = node;
			if (parameters.dryRun) parameters.dryRun = false;
			if (parameters.userKind) parameters.userKind = userKind;
			if (node.webhookId) node.webhookId = parameters.path = path;
		}
		const id = await stage.add(workflow);
		await stage.n8n.api.publish(id);
		return new Plans(stage, id, path);
	}

	/** Gives the messages that the night would send to someone. */
	async runNightly(): Promise<string[]> {
		const { api } = this.stage.n8n;
		const { runData, error } = await api.run(this.workflowId, 'Every night');
		if (error) throw new Error(`The nightly run failed: ${error.message}`);
		return (runData['Tell someone'] ?? [])
			.flatMap(({ data }) => data?.main[0] ?? [])
			.map(({ json }) => String(json.message));
	}

	/** One night with Preview Only or Accept Matches on, which are then switched off again. */
	async runOnceWith(switches: { dryRun?: boolean; acceptMatches?: boolean }): Promise<string[]> {
		const set = async ({ dryRun = false, acceptMatches = false }): Promise<void> =>
			await this.stage.n8n.api.edit(this.workflowId, ({ nodes }) => {
				for (const { parameters } of nodes.filter(({ name }) => name === 'Sync the groups'))
					Object.assign(parameters, {
						dryRun,
						options: { ...Object(parameters.options), acceptMatches },
					});
			});
		await set(switches);
		return await this.runNightly().finally(async () => await set({}));
	}

	async post(member: object): ReturnType<Stage['post']> {
		return await this.stage.post(this.path, { status: 'active', ...member });
	}

	/** The names of the sandbox's doors that open for a user. */
	doorsOf(userId: unknown): string[] {
		const { store } = this.stage.sandbox;
		return doorsOf(store, Number(userId)).map((id) => String(store.devices.get(id)?.name));
	}
}
