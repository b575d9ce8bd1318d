import { HookContext, WebhookContext } from 'n8n-core';
import { loader, nodeOf, setUp } from './host';

/** Drives the trigger through n8n-core's own contexts, in the order that n8n's server does. */
export function webhookTrigger(parameters = {}, environment = {}) {
	const saved = nodeOf(
		'boldTrigger',
		{ events: ['activated'], ...parameters },
		{ webhookId: 'hook-id' },
	);
	const { workflow, additionalData } = setUp([saved], environment);
	const node = workflow.getNode('Bold');
	const { type } = loader.getNode('boldTrigger');
	const hook = (method, mode, isTest) =>
		type.webhookMethods.default[method].call(
			new HookContext(workflow, node, additionalData, mode, 'activate', { isTest }),
		);
	const register = async (mode, isTest) =>
		(await hook('checkExists', mode, isTest)) || (await hook('create', mode, isTest));
	return {
		staticData: () => JSON.parse(JSON.stringify(workflow.staticData)),
		publish: () => register('trigger', false),
		unpublish: () => hook('delete', 'internal', false),
		startTest: () => register('manual', true),
		endTest: () => hook('delete', 'internal', true),
		async deliver(secret, body, mode = 'webhook') {
			const answer = { status: 200 };
			const httpResponse = { status: (status) => ({ json: () => (answer.status = status) }) };
			const httpRequest = { headers: { 'x-bold-secret': secret }, body };
			const context = new WebhookContext(
				workflow,
				node,
				{ ...additionalData, httpRequest, httpResponse },
				mode,
				{},
				[],
				null,
			);
			const { workflowData } = await type.webhook.call(context);
			return { ...answer, events: workflowData?.[0].map(({ json }) => json) };
		},
	};
}
