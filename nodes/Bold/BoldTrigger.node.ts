import {
	type IHookFunctions,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { readDelivery } from './events/delivery';
import { outputOf } from './events/event';
import { matches } from './events/filter';
import { type Slot, storedSecret, Subscription } from './events/subscription';
import { loadOptions } from './pickers';
import { authentication, credentials } from './resources/authentication';
import { plainFormOf } from './resources/shared/form';
import { readInput } from './resources/shared/readInput';
import { webhookFields } from './resources/trigger';
import { textOf } from './transport/failure';
import { EDITOR_MAX_WAIT_SECONDS, withBold } from './transport/host';

export class BoldTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Bold Trigger',
		name: 'boldTrigger',
		icon: { light: 'file:bold.svg', dark: 'file:bold.dark.svg' },
		group: ['trigger'],
		version: 1,
		subtitle: '={{$parameter["events"].join(", ")}}',
		// The nodes panel lists both nodes as one, under this text.
		description: 'Decide who opens your Bold Smart Locks, and react when a door is used',
		defaults: { name: 'Bold Trigger' },
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials,
		webhooks: [
			{ name: 'default', httpMethod: 'POST', responseMode: 'onReceived', path: 'webhook' },
		],
		properties: [authentication, ...plainFormOf(webhookFields)],
	};

	methods = { loadOptions };

	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return await withSubscription(this, async (subscription) => await subscription.isIntact());
			},
			async create(this: IHookFunctions): Promise<boolean> {
				await withSubscription(this, async (subscription) => await subscription.establish());
				return true;
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				try {
					await withSubscription(this, async (subscription) => await subscription.remove());
					return true;
				} catch (error) {
					// Throwing would stop n8n from taking down the workflow's other webhooks.
					this.logger.warn(`Bold Trigger could not remove its webhook. ${textOf(error)}`);
					return false;
				}
			},
		},
	};

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		const delivery = readDelivery(
			this.getHeaderData()['x-bold-secret'],
			storedSecret(this.getWorkflowStaticData('node'), slotOf(this)),
			this.getBodyData(),
		);
		if (!Array.isArray(delivery)) {
			this.getResponseObject().status(delivery.status).json({ message: delivery.message });
			return { noWebhookResponse: true };
		}
		const input = readInput(this, webhookFields);
		const items = delivery
			.filter((event) => matches(event, input))
			.map((event) => ({ json: outputOf(event, input.simplify) }));
		return items.length > 0
			? { workflowData: [items] }
			: { webhookResponse: { message: 'No event matched' } };
	}
}

function slotOf(context: IHookFunctions | IWebhookFunctions): Slot {
	return context.getMode() === 'manual' ? 'test' : 'production';
}

async function withSubscription<T>(
	context: IHookFunctions,
	work: (subscription: Subscription) => Promise<T>,
): Promise<T> {
	const staticData = context.getWorkflowStaticData('node');
	const target = {
		slot: slotOf(context),
		url: String(context.getNodeWebhookUrl('default')),
		workflowId: context.getWorkflow().id,
	};
	return await withBold(
		context,
		async (bold) =>
			await work(
				new Subscription(bold, staticData, { ...readInput(context, webhookFields), ...target }),
			),
		EDITOR_MAX_WAIT_SECONDS,
	);
}
