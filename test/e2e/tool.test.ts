import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { NEWEST_VERSION } from '../../nodes/Bold/version';
import { boldStep, builtInStep, chain } from '../../scripts/n8n/workflow';
import { addGroup } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { useStage } from '../support/stage';

const real = useStage();

const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };
const tool = (name, parameters) => ({
	...boldStep(name, parameters, 'boldTool'),
	typeVersion: NEWEST_VERSION,
	...RETRY,
});
const TOOLS = [
	tool('add_user', { email: "={{ $fromAI('email') }}" }),
	tool('set_member', {
		resource: 'user',
		operation: 'upsert',
		externalId: 'M-1',
		email: 'member@example.com',
		value: "={{ $fromAI('plan') }}",
		groups: { group: [{ userGroupId: { __rl: true, mode: 'name', value: 'Flex' } }] },
	}),
	tool('add_group', { resource: 'userGroup', operation: 'create', name: 'Cleaners' }),
	tool('sync_group', {
		resource: 'userGroup',
		operation: 'sync',
		userGroupId: { __rl: true, mode: 'id', value: 1 },
		dryRun: false,
	}),
	tool('self_test', { resource: 'organization', operation: 'selfTest' }),
	tool('open_door', {
		authentication: 'oAuth2',
		resource: 'device',
		operation: 'activate',
		deviceId: { __rl: true, mode: 'id', value: DOORS.front },
	}),
];

const aiStep = (name, type, typeVersion, parameters) => ({
	name,
	type: `@n8n/n8n-nodes-langchain.${type}`,
	typeVersion,
	parameters,
});
const link = (type, node) => ({ [type]: [[{ node, type, index: 0 }]] });
const toolsOf = (node) =>
	Object.fromEntries(TOOLS.map(({ name }) => [name, link('ai_tool', node)]));

const pulses = () => real.sandbox.requests('POST /v1/devices/#/remote-activation').length;

function loseRepliesToWrites() {
	real.sandbox.log.length = 0;
	real.sandbox.fault = ({ method }) =>
		method === 'POST' ? { play: { status: 502 }, afterWork: true } : undefined;
}

describe('behind an MCP server', () => {
	let session;
	let lastId = 0;
	async function ask(method, params) {
		const request = {
			method: 'POST',
			headers: {
				'content-type': 'application/json',
				accept: 'application/json, text/event-stream',
				...(session && { 'mcp-session-id': session }),
			},
			body: JSON.stringify({ jsonrpc: '2.0', id: ++lastId, method, params }),
		};
		const response = await real.api.callWebhook('tools', request, 'mcp');
		session ??= response.headers.get('mcp-session-id');
		return JSON.parse(/^data: (.*)$/m.exec(await response.text())[1]).result;
	}
	const call = async (name, values = {}) =>
		(await ask('tools/call', { name, arguments: values })).content[0].text;

	beforeAll(async () => {
		const server = { ...aiStep('Server', 'mcpTrigger', 2, { path: 'tools' }), webhookId: 'tools' };
		const workflow = { ...chain('Tool', [server, ...TOOLS]), connections: toolsOf('Server') };
		await real.api.publish(await real.stage.add(workflow));
		const clientInfo = { name: 'test', version: '1' };
		await ask('initialize', { protocolVersion: '2025-03-26', capabilities: {}, clientInfo });
	});

	test('each call gets its own result', async () => {
		const answers = [];
		for (const email of ['one@example.com', 'no address', 'two@example.com']) {
			answers.push(await call('add_user', { email }));
		}

		const users = [...real.sandbox.store.users.values()];
		expect(users).toHaveLength(2);
		expect([answers[0], answers[2]].map((text) => JSON.parse(text)[0])).toMatchObject(
			users.map(({ id, emailAddress }) => ({ userId: id, email: emailAddress, created: true })),
		);
		expect(answers[1]).toContain("'Email' is not an email address");
	});

	test('Create or Update puts a member in their group, and its advice is plain text', async () => {
		const { store } = real.sandbox;
		const { members } = store.userGroups.get(addGroup(store, 'Flex'));
		expect(await call('set_member', { plan: 'R&D' })).toContain('R&D');
		const [{ userId }] = JSON.parse(await call('set_member', { plan: 'Flex' }));
		expect([...members]).toEqual([userId]);
	});

	test.each(['sync_group', 'self_test'])('%s refuses', async (name) => {
		expect(await call(name)).toContain('cannot be an AI tool');
	});

	test('Retry On Fail sends one pulse for each call, and makes one group', async () => {
		loseRepliesToWrites();
		expect(await call('open_door')).toContain('Check in Bold before you run it again');
		expect(pulses()).toBe(1);
		await call('open_door');
		expect(pulses()).toBe(2);
		await call('add_group');
		expect(real.sandbox.requests('POST /v1/user-groups')).toHaveLength(1);
	});
});

describe('behind an agent', () => {
	/** Plays a language model that calls one tool, and notes what it hears back. */
	const model = { tool: '', heard: [] };
	const server = createServer(async (request, response) => {
		const last = (await json(request)).messages.at(-1);
		const call = { id: 'call', type: 'function', function: { name: model.tool, arguments: '{}' } };
		if (last.role === 'tool') model.heard.push(last.content);
		const message =
			last.role === 'tool' ? { content: 'Done' } : { content: null, tool_calls: [call] };
		response.setHeader('content-type', 'application/json');
		response.end(
			JSON.stringify({ choices: [{ index: 0, message: { role: 'assistant', ...message } }] }),
		);
	});
	let credentials;

	beforeAll(async () => {
		await once(server.listen(0, '127.0.0.1'), 'listening');
		const url = `http://127.0.0.1:${server.address().port}/v1`;
		const { id, name } = await real.api.addCredential('Model', 'openAiApi', {
			apiKey: 'none',
			url,
		});
		credentials = { openAiApi: { id, name } };
	});
	afterAll(() => server.close().closeAllConnections());

	async function heardFrom(version, name) {
		Object.assign(model, { tool: name, heard: [] });
		const steps = [
			builtInStep('Start', 'manualTrigger', 1),
			aiStep('Agent', 'agent', version, {
				promptType: 'define',
				text: 'Go',
				options: { enableStreaming: false },
			}),
			{ ...aiStep('Model', 'lmChatOpenAi', 1, { model: 'scripted', options: {} }), credentials },
			...TOOLS,
		];
		const connections = {
			Start: link('main', 'Agent'),
			Model: link('ai_languageModel', 'Agent'),
			...toolsOf('Agent'),
		};
		const id = await real.stage.add({ ...chain('Agent', steps), connections });
		const { error } = await real.api.run(id, 'Start');
		expect(error?.message).toBeUndefined();
		return model.heard;
	}

	test('of version 2, Retry On Fail sends one pulse', async () => {
		loseRepliesToWrites();
		await heardFrom(2.2, 'open_door');
		expect(pulses()).toBe(1);
	});

	test.each(['sync_group', 'self_test'])('of version 3, %s refuses', async (name) => {
		expect(await heardFrom(3.1, name)).toEqual([expect.stringContaining('cannot be an AI tool')]);
	});

	test('of version 3, the model hears that it must check first', async () => {
		loseRepliesToWrites();
		expect(await heardFrom(3.1, 'open_door')).toEqual([
			expect.stringContaining('Check in Bold before you run it again'),
		]);
		expect(pulses()).toBe(1);
	});
});
