import { PollContext, TriggersAndPollers } from 'n8n-core';
import { nodeOf, setUp } from './host';

/** One registration of a polling trigger: as n8n holds it between two starts. */
export function pollingTrigger(
	parameters,
	{ activation = 'activate', budgetMs, ...environment } = {},
) {
	const { workflow, additionalData } = setUp(
		[nodeOf('boldPollingTrigger', { events: ['activated'], simplify: false, ...parameters })],
		{ ...environment, staticData: structuredClone(environment.staticData) },
	);
	const node = workflow.getNode('Bold');
	const [published, manual] = ['trigger', 'manual'].map(
		(mode) => new PollContext(workflow, node, additionalData, mode, activation),
	);
	if (budgetMs) published.getPollBudgetMs = () => budgetMs;
	return {
		staticData: () => JSON.parse(JSON.stringify(workflow.staticData)),
		async poll(mode = 'trigger') {
			const context = mode === 'manual' ? manual : published;
			const output = await new TriggersAndPollers().runPollFunction(workflow, node, context);
			return output?.[0].map(({ json }) => json) ?? [];
		},
	};
}
