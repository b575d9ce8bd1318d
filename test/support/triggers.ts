import { boldStep, chain } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';

/** n8n refuses one rule that fires more than once a minute, and takes twenty that each fire once. */
const EVERY_THREE_SECONDS = {
	item: Array.from({ length: 20 }, (_, index) => ({
		mode: 'custom',
		cronExpression: `${index * 3} * * * * *`,
	})),
};

export const opened = (firstName) => ({
	type: 'DeviceActivation',
	result: 'Success',
	user: { id: 4, firstName },
});

export const pollStep = (parameters = {}) =>
	boldStep(
		'Poll',
		{ events: ['activated'], pollTimes: EVERY_THREE_SECONDS, ...parameters },
		'boldPollingTrigger',
	);

export const hookStep = (webhookId, parameters = {}) => ({
	...boldStep('Hook', { events: ['activated'], ...parameters }, 'boldTrigger'),
	webhookId,
});

export async function publishTriggers({ stage, api }, steps) {
	const id = await stage.add({ ...chain('Triggers', steps), connections: {} });
	await api.publish(id);
	return id;
}

/** A field of all that a trigger has emitted, oldest first, once there are that many items. */
export async function emitted({ api }, id, node, count, field = 'userName') {
	return await waitFor(`${count} items from ${node}`, async () => {
		const done = (await api.executions(id)).filter(({ status }) => status === 'success');
		const executions = await Promise.all(done.reverse().map((one) => api.execution(one.id)));
		const items = executions.flatMap(({ runData }) => runData[node]?.[0].data.main[0] ?? []);
		return items.length >= count && items.map(({ json }) => json[field]);
	});
}

export async function morePolls({ sandbox }, count = 2, route = 'GET /v2/events') {
	const polls = () => sandbox.requests(route).filter(({ status }) => status === 200).length;
	const wanted = polls() + count;
	await waitFor(`${count} polls`, () => polls() >= wanted);
}
