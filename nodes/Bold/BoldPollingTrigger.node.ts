import {
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IPollFunctions,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { runPoll } from './events/runPoll';
import { createPoller, readSample } from './events/watch';
import { plainFormOf } from './form/layout';
import { loadOptions } from './form/pickers';
import { readInput } from './form/readInput';
import { authentication, credentials } from './resources/authentication';
import { pollingFields } from './resources/trigger';
import { withBold } from './transport/host';

export class BoldPollingTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Bold Polling Trigger',
		name: 'boldPollingTrigger',
		icon: { light: 'file:bold.svg', dark: 'file:bold.dark.svg' },
		group: ['trigger'],
		version: 1,
		subtitle: '={{$parameter["events"].join(", ")}}',
		description:
			'Asks Bold about low batteries, offline locks and door events. Needs no public address.',
		defaults: { name: 'Bold Polling Trigger' },
		polling: true,
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials,
		properties: [authentication, ...plainFormOf(pollingFields)],
	};

	methods = { loadOptions };

	async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
		const input = await withBold(this, async () => readInput(this, pollingFields));
		const found =
			this.getMode() === 'manual'
				? await withBold(this, async (bold) => await readSample(bold, input))
				: await runPoll(this, createPoller(input));
		return found.length > 0 ? [found.map((json) => ({ json }))] : null;
	}
}
