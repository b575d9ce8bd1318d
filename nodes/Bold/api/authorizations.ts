import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { attempt, because, Failure } from '../transport/failure';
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

export type CodeRoute = 'auto' | keyof typeof CODE_ROUTES;
type Wanted = { client: string; scope: string; userId?: number };

export async function createAuthorization(
	bold: BoldClient,
	route: CodeRoute,
	wanted: Wanted,
): Promise<Authorization> {
	if (route !== 'auto') return await codeBy(bold, route, wanted);
	if (!wanted.userId) return await codeBy(bold, 'integration', wanted);

	// Bold may ignore the user in the guide's call, so that code counts only if the reply names them.
	const ofGuide = await attempt(codeBy(bold, 'integration', wanted));
	if (!(ofGuide instanceof Failure) && ofGuide.userConfirmed) return ofGuide;
	if (ofGuide instanceof Failure && !mayBeRetired(ofGuide)) throw ofGuide;
	const forCertain = await attempt(codeBy(bold, 'impersonate', wanted));
	if (!(forCertain instanceof Failure)) return forCertain;

	const { isTemporary, advice } = forCertain.info;
	if (!isAbsent(forCertain))
		throw because(
			`Bold did not confirm that a code would sign in user ${wanted.userId}, so there is none`,
			forCertain,
			{
				advice: isTemporary ? advice : ASK_THE_SELF_TEST,
				unconfirmed: false,
			},
		);
	if (ofGuide instanceof Failure)
		throw new Failure(ofGuide.message, { ...ofGuide.info, advice: ASK_THE_SELF_TEST });
	return ofGuide;
}

const ASK_THE_SELF_TEST =
	"Check that the user exists. If so, run Organization › Self-Test with the option 'Redirect URI', and set the option 'Route' here as its verdict says.";

/** For a failure of the guide's call. */
export function isRetired({ info: { status = 0 } }: Failure): boolean {
	return [404, 405, 410].includes(status);
}

/** For a failure of Impersonate, where any other 404 can be about the user. */
export function isAbsent({ info: { status, isPlainText = false } }: Failure): boolean {
	return status === 405 || (status === 404 && isPlainText);
}

function mayBeRetired(failure: Failure): boolean {
	return isRetired(failure) || ['WrongUser', 'UnexpectedReply'].includes(failure.info.code ?? '');
}

async function codeBy(
	bold: BoldClient,
	route: keyof typeof CODE_ROUTES,
	{ client, scope, userId }: Wanted,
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
