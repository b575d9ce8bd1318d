import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { Failure } from '../transport/failure';
import { idOf } from '../transport/json';

const SUCCESSOR =
	"Check 'Client ID' and 'User'. If those are right, Bold may have retired this call. Its likely successor is POST /v2/users/{userId}/impersonate: set the option 'Route' to 'Impersonate'.";

export const CODE_ROUTES = {
	integration: {
		method: 'POST',
		path: '/v2/integrations/{clientId}/authorization',
		grade: 'guide',
		needs: 'accessToken',
		advice: { 404: SUCCESSOR, 405: SUCCESSOR },
	},
	impersonate: {
		method: 'POST',
		path: '/v2/users/{userId}/impersonate',
		grade: 'reference',
		advice: {
			400: "This route needs a credential that acts for the organization, such as an access token. Check 'Client ID' and 'Scope' too.",
		},
	},
} satisfies Record<string, Endpoint>;

export type Authorization = {
	code: string;
	clientId: IDataObject[string];
	expiration: IDataObject[string];
	userId: number | null;
	userConfirmed: boolean;
};

export async function createAuthorization(
	bold: BoldClient,
	route: keyof typeof CODE_ROUTES,
	{ client, scope, userId }: { client: string; scope: string; userId?: number },
): Promise<Authorization> {
	// Bold's guide has client IDs as numbers and its reference has them as names, so digits go as a
	// number.
	const clientId = String(idOf(client)) === client ? Number(client) : client;
	const reply = await bold.send({
		endpoint: CODE_ROUTES[route],
		path: { clientId, userId },
		body:
			route === 'impersonate'
				? { client, scope }
				: { clientId, responseType: 'code', scope, allowed: true, userId },
	});
	const answer = reply.object();
	const owner = idOf(answer.userId);
	if (userId && owner && owner !== userId) {
		throw new Failure(`Bold made the code for user ${owner}, not for user ${userId}`, {
			status: reply.status,
			code: 'WrongUser',
			advice: "The code is withheld. Set the option 'Route' to 'Impersonate'.",
		});
	}
	return {
		code: reply.text('code'),
		clientId: answer.clientId ?? clientId,
		expiration: answer.expiration ?? null,
		userId: userId ?? owner ?? null,
		userConfirmed: route === 'impersonate' || owner !== undefined,
	};
}
