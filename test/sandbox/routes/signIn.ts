import { type Answer, type Caller, refuse, type Request } from '../http';
import type { Store } from '../store';

/** The pages and the calls that need no Authorization header. */
export function answerSignIn(store: Store, request: Request): Answer | undefined {
	const route = `${request.method} ${request.path}`;
	if (route === 'POST /v2/oauth/token') return issueTokens(store, request);
	if (route === 'POST /v2/oauth/revoke') return signOut(store, request);
	if (!/^(GET|POST) \/(authorize)?$/.test(route)) return undefined;

	const { client_id: clientId, redirect_uri: redirectUri, response_type, state } = request.query;
	const client = store.clients.get(clientId);
	if (!client || client.redirectUri !== redirectUri || response_type !== 'code' || !state) {
		return { status: 400, body: 'Unknown client or redirect URI' };
	}
	if (request.method === 'GET') {
		return { status: 200, body: CONSENT_PAGE, headers: { 'content-type': 'text/html' } };
	}
	const callback = new URL(redirectUri);
	callback.searchParams.set('state', state);
	if (request.body.answer === 'allow')
		callback.searchParams.set('code', store.addCode({ clientId }));
	else callback.searchParams.set('error', 'access_denied');
	return { status: 302, headers: { location: callback.href } };
}

const CONSENT_PAGE = `<!doctype html><title>Bold sandbox</title>
<h1>Bold sandbox</h1><p>Give this client access to your locks?</p>
<form method="post">
<button name="answer" value="allow">Allow</button> <button name="answer" value="deny">Deny</button>
</form>`;

/** As in RFC 7009, a token that is not known gets a 200 too. */
function signOut(store: Store, { body }: Request): Answer {
	if (store.clients.get(String(body.client_id))?.clientSecret !== body.client_secret)
		return { status: 401, body: { error: 'invalid_client' } };
	store.bearers.delete(String(body.token));
	store.refreshTokens.delete(String(body.token));
	return { status: 200, body: {} };
}

function issueTokens(store: Store, { headers, body }: Request): Answer {
	const form = body as Record<string, string>;
	const fail = (error: string, description: string, status = 400): Answer => ({
		status,
		body: { error, error_description: description },
	});
	if (headers.authorization || !headers['content-type']?.includes('x-www-form-urlencoded')) {
		return fail('invalid_request', 'Send a form, and no Authorization header');
	}
	const client = store.clients.get(form.client_id);
	if (!client || client.clientSecret !== form.client_secret) {
		return fail('invalid_client', 'InvalidClient', 401);
	}
	if (form.grant_type === 'refresh_token') {
		const grant = store.refreshTokens.get(form.refresh_token);
		if (grant?.clientId !== client.clientId) return fail('invalid_grant', 'InvalidRefreshToken');
		store.refreshTokens.delete(form.refresh_token);
		store.bearers.delete(grant.bearer);
		return { status: 200, body: store.signIn(grant) };
	}
	if (form.grant_type !== 'authorization_code')
		return fail('unsupported_grant_type', 'Unknown grant');
	const grant = store.codes.get(form.code);
	if (grant?.clientId !== client.clientId || form.redirect_uri !== client.redirectUri) {
		return fail('invalid_grant', 'InvalidAuthorizationCode');
	}
	store.codes.delete(form.code);
	return { status: 200, body: store.signIn(grant) };
}

export function callerOf(store: Store, { headers }: Request): Caller {
	const [scheme, token = ''] = String(headers.authorization).split(' ');
	const [id, secret] = Buffer.from(token, 'base64').toString().split(':');
	const basic = store.accessTokens.get(id);
	if (scheme === 'Basic' && basic && basic.secret === secret) {
		return { kind: 'basic', via: id, organizationId: basic.organizationId };
	}
	const bearer = scheme === 'Bearer' ? store.bearers.get(token) : undefined;
	return bearer ?? refuse(401, 'Unauthorized', 'Invalid credentials');
}
