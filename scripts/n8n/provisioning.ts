import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';

import { addGroup, addShare, doorsOf } from '../../test/sandbox/doors';
import { DOORS } from '../../test/sandbox/store';
import { readExample, type Stage } from './stage';

/** The provisioning example as a builder leaves it: with a group that has a door, and no preview. */
export class Provisioning {
	private constructor(
		private readonly stage: Stage,
		private readonly workflowId: string,
	) {}

	static async on(stage: Stage): Promise<Provisioning> {
		const { store } = stage.sandbox;
		addShare(store, { userGroup: { id: addGroup(store, 'Staff') } });
		const workflow = await readExample('provisioning');
		for (const { parameters } of workflow.nodes) if (parameters.dryRun) parameters.dryRun = false;
		return new Provisioning(stage, await stage.add(workflow));
	}

	/** Gives the workflow's message, and for whom the sandbox's front door opens now and did before. */
	async run(
		file: string | Buffer,
	): Promise<{ message?: string; gained: string[]; lost: string[] }> {
		const { api, filesFolder } = this.stage.n8n;
		await writeFile(join(filesFolder, 'people.csv'), file);
		const before = this.keyHolders();
		const { runData, error } = await api.run(this.workflowId, 'Every night');
		if (error) throw new Error(`The provisioning failed: ${error.message}`);
		const after = this.keyHolders();
		return {
			message: runData['Tell someone']?.[0].data?.main[0]?.[0].json.message?.toString(),
			gained: after.filter((person) => !before.includes(person)),
			lost: before.filter((person) => !after.includes(person)),
		};
	}

	private keyHolders(): string[] {
		const { store } = this.stage.sandbox;
		return [...store.users.values()]
			.filter(({ id }) => doorsOf(store, id).includes(DOORS.front))
			.map(({ emailAddress, phoneNumber }) => String(emailAddress ?? phoneNumber))
			.sort();
	}
}
