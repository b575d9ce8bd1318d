import {
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IPollFunctions,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { outputOf } from './events/event';
import { beginWatching, latestEvent, pollNewEvents } from './events/poll';
import { takeTurn } from './events/pollTurn';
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
		const input = await withBold(this, async () => readInput(this, pollingFields));
		const events =
			this.getMode() === 'manual'
				? await withBold(this, async (bold) => await latestEvent(bold, input))
				: await takeTurn(this, {
						poll: async (bold, state) => await pollNewEvents(bold, state, input),
						begin: (state) => beginWatching(state, input),
					});
		const items = events.map((event) => ({ json: outputOf(event, input.simplify) }));
		return items.length > 0 ? [items] : null;
	}
}
