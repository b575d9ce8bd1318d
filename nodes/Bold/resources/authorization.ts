import { oneOf, parseClientId, parseId, parseLine } from '../input/simple';
import type { Endpoint } from '../transport/endpoint';
import { badInput, Failure } from '../transport/failure';
import { idOf } from '../transport/reply';
import { defaulted, narrowing, notice, optional, options } from './shared/field';
import { locator } from './shared/locators';
import { type Resource, steps } from './shared/operation';

const SUCCESSOR =
	"Check 'Client ID' and 'User'. If those are right, Bold may have retired this call. Its likely successor is POST /v2/users/{userId}/impersonate: set the option 'Route' to 'Impersonate'.";

const ROUTES = {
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

const create = steps({
	name: 'Create',
	value: 'create',
	action: 'Create an authorization code',
	description: "Get the one-time code with which a managed user's app signs in",
	endpoints: Object.values(ROUTES),
	fields: {
		warning: notice({
			displayName:
				"Bold's guide does not say how this call names its user. The node sends the user's ID, but if Bold ignores it, the code could sign in someone else. To name the user for certain, add the option 'Route' and choose 'Impersonate'.",
			name: 'userNotice',
			type: 'notice',
			default: '',
			displayOptions: { hide: { '/options.route': ['impersonate'] } },
		}),
		userId: narrowing(
			{
				...locator('User', 'userId', 'searchUsers'),
				description: 'Whose app signs in with the code, usually the result of Create Managed',
			},
			parseId,
		),
		...options({
			clientId: optional(
				{
					displayName: 'Client ID',
					name: 'clientId',
					type: 'string',
					default: '',
					description: "The OAuth client that the app uses. By default, the credential's.",
				},
				parseClientId,
			),
			scope: defaulted(
				{
					displayName: 'Scope',
					name: 'scope',
					type: 'string',
					default: 'platform',
					description: 'What the app may do, with spaces between the words',
				},
				parseLine,
			),
			route: defaulted(
				{
					displayName: 'Route',
					name: 'route',
					type: 'options',
					options: [
						{
							name: 'Integration',
							value: 'integration',
							description: "The call in Bold's integration guide",
						},
						{
							name: 'Impersonate',
							value: 'impersonate',
							description: "The call in Bold's API reference, which names the user for certain",
						},
					],
					default: 'integration',
				},
				oneOf(['integration', 'impersonate']),
			),
		}),
	},
	check({ route, userId }) {
		if (route !== 'impersonate' || userId) return;
		throw badInput("'User' is empty", "The route 'Impersonate' needs one.");
	},
	async perform(bold, { route, userId, scope, ...input }) {
		const client = input.clientId ?? (await bold.credential()).field('clientId', parseClientId);
		// The guide's client IDs are numbers and the reference's are names.
		const clientId = String(idOf(client)) === client ? Number(client) : client;
		const reply = await bold.send({
			endpoint: ROUTES[route],
			path: { clientId, userId },
			body:
				route === 'impersonate'
					? { client: clientId, scope }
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
	},
});

export const authorization: Resource = {
	name: 'Authorization',
	value: 'authorization',
	description: "The code with which a managed user's app signs in",
	operations: [create],
};
