import fc from 'fast-check';
import { CONFLICTS } from '../sandbox/readings';
import { draws } from '../support/draws';
import { CONTINUE, id, RETRY } from './support/run';
import { refusing, withBold } from './support/sandbox';

const [PHONE, OTHER_PHONE] = ['+31612345678', '+31687654321'];
const BOSS = { emailAddress: 'boss@example.com', phoneNumber: PHONE };

const withOnboarding = (work, readings?) =>
	withBold(async (world) => {
		const { sandbox, store, bold } = world;
		const [client] = store.clients.values();
		const create = async (parameters, operation = 'createManaged') =>
			(await bold(`user.${operation}`, parameters, { settings: CONTINUE })).json[0];
		const signsIn = async (userId) => {
			const { json } = await bold('authorization.create', { userId: id(userId) });
			return await sandbox.signInApp(client, json[0].code);
		};
		return await work({ ...world, client, create, signsIn });
	}, readings);

describe.each(['createManaged', 'create'])('%s', (operation) => {
	test.each([
		['another email', { email: 'intern@example.com', phone: PHONE }],
		['another phone', { email: 'boss@example.com', phone: OTHER_PHONE }],
	])("refuses a user with %s, and does not show that user's contacts", (_name, person) =>
		withOnboarding(async ({ store, create }) => {
			const userId = store.addUser(BOSS);
			const item = await create(person, operation);
			expect(item.details).toMatchObject({ code: 'NotTheSamePerson', userId });
			expect(item.error).toContain('proved to be their own');
			expect(JSON.stringify(item)).not.toMatch(/boss@|\+316/);
		}),
	);

	test('refuses a super user, and a user who cannot be read', () =>
		withOnboarding(async ({ sandbox, store, create }) => {
			store.addUser({ ...BOSS, superUser: true });
			const codeFor = async () =>
				(await create({ email: BOSS.emailAddress }, operation)).details?.code;
			expect(await codeFor()).toBe('SuperUser');
			sandbox.fault = refusing(/^GET \/v2\/users/);
			expect(await codeFor()).toBe('UserNotChecked');
		}));
});

test('where Bold shows no contacts, a repeat with one is right, and one with two says why it fails', () =>
	withOnboarding(
		async ({ create }) => {
			const person = { email: 'guest@example.com', phone: PHONE };
			const { userId } = await create(person);
			for (const one of [{ email: person.email }, { phone: PHONE }])
				expect(await create(one)).toMatchObject({ userId, contactConfirmed: true });
			expect((await create({ ...person, email: 'intern@example.com' })).error).toContain(
				'shows no email or phone',
			);
		},
		{ managedContacts: 'left out until written' },
	));

test('Create with Super User on gives the same user again', () =>
	withOnboarding(async ({ create }) => {
		const boss = { email: BOSS.emailAddress, additionalFields: { superUser: true } };
		const { userId } = await create(boss, 'create');
		expect(await create(boss, 'create')).toMatchObject({ userId, created: false });
	}));

test('a new person costs one request, and a known one is confirmed', () =>
	withOnboarding(async ({ sandbox, create }) => {
		const person = { email: 'guest@example.com', phone: PHONE };
		await create(person);
		expect(sandbox.log.map(({ body }) => JSON.stringify(body))).toEqual([
			`{"phone":"${PHONE}","email":"guest@example.com","managed":true}`,
		]);
		expect(await create(person)).toMatchObject({
			created: false,
			contactConfirmed: true,
			note: null,
		});
	}));

test('no code signs in a user who lacks a contact that was given', () => {
	const anyPerson = fc
		.record({
			email: fc.constantFrom('', 'a@example.com', 'b@example.com', BOSS.emailAddress),
			phone: fc.constantFrom('', PHONE, OTHER_PHONE),
		})
		.filter(({ email, phone }) => Boolean(email || phone));
	const play = (conflictOn, conflict, people) =>
		withOnboarding(
			async ({ store, create, signsIn }) => {
				store.conflictOn = conflictOn;
				store.addUser({ emailAddress: BOSS.emailAddress, superUser: true });
				// Two at a time, as webhooks come.
				const post = async (person) => {
					const { userId, details } = await create(person);

					if (!userId) return expect(details.code).toMatch(/NotTheSamePerson|SuperUser/);
					const account = await signsIn(userId);
					const deciding = ['email', 'phone'].filter((kind) => person[kind]);
					for (const kind of deciding) expect(account[kind]).toBe(person[kind]);
					expect(store.users.get(account.id).superUser).toBeUndefined();
				};
				for (let at = 0; at < people.length; at += 2)
					await Promise.all(people.slice(at, at + 2).map(post));
			},
			{ conflict },
		);
	return fc.assert(
		fc.asyncProperty(
			fc.constantFrom(...CONFLICTS),
			fc.constantFrom('{userId}', '{id}', '{user: {id}}', 'a bare number'),
			fc.array(anyPerson, { minLength: 6, maxLength: 8 }),
			play,
		),
		{ seed: 31, numRuns: draws(24), endOnFailure: true },
	);
});

test('a code needs a user, unless the option allows one without', () =>
	withOnboarding(async ({ sandbox, bold }) => {
		const ask = (parameters) => bold('authorization.create', parameters);
		expect((await ask({})).error?.message).toContain("'User' is empty");
		const options = { withoutUser: true };
		const { error } = await ask({ userId: id('={{ $json.none }}'), options });
		expect(error.description).not.toContain('clear');
		expect(sandbox.log).toEqual([]);
		await ask({ options });

		expect(sandbox.log.map(({ body, status }) => [status, body.userId])).toEqual([
			[200, undefined],
		]);
	}));

describe('what Bold gives only once', () => {
	const refresh = (bold, tokens, options = {}, settings = {}) =>
		bold(
			'oauth.refresh',
			{ refreshToken: '={{ $json.token }}', options },
			{ items: tokens.map((token) => ({ token })), settings },
		);

	test.each([[{}], [RETRY]])(
		'is kept beside an item that fails under Stop Workflow (%j)',
		(settings) =>
			withOnboarding(async ({ store, client, bold }) => {
				const good = () => store.signIn(client).refresh_token;
				for (const tokens of [
					[good(), 'dead', good()],
					['dead', good(), good()],
				]) {
					const { json, error } = await refresh(bold, tokens, {}, settings);
					expect(error).toBeUndefined();
					expect(json.map((item) => store.refreshTokens.has(item.refresh_token))).toEqual(
						tokens.map((token) => token !== 'dead'),
					);
					expect(json[tokens.indexOf('dead')].error).toContain(
						'Warning: the workflow was not stopped',
					);
				}
			}),
	);

	test('starts no further item, and throws when there is nothing to lose', () =>
		withOnboarding(async ({ store, client, bold }) => {
			const [first, last] = [0, 1].map(() => store.signIn(client).refresh_token);
			const { json } = await refresh(bold, [first, 'dead', last], { maxConcurrency: 1 });
			expect(json.map(({ details }) => details?.code)).toEqual([
				undefined,
				'invalid_grant',
				'Stopped',
			]);
			expect((await refresh(bold, ['dead', last], { maxConcurrency: 1 })).error.httpCode).toBe(
				'400',
			);
			expect(store.refreshTokens.has(last)).toBe(true);
		}));

	test('holds for codes and access tokens too', () =>
		withOnboarding(async ({ store, client, bold }) => {
			const items = [
				{ code: store.addCode(client), account: 5 },
				{ code: 'dead', account: 6 },
			];
			const exchanged = await bold(
				'oauth.exchangeCode',
				{ code: '={{ $json.code }}', redirectUri: client.redirectUri },
				{ items },
			);
			expect(store.bearers.has(exchanged.json[0]?.access_token)).toBe(true);
			const made = await bold(
				'accessToken.create',
				{ authentication: 'oAuth2', additionalFields: { accountId: '={{ $json.account }}' } },
				{ items },
			);
			expect(store.accessTokens.has(made.json[0]?.accessTokenId)).toBe(true);
			expect(made.json[1].details.status).toBe(403);
		}));
});
