import { inspect } from 'node:util';
import { SECRETS } from './support/credentials';
import { anyRequest, id, run } from './support/run';

const OTHER_SECRETS = ['renewed-access', 'renewed-refresh', 'persons-refresh-token'];

/** A server that repeats all it was sent, as some proxies and debug pages do. */
const echo = (status) =>
	function (_uri, body) {
		return [
			status,
			{ message: `Refused ${this.req.headers.authorization} ${JSON.stringify(body)}` },
		];
	};

const CALLS = [
	['user.createManaged', { email: 'guest@example.com' }, 'POST /v1/users'],
	['oauth.refresh', { refreshToken: 'persons-refresh-token' }, 'POST /v2/oauth/token'],
];

const FAULTS = {
	'an echoed 400': (route) => anyRequest(route).reply(echo(400)),
	'an echoed 500': (route) => anyRequest(route).reply(echo(500)),
	'an echoed 401, also after a renewal': (route, renews) => {
		anyRequest(route)
			.times(renews ? 2 : 1)
			.reply(echo(401));
		if (!renews) return;
		anyRequest('POST /v2/oauth/token').reply(200, {
			access_token: 'renewed-access',
			refresh_token: 'renewed-refresh',
		});
	},
	'a renewal that is refused with an echo': (route, renews) => {
		anyRequest(route).reply(401);
		if (renews) anyRequest('POST /v2/oauth/token').reply(echo(400));
	},
	'a reset': (route) =>
		anyRequest(route).replyWithError(
			Object.assign(new Error('socket hang up'), { code: 'ECONNRESET' }),
		),
};

describe.each(['stopWorkflow', 'continueRegularOutput', 'continueErrorOutput'])(
	'On Error: %s',
	(onError) => {
		describe.each(['accessToken', 'oAuth2'])('with the %s credential', (authentication) => {
			describe.each(CALLS)('%s', (operation, parameters, route) => {
				test.each(Object.keys(FAULTS))('keeps every secret out of %s', async (fault) => {
					FAULTS[fault](route, authentication === 'oAuth2' && operation !== 'oauth.refresh');
					// By expression, since an error carries its node's parameters as they were typed.
					const [[name, value]] = Object.entries(parameters);

					const { error, items, failed } = await run(
						operation,
						{ authentication, [name]: '={{ $json.value }}' },
						{ settings: { onError }, items: [{ value }] },
					);

					// n8n itself adds the input's fields to an item on the error output.
					const reports =
						error ??
						[...items, ...failed].map((item) => ({ ...item, json: { ...item.json, value: 0 } }));
					const text = inspect(reports, { depth: null, showHidden: true, maxStringLength: null });
					expect(text).toContain('[item 0]');
					for (const secret of [...Object.values(SECRETS), ...OTHER_SECRETS]) {
						expect(text).not.toContain(secret);
						expect(text).not.toContain(new URLSearchParams({ secret }).toString().slice(7));
					}
				});
			});
		});
	},
);

test('a new secret is not quoted when the rest of the reply is missing', async () => {
	anyRequest('POST /v1/accounts/5/access-tokens').reply(200, { accessTokenSecret: 'just made' });
	const additionalFields = { accountId: '5', organizationId: '7' };
	const { error } = await run('accessToken.create', { authentication: 'oAuth2', additionalFields });
	expect(error.message).toContain('without the accessTokenId');
	expect(inspect(error, { depth: null })).not.toContain('just made');
});

describe('door secrets', () => {
	const invitation = { token: 'hush', url: 'https://example.com/hush', isExpired: false };
	const device = { id: 1, webKey: 'hush', settings: { backupPin1: 'hush', pinEnabled: true } };
	const user = { id: 1, invitation };
	const share = {
		id: 1,
		token: 'hush',
		webKey: { url: 'hush' },
		source: { device },
		receiver: { user },
	};
	const filters = { organizationId: '7' };

	describe.each([
		['user.get', { userId: id('1') }, '/v2/users/1', user],
		['user.getAll', { filters }, '/v2/users', [user]],
		['userGroup.get', { userGroupId: id('1') }, '/v1/user-groups/1', { id: 1, users: [user] }],
		['userGroup.getAll', { filters }, '/v1/user-groups', [{ id: 1, users: [user] }]],
		['device.get', { deviceId: id('1') }, '/v2/devices/1', device],
		['device.getAll', { filters }, '/v2/devices', [device]],
		['deviceGroup.getAll', { filters }, '/v1/device-groups', [{ id: 1, deviceList: [device] }]],
		['share.get', { shareId: id('1') }, '/v2/shares/1', share],
		['share.getAll', {}, '/v2/shares', [share]],
	])('%s', (operation, parameters, path, body) => {
		beforeEach(() => {
			anyRequest(`GET ${path}`).reply(200, body);
			anyRequest('GET /v1/devices/1').optionally().reply(200, device);
		});

		test.each([true, false])('leaves them out with Simplify %s', async (simplify) => {
			const { json } = await run(operation, { ...parameters, simplify });
			expect(json[0].id).toBe(1);
			expect(JSON.stringify(json)).not.toContain('hush');
		});

		test('gives them when asked', async () => {
			const { json } = await run(operation, { ...parameters, options: { includeSecrets: true } });
			expect(json).toEqual([body].flat());
		});
	});
});
