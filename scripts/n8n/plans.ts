import { addGroup, addShare, doorsOf } from '../../test/sandbox/doors';
import { DOORS } from '../../test/sandbox/store';
import type { Stage } from './stage';

/** The plans example as a builder leaves it: published, with a door for each plan and no preview. */
export class Plans {
	private constructor(
		private readonly stage: Stage,
		private readonly workflowId: string,
	) {}

	static async on(stage: Stage): Promise<Plans> {
		const { store } = stage.sandbox;
		for (const [plan, id] of Object.entries({ Flex: DOORS.london, Workshop: DOORS.storage }))
			addShare(store, { userGroup: { id: addGroup(store, plan) } }, { source: { device: { id } } });
		const workflow = await stage.example('plans');
		for (const { parameters } of workflow.nodes) if (parameters.dryRun) parameters.dryRun = false;
		const id = await stage.add(workflow);
		await stage.n8n.api.publish(id);
		return new Plans(stage, id);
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

	async post(member: object): ReturnType<Stage['post']> {
		return await this.stage.post('bold-plans', { status: 'active', ...member });
	}

	/** The names of the sandbox's doors that open for a user. */
	doorsOf(userId: unknown): string[] {
		const { store } = this.stage.sandbox;
		return doorsOf(store, Number(userId)).map((id) => String(store.devices.get(id)?.name));
	}
}
