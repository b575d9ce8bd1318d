import {
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IPollFunctions,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { outputOf } from './events/event';
import { latestEvent, pollNewEvents } from './events/poll';
import { loadOptions } from './pickers';
import { authentication, credentials } from './resources/authentication';
import { plainFormOf } from './resources/shared/form';
import { readInput } from './resources/shared/readInput';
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
		description: 'Asks Bold for new events at your doors, for an n8n without a public address',
		defaults: { name: 'Bold Polling Trigger' },
		polling: true,
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials,
		properties: [authentication, ...plainFormOf(pollingFields)],
	};

	methods = { loadOptions };

	async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
		return await withBold(this, async (bold) => {
			const input = readInput(this, pollingFields);
			const events =
				this.getMode() === 'manual'
					? await latestEvent(bold, input)
					: await pollNewEvents(bold, this.getWorkflowStaticData('node'), input);
			const items = events.map((event) => ({ json: outputOf(event, input.simplify) }));
			return items.length > 0 ? [items] : null;
		});
	}
}
