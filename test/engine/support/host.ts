import { ExecutionLifecycleHooks, PackageDirectoryLoader, RoutingNode } from 'n8n-core';
import { Workflow } from 'n8n-workflow';
import nock from 'nock';
import dns from 'node:dns';
import { projectRoot } from '../../../scripts/shell';
import { credentialStore, defaultCredentials } from './credentials';
import { PLAIN_NODES } from './plainNodes';

/** The built package, loaded as n8n loads it. */
export const loader = new PackageDirectoryLoader(projectRoot);

const lookUp = dns.lookup;

beforeAll(async () => {
	await loader.loadAll();
	// As n8n's server does. The engine's own fallback for a declarative node cannot be cancelled.
	const bold = loader.getNode('bold').type;
	bold.execute = async function () {
		return await new RoutingNode(this, bold).runNode();
	};
	if (!nock.isActive()) nock.activate();
	nock.disableNetConnect();
	nock.enableNetConnect('127.0.0.1');
	// Tests with a sandbox switch nock off, and this keeps them on loopback too.
	dns.lookup = (name, ...rest) =>
		name === '127.0.0.1'
			? lookUp(name, ...rest)
			: rest.at(-1)(new Error(`A test asked for ${name}`));
});

afterEach(() => {
	const unused = nock.pendingMocks();
	nock.cleanAll();
	expect(unused).toEqual([]);
});

afterAll(() => {
	nock.restore();
	dns.lookup = lookUp;
});

const CREDENTIAL_TYPES = { accessToken: 'boldAccessTokenApi', oAuth2: 'boldOAuth2Api' };

const nodeTypes = {
	getByNameAndVersion: (type) => PLAIN_NODES[type] ?? loader.getNode(type).type,
};

export function nodeOf(type, parameters, settings = {}) {
	const credential = CREDENTIAL_TYPES[parameters.authentication ?? 'accessToken'];
	return {
		id: type,
		name: 'Bold',
		type,
		typeVersion: loader.getNode(type).type.description.defaultVersion ?? 1,
		position: [0, 0],
		parameters,
		credentials: { [credential]: { id: credential, name: 'Bold account' } },
		...settings,
	};
}

/** The nodes, with what n8n hands to an execution. Without `wires` they are in a row. */
export function setUp(
	nodes,
	{ credentials, timezone = 'UTC', staticData, id = 'workflow', wires } = {},
) {
	const inARow = nodes.slice(1).map(({ name }, i) => [nodes[i].name, 0, name, 0]);
	const connections = {};
	for (const [from, output, node, index] of wires ?? inARow) {
		const { main } = (connections[from] ??= { main: [] });
		while (main.length <= output) main.push([]);
		main[output].push({ node, type: 'main', index });
	}
	const workflow = new Workflow({
		id,
		nodes: structuredClone(nodes),
		connections,
		nodeTypes,
		active: true,
		settings: { executionOrder: 'v1', timezone },
		staticData,
	});
	const types = Object.fromEntries(
		Object.values(CREDENTIAL_TYPES).map((type) => [type, loader.getCredential(type).type]),
	);
	const additionalData = {
		credentialsHelper: credentialStore(types, credentials ?? defaultCredentials()),
		hooks: new ExecutionLifecycleHooks('trigger', '1', { id, nodes, connections }),
		executionId: '1',
		currentNodeExecutionIndex: 0,
		webhookBaseUrl: 'https://127.0.0.1/webhook',
		webhookTestBaseUrl: 'https://127.0.0.1/webhook-test',
		webhookWaitingBaseUrl: 'https://127.0.0.1/webhook-waiting',
		formWaitingBaseUrl: 'https://127.0.0.1/form-waiting',
	};
	return { workflow, additionalData };
}
