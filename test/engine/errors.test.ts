import { freePort } from '../../scripts/shell';
import { defaultCredentials } from './support/credentials';
import { anyRequest, CONTINUE, id, run } from './support/run';

const email = 'guest@example.com';
const oAuth2 = { authentication: 'oAuth2' };
const ids = { accountId: '5', organizationId: '7' };

function withBaseUrl(baseUrl) {
	const credentials = defaultCredentials();
	for (const credential of Object.values(credentials)) credential.baseUrl = baseUrl;
	return { credentials };
}

test.each([
	[
		401,
		{ message: 'Token expired' },
		/did not accept the credential \(401\): Token expired/,
		/'Access Token Secret'/,
	],
	[
		403,
		{ code: 'NoPlan', message: 'Upgrade' },
		/does not allow this \(403\): NoPlan, Upgrade/,
		/subscription/,
	],
	[
		400,
		{ errorCode: 'BadPhone', errorMessage: 'No such number' },
		/BadPhone, No such number/,
		/Correct the value/,
	],
	[410, 'This API is retired', /\(410\): This API is retired/, /Act on what Bold says/],
	[
		502,
		'<html><style>p{}</style><h1>Bad gateway</h1></html>',
		/\(502\): Bad gateway\. The request may have been carried out/,
		/Check in Bold/,
	],
	[302, '', /redirect/, /'Base URL'/],
	[200, {}, /200 without the userId/, /may have changed POST \/v1\/users/],
	[200, '<html><title>Wi-Fi login</title></html>', /without the userId: Wi-Fi login/, /'Base URL'/],
	[200, { userId: 1, errorCode: 'Failed' }, /did not confirm \(200\): Failed/, /Act on/],
	[409, { message: 'Exists' }, /409 without the userId/, /Base URL/],
])('a %i with %j says what happened and what to do', async (status, body, message, advice) => {
	anyRequest('POST /v1/users').reply(status, body);

	const { error } = await run('user.createManaged', { email });

	expect(error).toMatchObject({
		message: expect.stringMatching(message),
		description: expect.stringMatching(advice),
		httpCode: String(status),
	});
});

describe.each([404, 405])('a %i on a route of the guide', (status) => {
	test.each([
		['user.createManaged', { email }, 'POST /v1/users', 'POST /v2/users'],
		[
			'authorization.create',
			{ userId: id(42), options: { route: 'integration' } },
			'POST /v2/integrations/77/authorization',
			'/impersonate',
		],
		[
			'accessToken.create',
			{ ...oAuth2, additionalFields: ids },
			'POST /v1/accounts/5/access-tokens',
			'/api-keys',
		],
	])(
		'%s names the successor and does not try it',
		async (operation, parameters, route, successor) => {
			anyRequest(route).reply(status, 'Gone');
			const { error } = await run(operation, parameters);
			expect(error.httpCode).toBe(String(status));
			expect(error.description).toContain(successor);
		},
	);
});

test.each([
	['accessToken.create', {}, 'OAuth2'],
	['authorization.create', { ...oAuth2, userId: id(42) }, 'Access Token'],
])(
	'%s refuses the wrong kind of credential without a request',
	async (operation, parameters, kind) => {
		const { error } = await run(operation, parameters);
		expect(error.message).toBe(`This needs an ${kind} credential [item 0]`);
	},
);

test.each(['accessToken', 'oAuth2'])(
	'an unreachable host is named as such (%s)',
	async (authentication) => {
		const environment = withBaseUrl(`http://127.0.0.1:${await freePort()}`);
		const { error } = await run('user.createManaged', { authentication, email }, environment);
		expect(error.message).toMatch(/^Bold could not be reached: .*ECONNREFUSED/);
		expect(error.description).toContain('Nothing was sent');
	},
);

test.each(['accessToken', 'oAuth2'])(
	'plain http is refused off loopback (%s)',
	async (authentication) => {
		const { error } = await run(
			'account.get',
			{ authentication },
			withBaseUrl('http://127.0.0.1.example.com'),
		);
		expect(error.message).toContain("'Base URL' must start with https://");
	},
);

test('a sign-in that was never made, or has died, asks to connect', async () => {
	const credentials = defaultCredentials();
	delete credentials.boldOAuth2Api.oauthTokenData;
	const never = await run('account.get', oAuth2, { credentials });
	anyRequest('GET /v1/account').reply(401);
	anyRequest('POST /v2/oauth/token').reply(400, { error: 'invalid_grant' });
	const died = await run('account.get', oAuth2);

	for (const { error } of [never, died]) {
		expect(error.message).toContain('sign-in is missing or has expired');
	}
});

test.each([
	['user.createManaged', {}, "'Email' and 'Phone' are both empty"],
	[
		'user.createManaged',
		{ email: '={{ { to: "a@example.com" } }}' },
		"'Email' is not text or a number",
	],
	['user.createManaged', { email: 'a'.repeat(1e6) }, "'Email' is longer than 500 characters"],
	['user.createManaged', { phone: '0612345678' }, `'Phone' has no country code (got "0612345678")`],
	[
		'user.createManaged',
		{ email, options: { defaultCountryCode: 'NL' } },
		"'Default Country Code' is not a calling code",
	],
	[
		'user.createManaged',
		{ email, options: { maxConcurrency: 0 } },
		"'Max Parallel Requests' is less than 1",
	],
	['user.delete', { userId: id('42/../7') }, "'User' is not a whole number"],
	['user.delete', { userId: id('={{ $json.missing }}') }, "'User' is empty"],
	['user.update', { userId: id('42'), updateFields: { firstName: ' ' } }, 'nothing to change'],
	[
		'user.invite',
		{ userId: id('42'), additionalFields: { email, sendSms: true } },
		"'Phone' is missing",
	],
	['user.getAll', { filters: { email: '={{ $json.missing }}' } }, "'Email' is empty"],
	['share.getAll', { filters: { userId: '={{ $json.missing }}' } }, "'User ID' is empty"],
	['authorization.create', { userId: id('={{ $json.missing }}') }, "'User' is empty"],
	['authorization.create', { options: { route: 'impersonate' } }, "'User' is empty"],
	[
		'authorization.create',
		{ userId: id(42), options: { clientId: '..' } },
		"'Client ID' is not a client ID",
	],
	[
		'authorization.create',
		{ userId: id(42), options: { clientId: '1/../../v1/users?x=' } },
		"'Client ID' is not a client ID",
	],
	[
		'accessToken.create',
		{
			...oAuth2,
			additionalFields: { dateExpiration: '2030-01-01' },
			options: { route: 'apiKeys' },
		},
		"'Expires At' is not known to work",
	],
])(
	'bad input to %s is refused without a request (case %#)',
	async (operation, parameters, message) => {
		const { items } = await run(operation, parameters, { settings: CONTINUE });

		expect(items).toEqual([
			{
				json: {
					error: expect.stringContaining(message),
					details: { status: null, code: 'InvalidInput' },
				},
				pairedItem: { item: 0 },
			},
		]);
		expect(items[0].json.error).toContain('[item 0]');
	},
);

test('a code that Bold made for someone else is withheld', async () => {
	anyRequest('POST /v2/integrations/77/authorization').reply(200, {
		code: 'door-code',
		userId: 43,
	});
	anyRequest('POST /v2/users/42/impersonate').reply(405, {});
	const { json } = await run('authorization.create', { userId: id('42') }, { settings: CONTINUE });
	expect(json[0].details.code).toBe('WrongUser');
	expect(JSON.stringify(json)).not.toContain('door-code');
});

describe.each([
	['user', '/v2/users/9', true],
	['share', '/v2/shares/9', true],
	['userGroup', '/v1/user-groups/9', false],
])('%s.delete', (resource, path, isAssumed) => {
	const remove = () => run(`${resource}.delete`, { [`${resource}Id`]: id('9') });

	test.each([
		[404, {}],
		[200, false],
		[200, '<html>Sign in</html>'],
		[200, { errorCode: 'NotAllowed' }],
		[200, { success: false }],
		[301, ''],
	])('does not take a %i with %j for done', async (status, body) => {
		anyRequest(`GET ${path}`).reply(...(isAssumed ? [404, {}] : [200, { id: 9 }]));
		anyRequest(`DELETE ${path}`).reply(
			status,
			typeof body === 'string' ? body : JSON.stringify(body),
		);
		const { error } = await remove();
		expect(error.httpCode).toBe(String(status));
		expect(error.description.includes('is assumed')).toBe(isAssumed && status === 404);
	});
});
