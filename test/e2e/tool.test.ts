import { boldStep, chain } from '../../scripts/n8n/workflow';
import { useStage } from '../support/stage';

// An MCP server calls its tools as an AI agent does, and needs no language model.
const real = useStage();

let session;
let lastId = 0;
async function ask(method, params) {
	const response = await real.api.callWebhook(
		'tools',
		{
			method: 'POST',
			headers: {
				'content-type': 'application/json',
				accept: 'application/json, text/event-stream',
				...(session && { 'mcp-session-id': session }),
			},
			body: JSON.stringify({ jsonrpc: '2.0', id: ++lastId, method, params }),
		},
		'mcp',
	);
	session ??= response.headers.get('mcp-session-id');
	return JSON.parse(/^data: (.*)$/m.exec(await response.text())[1]).result;
}

test('as an AI tool, each call gets its own result', async () => {
	const server = {
		name: 'Server',
		type: '@n8n/n8n-nodes-langchain.mcpTrigger',
		typeVersion: 2,
		parameters: { path: 'tools' },
		webhookId: 'tools',
	};
	const tool = boldStep('add_user', { email: "={{ $fromAI('email') }}" }, 'boldTool');
	const connections = { add_user: { ai_tool: [[{ node: 'Server', type: 'ai_tool', index: 0 }]] } };
	await real.api.publish(await real.stage.add({ ...chain('Tool', [server, tool]), connections }));
	const clientInfo = { name: 'test', version: '1' };
	await ask('initialize', { protocolVersion: '2025-03-26', capabilities: {}, clientInfo });

	const answers = [];
	for (const email of ['one@example.com', 'no address', 'two@example.com']) {
		const { content } = await ask('tools/call', { name: 'add_user', arguments: { email } });
		answers.push(content[0].text);
	}

	const users = [...real.sandbox.store.users.values()];
	expect(users).toHaveLength(2);
	expect([answers[0], answers[2]].map((text) => JSON.parse(text)[0])).toMatchObject(
		users.map(({ id, emailAddress }) => ({ userId: id, email: emailAddress, created: true })),
	);
	expect(answers[1]).toContain("'Email' is not an email address");
});
