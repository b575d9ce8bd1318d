import {
	type IHookFunctions,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { FORGED, readDelivery } from './events/delivery';
import { outputOf } from './events/event';
import { matches } from './events/filter';
import { isGenuine, type Signer } from './events/hookSecret';
import { type Slot, storedSecret, Subscription } from './events/subscription';
import { plainFormOf } from './form/layout';
import { loadOptions } from './form/pickers';
import { readInput } from './form/readInput';
import { authentication, credentials } from './resources/authentication';
import { webhookFields } from './resources/trigger';
import { EDITOR_MAX_WAIT_SECONDS, createHost, withBold } from './transport/host';

export class BoldTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Bold Trigger',
		name: 'boldTrigger',
		icon: { light: 'file:bold.svg', dark: 'file:bold.dark.svg' },
		group: ['trigger'],
		version: 1,
		subtitle: '={{$parameter["events"].join(", ")}}',
		// The nodes panel lists this trigger and the Bold node as one app, under this text. It lists
		// the polling trigger apart, so the text points there.
		description:
			"Decide who opens your Bold Smart Locks, and react when a door is used. For battery and offline alerts, or without a public address, see 'Bold Polling'.",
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
				await withSubscription(
					this,
					async (subscription) => await subscription.establish(await signerOf(this)),
				);
				return true;
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				// When this throws, n8n tries again, reports it, and still takes down its other webhooks.
				await withSubscription(this, async (subscription) => await subscription.remove());
				return true;
			},
		},
	};

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		const isFromBold = await isGenuine(
			this.getHeaderData()['x-bold-secret'],
			storedSecret(this.getWorkflowStaticData('node'), slotOf(this)),
			async () => await signerOf(this),
		);
		const delivery = isFromBold ? readDelivery(this.getBodyData()) : FORGED;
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

async function signerOf(context: IHookFunctions | IWebhookFunctions): Promise<Signer> {
	const { signingKey } = await createHost(context, {}).readCredential();
	const { id, webhookId } = context.getNode();
	return {
		key: signingKey,
		hook: [slotOf(context), context.getWorkflow().id, webhookId ?? id].join(),
	};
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
