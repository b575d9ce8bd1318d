import nock from 'nock';
import { BOLD, defaultCredentials, SECRETS } from './support/credentials';
import { anyRequest, run } from './support/run';

const redirectUri = 'https://n8n.example.com/webhook/callback?a=1&b=2';
const client = { client_id: '77', client_secret: SECRETS.clientSecret };
const tokens = { access_token: 'a', refresh_token: 'r', token_type: 'Bearer', expires_in: 86400 };

function expectForm(form) {
	return nock(BOLD, {
		reqheaders: { 'content-type': 'application/x-www-form-urlencoded' },
		badheaders: ['authorization'],
	}).post('/v2/oauth/token', new URLSearchParams({ ...form, ...client }).toString());
}

describe.each(['accessToken', 'oAuth2'])(
	'with an %s credential that is not connected',
	(authentication) => {
		const credentials = defaultCredentials();
		delete credentials.boldOAuth2Api.oauthTokenData;
		const call = (operation, parameters, items?) =>
			run(`oauth.${operation}`, { authentication, ...parameters }, { credentials, items });

		test('Get Authorization URL gives each item a random state of its own', async () => {
			const { json } = await call('getAuthorizationUrl', { redirectUri }, [{}, {}]);

			const url = new URL(json[0].url);
			expect(url.origin + url.pathname).toBe('https://auth.boldsmartlock.com/');
			expect(Object.fromEntries(url.searchParams)).toEqual({
				client_id: '77',
				response_type: 'code',
				state: json[0].state,
				redirect_uri: redirectUri,
			});
			expect(json[0].state).toMatch(/^[\w-]{32}$/);
			expect(json[1].state).not.toBe(json[0].state);
		});

		test("Get Authorization URL takes the builder's state and scope", async () => {
			const options = { state: 'a&scope=manage', scope: 'read activate' };
			const { json } = await call('getAuthorizationUrl', { redirectUri, options });

			const { searchParams } = new URL(json[0].url);
			expect([searchParams.get('state'), searchParams.getAll('scope')]).toEqual([
				options.state,
				[options.scope],
			]);
		});

		test('Exchange Code posts the form of the guide, unsigned', async () => {
			expectForm({ grant_type: 'authorization_code', code: 'c', redirect_uri: redirectUri }).reply(
				200,
				tokens,
			);
			const before = Date.now();

			const options = { state: 's', expectedState: 's', error: '={{ $json.missing }}' };
			const { json } = await call('exchangeCode', { code: 'c', redirectUri, options });

			expect(json).toEqual([{ ...tokens, expiresAt: expect.any(String) }]);
			expect(Date.parse(json[0].expiresAt) - 86_400_000).toBeGreaterThanOrEqual(before);
			expect(Date.parse(json[0].expiresAt) - 86_400_000).toBeLessThanOrEqual(Date.now());
		});

		test('Refresh posts the form of the guide, unsigned', async () => {
			expectForm({ grant_type: 'refresh_token', refresh_token: 'old' }).reply(200, tokens);

			const { json } = await call('refresh', { refreshToken: 'old' });

			expect(json).toEqual([{ ...tokens, expiresAt: expect.any(String) }]);
		});
	},
);

test.each([
	['a denied consent', '', { error: 'access_denied' }, /person denied access/],
	['another error', '', { error: 'invalid_scope' }, /could not sign the person in: invalid_scope/],
	['another state', 'c', { state: 'a', expectedState: 'b' }, /does not match/],
	['no state', 'c', { state: '={{ $json.no }}', expectedState: 'b' }, /does not match/],
	['an expected state alone', 'c', { expectedState: 'b' }, /'Expected State' alone/],
	['a returned state alone', 'c', { state: 'a' }, /'Returned State' alone/],
	[
		'a returned state alone that is missing',
		'c',
		{ state: '={{ $json.no }}' },
		/'Returned State' alone/,
	],
	[
		'an expected state that was not found',
		'c',
		{ state: '', expectedState: '={{ $json.no }}' },
		/'Expected State' is empty/,
	],
	['no code', '', {}, /'Code' is empty/],
])('Exchange Code refuses %s without a request', async (_name, code, options, message) => {
	const { error } = await run('oauth.exchangeCode', { code, redirectUri, options });
	expect(error.message).toMatch(message);
});

test('a dead refresh token is explained', async () => {
	anyRequest('POST /v2/oauth/token').reply(400, {
		error: 'invalid_grant',
		error_description: 'InvalidRefreshToken',
	});
	const { error } = await run('oauth.refresh', { refreshToken: 'old' });
	expect(error.message).toContain('invalid_grant, InvalidRefreshToken');
	expect(error.description).toContain('works once');
});

test("a 401 from the token call does not spend the credential's own refresh token", async () => {
	anyRequest('POST /v2/oauth/token').reply(401, { error: 'invalid_client' });
	const { error } = await run('oauth.refresh', { authentication: 'oAuth2', refreshToken: 'old' });
	expect(error.description).toContain("Check 'Client ID' and 'Client Secret'");
});

test('a credential without a client says which field to fill in', async () => {
	const credentials = { boldAccessTokenApi: { accessTokenId: 'a', accessTokenSecret: 'b' } };
	const { error } = await run('oauth.getAuthorizationUrl', { redirectUri }, { credentials });
	expect(error.message).toBe("The credential's 'Client ID' is empty [item 0]");
});
