import {
	type Caller,
	demand,
	find,
	type Json,
	onlyFields,
	Refusal,
	refuse,
	type Routes,
} from '../http';
import { ACCOUNT_ID, type Store } from '../store';

const NO_ROUTE = { status: 404, body: 'No such route' };

/** Of a reading such as "refused (400)". */
const statusIn = (reading: string): number => Number(reading.slice(-4, -1));

export function accountRoutes(store: Store): Routes {
	const organization = (id: number): Json => ({
		id,
		name: 'Sandbox organization',
		permissions: store.permissions,
	});

	function newToken(
		caller: Caller,
		accountId: number,
		body: Json,
	): ReturnType<Store['addAccessToken']> {
		if (caller.kind !== 'bearer' || accountId !== ACCOUNT_ID) {
			refuse(403, 'Forbidden', 'Only the signed-in account can make a token');
		}
		demand(typeof body.organizationId === 'number', 'organizationId is required');
		return store.addAccessToken(body.organizationId);
	}

	function newCode(clientId: unknown, userId: unknown): Json {
		demand(store.clients.has(String(clientId)), 'Unknown client');
		const user = userId === undefined ? undefined : find(store.users, userId);
		const code = store.addCode({ clientId: String(clientId), userId: user?.id });
		return { code, expiration: new Date(Date.now() + 600_000).toISOString() };
	}

	return {
		'GET /v1/account': ({ caller }) => {
			const user = store.users.get(caller.userId ?? 0);
			return user
				? { id: user.id, email: user.emailAddress, phone: user.phoneNumber }
				: {
						id: ACCOUNT_ID,
						email: 'owner@example.com',
						personalOrganization: {
							id: store.personalOrganizationId,
							name: 'Sandbox organization',
						},
					};
		},
		'GET /v1/organization': ({ caller }) =>
			caller.kind === 'basic'
				? organization(caller.organizationId)
				: refuse(404, 'NotFound', 'Not signed in as an organization'),
		'GET /v1/organizations/#': (_request, id) => organization(id),

		'POST /v1/accounts/#/access-tokens': ({ caller, body }, accountId) => {
			onlyFields(body, 'organizationId description dateExpiration');
			return {
				...newToken(caller, accountId, body),
				clientId: Number(caller.via),
				accountId,
				...body,
			};
		},
		'POST /v1/accounts/#/api-keys': ({ caller, body }, accountId) => {
			onlyFields(body, 'organizationId description');
			const token = newToken(caller, accountId, body);
			return { apiKeyId: token.accessTokenId, apiKeySecret: token.accessTokenSecret };
		},

		'POST /v2/integrations/#/authorization': ({ caller, body }, clientId) => {
			const { authorizationUser } = store.readings;
			if (authorizationUser === 'retired') throw new Refusal(NO_ROUTE);
			if (authorizationUser.startsWith('refused'))
				refuse(statusIn(authorizationUser), 'Forbidden', 'Not for this client');
			if (caller.kind !== 'basic') refuse(403, 'Forbidden', 'This call takes an access token');
			onlyFields(body, 'clientId responseType scope allowed userId');
			demand(
				body.clientId === clientId && body.responseType === 'code',
				'Not a request for a code',
			);
			demand(body.allowed === true && body.scope, 'allowed and scope are required');
			return {
				...newCode(
					clientId,
					store.readings.authorizationUser === 'named' ? body.userId : undefined,
				),
				clientId,
			};
		},
		'POST /v2/users/#/impersonate': ({ caller, body }, userId) => {
			const { impersonate } = store.readings;
			if (impersonate === 'absent (404)') throw new Refusal(NO_ROUTE);
			if (impersonate === 'absent (405)') refuse(405, 'NoRoute', 'No such call');
			if (impersonate.startsWith('not allowed'))
				refuse(statusIn(impersonate), 'Forbidden', 'Not for this token');
			demand(caller.kind === 'basic', 'Not signed in at organization level');
			onlyFields(body, 'client scope');
			demand(typeof body.client === 'string', 'client is text');
			return newCode(body.client, userId);
		},
	};
}
