import { randomBytes } from 'node:crypto';
import { optional, options } from '../../form/field';
import { operation } from '../../form/operation';
import { parseLine, parseLongText } from '../../input/simple';
import { redirectUri } from './fields';

export const getAuthorizationUrl = operation({
	name: 'Get Authorization URL',
	value: 'getAuthorizationUrl',
	action: 'Get authorization URL',
	description:
		'Make the OAuth link on which a person signs in to Bold and gives your client access',
	endpoints: [],
	fields: {
		redirectUri,
		...options({
			state: optional(
				{
					displayName: 'State',
					name: 'state',
					type: 'string',
					default: '',
					description:
						'Text that Bold hands back with the code, to tell whose sign-in it is. By default a random one, which nobody can guess.',
				},
				parseLongText,
			),
			scope: optional(
				{
					displayName: 'Scope',
					name: 'scope',
					type: 'string',
					default: '',
					placeholder: 'e.g. read activate',
					description:
						"What to ask for, with spaces between the words. By default the credential's scope, or else all that the client may do.",
				},
				parseLine,
			),
		}),
	},
	async perform(bold, input) {
		const credential = await bold.credential();
		const state = input.state ?? randomBytes(24).toString('base64url');
		const scope = input.scope ?? credential.scope;
		const url = new URL(credential.authUrl);
		url.search = new URLSearchParams({
			client_id: credential.field('clientId'),
			response_type: 'code',
			state,
			redirect_uri: input.redirectUri,
			...(scope && { scope }),
		}).toString();
		return { url: url.href, state };
	},
});
