import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { addOAuthClient } from '../../scripts/n8n/stage';
import { boldStep, chain, peopleSteps } from '../../scripts/n8n/workflow';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

const TOKEN_CALL = 'POST /v2/oauth/token';
const createManaged = (parameters) =>
	boldStep('User', { resource: 'user', operation: 'createManaged', ...parameters });

async function runSteps(steps, credentials?) {
	const id = await real.stage.add(chain('Test', steps), credentials);
	return await real.api.run(id, 'Start');
}

describe('the Connect button', () => {
	async function connect(answer) {
		const { api, n8n, sandbox } = real;
		const oAuth2 = await addOAuthClient(n8n, sandbox, answer, api.oauthRedirectUri);
		const page = await api.connect(oAuth2, (link) => sandbox.consent(link, answer));
		const account = boldStep('Account', {
			authentication: 'oAuth2',
			resource: 'account',
			operation: 'get',
		});
		return { page, execution: await runSteps([...peopleSteps(1, ''), account], { oAuth2 }) };
	}

	test("signs in through n8n's callback, with the form of the guide", async () => {
		const { execution } = await connect('allow');
		expect(outputOf(execution, 'Account')).toMatchObject([{ email: 'owner@example.com' }]);
		expect(Object.keys(real.sandbox.requests(TOKEN_CALL).at(-1).body).sort()).toEqual([
			'client_id',
			'client_secret',
			'code',
			'grant_type',
			'redirect_uri',
		]);
	});

	test('leaves the credential unconnected when consent is denied', async () => {
		const { page, execution } = await connect('deny');
		expect(page).toContain('access_denied');
		expect(execution.error.message).toContain('sign-in is missing');
	});
});

describe('the test of an access token', () => {
	async function check(changes) {
		const data = { ...real.sandbox.store.addAccessToken(), baseUrl: real.sandbox.url, ...changes };
		const credential = await real.api.addCredential('Tested', 'boldAccessTokenApi', data);
		return await real.api.rest('POST', '/credentials/test', {
			credentials: { ...credential, data },
		});
	}

	test('passes with the right secret', async () => {
		expect(await check({})).toMatchObject({ status: 'OK' });
	});

	test('fails with a wrong one', async () => {
		expect(await check({ accessTokenSecret: 'wrong' })).toEqual({
			status: 'Error',
			message: expect.stringContaining('Bold did not accept this token'),
		});
	});

	test('fails where a web page answers', async () => {
		real.sandbox.files.set('/site/v1/organization', '<html>Welcome</html>');
		expect(await check({ baseUrl: `${real.sandbox.url}/site` })).toEqual({
			status: 'Error',
			message: expect.stringContaining('Something other than Bold answered'),
		});
	});
});

test('the whole chain, for three people with a token each', async () => {
	const { api, sandbox, stage } = real;
	const accessToken = await api.addCredential('Per item', 'boldAccessTokenApi', {
		accessTokenId: "={{ $('Token').item.json.accessTokenId }}",
		accessTokenSecret: "={{ $('Token').item.json.accessTokenSecret }}",
		clientId: stage.app.clientId,
		baseUrl: sandbox.url,
	});
	const userId = { __rl: true, mode: 'id', value: '={{ $json.userId }}' };

	const execution = await runSteps(
		[
			...peopleSteps(3, 'chain'),
			boldStep('Token', { authentication: 'oAuth2', resource: 'accessToken', operation: 'create' }),
			createManaged({ email: "={{ $('People').item.json.email }}" }),
			boldStep('Code', { resource: 'authorization', operation: 'create', userId }),
		],
		{ accessToken },
	);

	const tokens = outputOf(execution, 'Token').map(({ accessTokenId }) => accessTokenId);
	expect(new Set(tokens).size).toBe(3);
	const codes = outputOf(execution, 'Code');
	expect(codes.map(({ userId }) => sandbox.store.users.get(userId).madeBy)).toEqual(tokens);
	const accounts = await Promise.all(codes.map(({ code }) => sandbox.signInApp(stage.app, code)));
	expect(accounts.map(({ email }) => email)).toEqual([0, 1, 2].map((i) => `chain${i}@example.com`));
});

test('100 items on an expired token cause exactly one refresh, twice in a row', async () => {
	for (const round of ['first', 'second']) {
		real.sandbox.store.expireBearers();
		const before = real.sandbox.requests(TOKEN_CALL).length;
		const step = createManaged({ authentication: 'oAuth2', email: '={{ $json.email }}' });

		const execution = await runSteps([...peopleSteps(100, round), step]);

		expect(outputOf(execution, 'User').filter(({ created }) => created)).toHaveLength(100);
		expect(real.sandbox.requests(TOKEN_CALL).slice(before)).toMatchObject([{ status: 200 }]);
	}
});

test('stopping an execution ends the sending', async () => {
	const { api, sandbox, stage } = real;
	sandbox.latencyMs = 200;
	const sent = () => sandbox.log.filter(({ body }) => body.email?.startsWith('stop')).length;
	const id = await stage.add(
		chain('Stop', [...peopleSteps(500, 'stop'), createManaged({ email: '={{ $json.email }}' })]),
	);
	const executionId = await api.startManually(id, 'Start');
	await waitFor('the first requests', () => sent() > 0);

	await api.rest('POST', `/executions/${executionId}/stop`);
	const sentByThen = sent();
	await delay(1500);

	expect((await api.execution(executionId)).status).toBe('canceled');
	expect(sent()).toBeLessThanOrEqual(Math.min(sentByThen + 10, 499));
});

test("a failure leaves no secret in the stored execution or in n8n's log", async () => {
	const { sandbox, n8n } = real;
	sandbox.fault = ({ headers }) => ({
		play: { status: 400, body: { message: `No ${headers.authorization}` } },
	});
	const stored = [];
	for (const authentication of ['accessToken', 'oAuth2']) {
		stored.push(
			await runSteps([
				...peopleSteps(1, 'x'),
				createManaged({ authentication, email: 'x@example.com' }),
			]),
		);
	}

	expect(stored.map(({ error }) => error.httpCode)).toEqual(['400', '400']);
	const signatures = sandbox.log
		.slice(-2)
		.map(({ headers }) => headers.authorization.split(' ')[1]);
	const secrets = [...sandbox.store.accessTokens.values()].map(({ secret }) => secret);
	for (const secret of [...signatures, ...secrets, ...sandbox.store.refreshTokens.keys()]) {
		expect(JSON.stringify(stored) + n8n.log).not.toContain(secret);
	}
});
