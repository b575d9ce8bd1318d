import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';

const CHECK_CLIENT = "Check 'Client ID' and 'Client Secret' in the credential.";

export const OAUTH = {
	exchange: tokenEndpoint(
		"A code works once, for a short time, and only with the 'Redirect URI' that it was made for. Let the person sign in again.",
	),
	refresh: tokenEndpoint(
		'A refresh token works once, and expires when it is not used. Use the newest one, or let the person sign in again.',
	),
	signOut: {
		method: 'POST',
		path: '/v2/oauth/revoke',
		grade: 'assumed',
		asClient: true,
	} satisfies Endpoint,
};

export async function exchangeForTokens(
	bold: BoldClient,
	code: string,
	redirectUri: string,
): Promise<IDataObject> {
	const form = { grant_type: 'authorization_code', code, redirect_uri: redirectUri };
	return await requestTokens(bold, OAUTH.exchange, form, code);
}

export async function refreshTokens(bold: BoldClient, refreshToken: string): Promise<IDataObject> {
	const form = { grant_type: 'refresh_token', refresh_token: refreshToken };
	return await requestTokens(bold, OAUTH.refresh, form, refreshToken);
}

/** Bold's page names RFC 7009, whose field is `token`, and lists other fields. So the caller must check the result. */
export async function signOut(bold: BoldClient, token: string): Promise<void> {
	await bold.send({ endpoint: OAUTH.signOut, body: { token }, secrets: [token] });
}

function tokenEndpoint(whenRefused: string): Endpoint {
	return {
		method: 'POST',
		path: '/v2/oauth/token',
		grade: 'guide',
		asClient: true,
		givesOnce: true,
		advice: { 400: whenRefused, 401: CHECK_CLIENT, invalid_client: CHECK_CLIENT },
	};
}

/** `secret` is the code or refresh token in the form. */
async function requestTokens(
	bold: BoldClient,
	endpoint: Endpoint,
	form: IDataObject,
	secret: string,
): Promise<IDataObject> {
	const reply = await bold.send({ endpoint, body: form, secrets: [secret] });
	const tokens = reply.object();
	const seconds = Number(tokens.expires_in);
	return {
		...tokens,
		access_token: reply.text('access_token'),
		expiresAt: seconds > 0 ? new Date(Date.now() + seconds * 1000).toJSON() : null,
	};
}
