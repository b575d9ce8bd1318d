import { PollContext, TriggersAndPollers } from 'n8n-core';
import { nodeOf, setUp } from './host';

/** A polling trigger as n8n holds it between two starts. */
export function pollingTrigger(parameters, environment) {
	const { workflow, additionalData } = setUp(
		[nodeOf('boldPollingTrigger', { events: ['activated'], simplify: false, ...parameters })],
		{ ...environment, staticData: structuredClone(environment?.staticData) },
	);
	const node = workflow.getNode('Bold');
	return {
		staticData: () => JSON.parse(JSON.stringify(workflow.staticData)),
		async poll(mode = 'trigger') {
			const context = new PollContext(workflow, node, additionalData, mode, 'activate');
			const output = await new TriggersAndPollers().runPollFunction(workflow, node, context);
			return output?.[0].map(({ json }) => json) ?? [];
		},
	};
}
