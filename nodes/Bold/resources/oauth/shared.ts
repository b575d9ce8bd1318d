import type { IDataObject } from 'n8n-workflow';
import { parseRedirectUri } from '../../input/url';
import type { BoldClient } from '../../transport/client';
import type { Endpoint } from '../../transport/endpoint';
import { required } from '../shared/field';

export const redirectUri = required(
	{
		displayName: 'Redirect URI',
		name: 'redirectUri',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. https://example.com/webhook/bold',
		description:
			'Where Bold sends the person after signing in. It must be, letter by letter, the address that Bold has for your client.',
	},
	parseRedirectUri,
);

const CHECK_CLIENT = "Check 'Client ID' and 'Client Secret' in the credential.";

export function tokenEndpoint(whenRefused: string): Endpoint {
	return {
		method: 'POST',
		path: '/v2/oauth/token',
		grade: 'guide',
		asClient: true,
		advice: { 400: whenRefused, 401: CHECK_CLIENT, invalid_client: CHECK_CLIENT },
	};
}

/** `secret` is the code or refresh token in the form. */
export async function requestTokens(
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
