import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { slidingWindow } from '../sandbox/rateLimit';
import { nodeOf } from './support/host';
import { anyRequest, CONTINUE, id, parametersOf, resultOf, RETRY, run, start } from './support/run';
import { BY_EMAIL, people, withSandbox } from './support/sandbox';

const CREATE = 'POST /v1/users';

const provision = (credentials, items, settings?, options = {}) =>
	run('user.createManaged', { ...BY_EMAIL, options }, { credentials, items, settings });

const refusing =
	(email, status = 400) =>
	(request) =>
		request.body.email === email ? { play: { status, body: { message: 'No' } } } : undefined;

const emailsSent = (sandbox) => sandbox.requests(CREATE).map(({ body }) => body.email);

describe('pacing', () => {
	test.each([
		[{}, 10],
		[{ maxConcurrency: 3 }, 3],
	])('with the options %j, %i requests are in flight at most', (options, most) =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.latencyMs = 100;
			const { json } = await provision(credentials, people(most * 3), {}, options);
			expect(json).toHaveLength(most * 3);
			expect(sandbox.mostInFlight).toBe(most);
		}),
	);

	test('left to itself, a long run widens, and keeps to a number that the builder has set', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.latencyMs = 400;
			await provision(credentials, people(60), {}, { maxConcurrency: 10 });
			expect(sandbox.mostInFlight).toBe(10);
			await provision(credentials, people(150));
			expect(sandbox.mostInFlight).toBeGreaterThan(10);
		}));

	test('after a server error, a run does not widen', () =>
		withSandbox(async (sandbox, credentials) => {
			Object.assign(sandbox, { latencyMs: 200, fault: refusing('person3@example.com', 503) });
			await provision(credentials, people(80), CONTINUE);
			expect(sandbox.mostInFlight).toBe(10);
		}));

	test('a rate limit without Retry-After loses nobody, and keeps the order', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.rateLimit = slidingWindow(40);
			const { items } = await provision(credentials, people(80));
			expect(
				items.map(({ json, pairedItem }) => [json.email, json.created, pairedItem.item]),
			).toEqual(people(80).map(({ email }, index) => [email, true, index]));
			expect(sandbox.log.some(({ status }) => status === 429)).toBe(true);
		}));

	test.each([
		['seconds', { 'retry-after': '1' }],
		[
			'a date',
			{ date: 'Thu, 01 Jul 2027 10:00:00 GMT', 'retry-after': 'Thu, 01 Jul 2027 10:00:01 GMT' },
		],
	])('Retry-After as %s is waited out', async (_form, headers) => {
		const times = [];
		anyRequest(CREATE).reply(() => (times.push(Date.now()), [429, '', headers]));
		anyRequest(CREATE).reply(() => (times.push(Date.now()), [200, { userId: 1 }]));
		await provision(undefined, people(1));
		expect(times[1] - times[0]).toBeGreaterThanOrEqual(995);
	});

	test('TooManyRequests inside a 200 is a refusal too', async () => {
		anyRequest(CREATE).reply(200, { errorCode: 'TooManyRequests' });
		anyRequest(CREATE).reply(200, { userId: 1 });
		expect((await provision(undefined, people(1))).json[0].userId).toBe(1);
	});

	test('a limit that never lifts fails all waiting items at once', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.rateLimit = () => false;
			const { json } = await provision(credentials, people(200), CONTINUE, { maxWaitSeconds: 1 });
			expect(json.filter(({ error }) => /did not lift within 1 second/.test(error))).toHaveLength(
				200,
			);
			expect(sandbox.log.length).toBeLessThan(30);
		}));

	test('cancelling the execution ends the sending', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.latencyMs = 30;
			const node = nodeOf('bold', parametersOf('user.createManaged', BY_EMAIL), CONTINUE);
			const running = start([node], { credentials, items: people(500) });
			await waitFor('the first request', () => sandbox.log.length > 0);
			running.cancel();
			const sent = sandbox.log.length;
			await running.catch(() => undefined);
			await delay(300);
			expect(sandbox.log.length).toBeLessThanOrEqual(sent + 10);
			expect(sandbox.log.length).toBeLessThan(500);
		}));
});

describe('resending', () => {
	const networkError = (code) => Object.assign(new Error(code), { code });

	test('a read is sent again after a 5xx and after a reset', async () => {
		anyRequest('GET /v1/account').reply(503);
		anyRequest('GET /v1/account').replyWithError(networkError('ECONNRESET'));
		anyRequest('GET /v1/account').reply(200, { id: 5 });
		expect((await run('account.get', {})).json).toEqual([{ id: 5 }]);
	});

	test('a write is sent again when the connection never opened', async () => {
		anyRequest(CREATE).replyWithError(networkError('ECONNREFUSED'));
		anyRequest(CREATE).reply(200, { userId: 1 });
		expect((await provision(undefined, people(1))).json[0].created).toBe(true);
	});

	test.each([[{ status: 500 }], ['reset'], ['hang']])(
		'a write that meets %j is not, and says so',
		(play) =>
			withSandbox(async (sandbox, credentials) => {
				sandbox.fault = () => ({ play, afterWork: true });
				const parameters = { email: 'guest@example.com', requestOptions: { timeout: 500 } };
				const { error } = await run('user.createManaged', parameters, { credentials });
				expect(error.message).toContain('may have been carried out');
				expect(sandbox.log).toHaveLength(1);
			}),
	);

	test('Retry On Fail sends only the items that had not finished', () =>
		withSandbox(async (sandbox, credentials) => {
			const refuse = refusing('person2@example.com');
			sandbox.fault = (request) => (sandbox.log.length === 3 ? refuse(request) : undefined);
			const { json } = await provision(credentials, people(4), RETRY, { maxConcurrency: 1 });
			expect(json.map(({ created }) => created)).toEqual([true, true, true, true]);
			expect(emailsSent(sandbox)).toEqual([0, 1, 2, 2, 3].map((index) => people(4)[index].email));
		}));

	test('Retry On Fail does not repeat a write that could make a second record', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.fault = ({ method }) =>
				method === 'POST' ? { play: 'reset', afterWork: true } : undefined;
			const { error } = await run(
				'userGroup.create',
				{ name: 'Cleaners' },
				{ credentials, settings: RETRY },
			);
			expect(error.message).toContain('may have been carried out');
			expect(sandbox.store.userGroups.size).toBe(1);
		}));

	test('a row that is there twice, and a rerun, add nobody', () =>
		withSandbox(async (sandbox, credentials) => {
			const list = [{ email: 'guest@example.com' }, { email: 'GUEST@example.com ' }];
			const rows = [
				...(await provision(credentials, list)).json,
				...(await provision(credentials, list)).json,
			];
			expect(rows.map(({ created }) => created)).toEqual([true, false, false, false]);
			expect([...sandbox.store.users.keys()]).toEqual([
				...new Set(rows.map(({ userId }) => userId)),
			]);
		}));
});

describe('On Error', () => {
	test('Stop starts no new item, and says which had finished', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.fault = refusing('person3@example.com');
			const { error } = await provision(credentials, people(50), {}, { maxConcurrency: 1 });
			expect(error.message).toBe('Bold refused the values (400): No [item 3]');
			expect(error.description).toContain('Items that had finished (counted from 0): 0-2.');
			expect(error.context.itemIndex).toBe(3);
			expect(sandbox.log).toHaveLength(4);
		}));

	test('Stop reports the first failure in time, and waits for what is under way', async () => {
		const answer = (index, ms, status) =>
			anyRequest(CREATE)
				.delay(ms)
				.reply(status, { userId: index + 1 });
		answer(0, 200, 500);
		answer(1, 0, 403);
		answer(2, 300, 200);
		const { error } = await provision(undefined, people(3));
		expect(error.message).toMatch(/\(403\) \[item 1\]/);
		expect(error.description).toMatch(
			/finished \(counted from 0\): 2\. .* may have been carried out: 0\./,
		);
	});

	test('Stop checks every row before the first request', () =>
		withSandbox(async (sandbox, credentials) => {
			const { error } = await provision(credentials, [...people(30), { email: 'nobody' }]);
			expect(error.message).toBe(`'Email' is not an email address (got "nobody") [item 30]`);
			expect(sandbox.log).toEqual([]);
		}));

	test('the error output gets refused and invalid rows, each with its own fields', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.fault = refusing('person1@example.com', 403);
			const list = [...people(3), { email: 'nobody' }];
			const { items, failed } = await provision(credentials, list, {
				onError: 'continueErrorOutput',
			});
			expect(items.map(({ pairedItem }) => pairedItem.item)).toEqual([0, 2]);
			expect(failed).toMatchObject([
				{ json: { ...list[1], details: { status: 403 } }, pairedItem: { item: 1 } },
				{ json: { ...list[3], details: { code: 'InvalidInput' } }, pairedItem: { item: 3 } },
			]);
		}));
});

describe('credentials', () => {
	test('100 items on an expired token cause one refresh', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.store.expireBearers();
			const parameters = { authentication: 'oAuth2', ...BY_EMAIL };
			const { json } = await run('user.createManaged', parameters, {
				credentials,
				items: people(100),
			});
			expect(json.filter(({ created }) => created)).toHaveLength(100);
			expect(sandbox.requests('POST /v2/oauth/token')).toHaveLength(1);
		}));

	test("a token made by one node signs the next nodes' calls, item by item", () =>
		withSandbox(async (sandbox, credentials) => {
			Object.assign(credentials.boldAccessTokenApi, {
				accessTokenId: "={{ $('Token').item.json.accessTokenId }}",
				accessTokenSecret: "={{ $('Token').item.json.accessTokenSecret }}",
			});
			const step = (name, operation, parameters) =>
				nodeOf('bold', parametersOf(operation, parameters), { name });
			const nodes = [
				step('Token', 'accessToken.create', { authentication: 'oAuth2' }),
				step('User', 'user.createManaged', { email: "={{ $('Input').item.json.email }}" }),
				step('Code', 'authorization.create', { userId: id('={{ $json.userId }}') }),
			];

			const { json, execution } = resultOf(await start(nodes, { credentials, items: people(3) }));

			const tokens = execution.data.resultData.runData.Token[0].data.main[0];
			expect(
				json.map(({ code }) => sandbox.store.users.get(sandbox.store.codes.get(code).userId)),
			).toMatchObject(
				people(3).map(({ email }, i) => ({
					emailAddress: email,
					madeBy: tokens[i].json.accessTokenId,
				})),
			);
			expect(new Set(tokens.map((token) => token.json.accessTokenId)).size).toBe(3);
		}));

	test('the organization is looked up once for each credential of a run', () =>
		withSandbox(async (sandbox, credentials) => {
			Object.assign(credentials.boldAccessTokenApi, {
				accessTokenId: '={{ $json.accessTokenId }}',
				accessTokenSecret: '={{ $json.accessTokenSecret }}',
			});
			const [a, b] = [sandbox.store.addAccessToken(1), sandbox.store.addAccessToken(2)];
			const { json } = await run(
				'userGroup.create',
				{ name: 'G' },
				{ credentials, items: [a, b, a, b] },
			);
			const owners = json.map(
				({ userGroupId }) => sandbox.store.userGroups.get(userGroupId).organizationId,
			);
			expect(owners).toEqual([1, 2, 1, 2]);
			expect(sandbox.requests('GET /v1/organization')).toHaveLength(2);
		}));

	test.each([
		['127.0.0.1', 1, undefined],
		['example.com', 0, expect.stringContaining('n8n did not send the request')],
	])(
		"n8n's list of allowed domains, set to %s, lets %i requests through",
		(allowedDomains, count, message) =>
			withSandbox(async (sandbox, credentials) => {
				Object.assign(credentials.boldAccessTokenApi, {
					allowedHttpRequestDomains: 'domains',
					allowedDomains,
				});
				const { error } = await provision(credentials, people(1));
				expect([sandbox.log.length, error?.message]).toEqual([count, message]);
			}),
	);
});
