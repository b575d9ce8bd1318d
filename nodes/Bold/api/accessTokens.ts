import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';

const SUCCESSOR =
	"Check 'Account ID'. If that is right, Bold may have retired this call. Its likely successor is POST /v1/accounts/{accountId}/api-keys: set the option 'Route' to 'API Keys'.";

export const TOKEN_ROUTES = {
	accessTokens: {
		method: 'POST',
		path: '/v1/accounts/{accountId}/access-tokens',
		grade: 'guide',
		needs: 'oAuth2',
		repeat: 'doubles',
		givesOnce: true,
		advice: { 404: SUCCESSOR, 405: SUCCESSOR },
	},
	apiKeys: {
		method: 'POST',
		path: '/v1/accounts/{accountId}/api-keys',
		grade: 'clients',
		needs: 'oAuth2',
		repeat: 'doubles',
		givesOnce: true,
	},
} satisfies Record<string, Endpoint>;

export interface NewAccessToken {
	accessTokenId: string;
	accessTokenSecret: string;
	raw: IDataObject;
}

export async function createAccessToken(
	bold: BoldClient,
	route: keyof typeof TOKEN_ROUTES,
	accountId: number,
	body: { organizationId?: number; description?: string; dateExpiration?: string },
): Promise<NewAccessToken> {
	const reply = await bold.send({ endpoint: TOKEN_ROUTES[route], path: { accountId }, body });
	const prefix = route === 'apiKeys' ? 'apiKey' : 'accessToken';
	return {
		raw: reply.object(),
		accessTokenId: reply.text(`${prefix}Id`),
		accessTokenSecret: reply.text(`${prefix}Secret`),
	};
}
