import { createAccessToken, TOKEN_ROUTES } from '../api/accessTokens';
import { ownAccount } from '../api/accounts';
import { organizationId } from '../form/commonFields';
import { dateField } from '../form/dates';
import {
	additionalFields,
	defaulted,
	notice,
	optional,
	options,
	refusingEmptyExpression,
} from '../form/field';
import { operation, type Resource } from '../form/operation';
import { parseEnd } from '../input/moment';
import { oneOf, parseId, parseLine } from '../input/simple';
import { toInstant } from '../input/timeZone';
import { badInput } from '../transport/failure';

const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create access token',
	description: 'Make an access token, with whose ID and secret workflows act for an organization',
	endpoints: Object.values(TOKEN_ROUTES),
	fields: {
		warning: notice({
			displayName:
				"Bold shows the secret only once, and n8n keeps it in this execution's data. Copy it into a Bold Access Token credential, then delete the execution. This operation needs a Bold OAuth2 credential. The token is for your personal organization, unless you add the field 'Organization ID'.",
			name: 'secretNotice',
			type: 'notice',
			default: '',
		}),
		description: optional(
			{
				displayName: 'Description',
				name: 'description',
				type: 'string',
				default: '',
				placeholder: 'e.g. n8n onboarding',
				description: "What the token is for, to recognize it in Bold's portal",
			},
			parseLine,
		),
		...additionalFields({
			organizationId,
			accountId: refusingEmptyExpression(
				{
					displayName: 'Account ID',
					name: 'accountId',
					type: 'string',
					default: '',
					placeholder: 'e.g. 1234',
					description: 'Only needed for another account than the one that is signed in',
				},
				parseId,
			),
			expiry: dateField(
				refusingEmptyExpression,
				{
					displayName: 'Expires At',
					name: 'dateExpiration',
					type: 'dateTime',
					default: '',
					description:
						"When the token stops working, in the workflow's time zone. A date alone, or one that you pick here and leave at 00:00, includes that whole day.",
				},
				parseEnd,
				{ readsPickedDays: true },
			),
		}),
		...options({
			route: defaulted(
				{
					displayName: 'Route',
					name: 'route',
					type: 'options',
					options: [
						{
							name: 'Access Tokens',
							value: 'accessTokens',
							description: "The call in Bold's integration guide",
						},
						{
							name: 'API Keys',
							value: 'apiKeys',
							description: 'Its likely successor, for when Bold no longer has the other',
						},
					],
					default: 'accessTokens',
				},
				oneOf(['accessTokens', 'apiKeys']),
			),
		}),
	},
	check({ route, expiry }, { timeZone }) {
		if (expiry !== undefined && Date.parse(toInstant(expiry, timeZone)) <= Date.now())
			throw badInput(
				"'Expires At' is in the past, so the token would never work",
				'Give a later time.',
				toInstant(expiry, timeZone),
			);
		if (route !== 'apiKeys' || expiry === undefined) return;
		throw badInput(
			"'Expires At' is not known to work on the route 'API Keys'",
			'The token might never expire. Remove the field, or use the other route.',
		);
	},
	unordered: 'It makes a new token, which no other call knows of',
	async perform(bold, input) {
		const { route, expiry, organizationId, description } = input;
		const accountId = input.accountId ?? (await ownAccount(bold)).id;
		const dateExpiration = expiry === undefined ? undefined : toInstant(expiry, bold.host.timeZone);
		const body = { organizationId, description, dateExpiration };
		const { raw, ...token } = await createAccessToken(bold, route, accountId, body);
		return { accountId, organizationId, ...raw, ...token };
	},
});

export const accessToken: Resource = {
	name: 'Access Token',
	value: 'accessToken',
	description: "An organization's API key",
	operations: [create],
};
