import { WorkflowExecute } from 'n8n-core';
import nock from 'nock';
import { AUTHORIZATION, BOLD } from './credentials';
import { nodeOf, setUp } from './host';

export const id = (value) => ({ __rl: true, mode: 'id', value });

export const contact = (value) => ({ __rl: true, mode: 'contact', value });
export const named = (value) => ({ __rl: true, mode: 'name', value });

export const CONTINUE = { onError: 'continueRegularOutput' };
export const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };

/** "user.create" and its parameters, as the parameters of a Bold node. */
export function parametersOf(name, parameters = {}) {
	const [resource, operation] = name.split('.');
	return { resource, operation, ...parameters };
}

/** Starts the nodes, in a row, in n8n's engine. The result can be cancelled. */
export function start(nodes, { items = [{}], file, ...environment } = {}) {
	const binary =
		file === undefined
			? undefined
			: { data: { mimeType: 'text/csv', data: Buffer.from(file).toString('base64') } };
	const input = { id: 'input', name: 'Input', type: 'input', typeVersion: 1, parameters: {} };
	const { workflow, additionalData } = setUp([input, ...nodes], environment);
	return new WorkflowExecute(additionalData, 'trigger').run({
		workflow,
		startNode: workflow.getNode('Input'),
		triggerToStartFrom: { data: { data: { main: [items.map((json) => ({ json, binary }))] } } },
	});
}

export function resultOf(execution) {
	const { runData, error, lastNodeExecuted } = execution.data.resultData;
	const [items = [], failed = []] = runData[lastNodeExecuted]?.[0].data?.main ?? [];
	const hints = runData[lastNodeExecuted]?.[0].hints?.map(({ message }) => message);
	return { execution, error, items, failed, hints, json: items.map(({ json }) => json) };
}

/** Runs one operation. `settings` are the node's: On Error, Retry On Fail and so on. */
export async function run(name, parameters, { settings, ...environment } = {}) {
	return resultOf(
		await start([nodeOf('bold', parametersOf(name, parameters), settings)], environment),
	);
}

/** Expects exactly this request at Bold: `route` is "POST /path?query". */
export function expectRequest(route, body?, authentication = 'accessToken') {
	const [method, address] = route.split(' ');
	const url = new URL(address, BOLD);
	const reqheaders = {
		accept: 'application/json',
		authorization: AUTHORIZATION[authentication],
		...(body && { 'content-type': 'application/json' }),
	};
	return nock(BOLD, { reqheaders })
		.intercept(url.pathname, method, body ?? ((sent) => !sent))
		.query(url.searchParams);
}

/** Takes any request on this route, for tests of what is made of the answer. */
export function anyRequest(route) {
	const [method, path] = route.split(' ');
	return nock(BOLD).intercept(path, method).query(true);
}
