import type { IDataObject } from 'n8n-workflow';
import { joinNotes } from '../input/lists';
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
	if (ofGuide instanceof Failure && !mayBeOfThatRoute(ofGuide)) throw ofGuide;
	const forCertain = await attempt(codeBy(bold, 'impersonate', wanted));
	if (!(forCertain instanceof Failure)) return forCertain;

	if (!isAbsent(forCertain) || (await bold.connection()).hasImpersonate)
		throw because(
			`Bold did not confirm that a code would sign in user ${wanted.userId}, so there is none`,
			forCertain,
			{
				advice: forCertain.info.isTemporary ? forCertain.info.advice : adviceAfter(forCertain),
				unconfirmed: false,
			},
		);
	if (ofGuide instanceof Failure)
		throw new Failure(ofGuide.message, { ...ofGuide.info, advice: adviceAfter(ofGuide) });
	return ofGuide;
}

/** A route's advice for a 404 is to choose the other one, which has been tried by now. */
function adviceAfter({ info: { status, advice } }: Failure): string | undefined {
	return joinNotes(status === 400 && advice, ASK_THE_SELF_TEST);
}

const ASK_THE_SELF_TEST =
	"Check that the user exists. If so, run Organization › Self-Test with the option 'Redirect URI', and set the option 'Route' here as its verdict says.";

/** For a failure of the guide's call. */
export function isRetired({ info: { status = 0 } }: Failure): boolean {
	return [404, 405, 410].includes(status);
}

/** For a failure of Impersonate. Any other 404 can be about the user, and a web page is a gateway's. */
export function isAbsent({ info: { status, bodyIs } }: Failure): boolean {
	return status === 405 ? bodyIs !== 'page' : status === 404 && bodyIs === 'text';
}

/** Whether the other route may work where the guide's has failed. */
function mayBeOfThatRoute(failure: Failure): boolean {
	const { status = 0, code = '' } = failure.info;
	return (
		isRetired(failure) ||
		[400, 403].includes(status) ||
		['WrongUser', 'UnexpectedReply'].includes(code)
	);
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
	if (route === 'impersonate') (await bold.connection()).hasImpersonate = true;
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
