import { parseLongText } from '../../input/simple';
import { badInput, Failure } from '../../transport/failure';
import { isSameSecret } from '../../transport/secrets';
import { notice, optional, options, requiredIfAdded } from '../shared/field';
import { steps } from '../shared/operation';
import { redirectUri, requestTokens, tokenEndpoint } from './shared';

const EXCHANGE = tokenEndpoint(
	"A code works once, for a short time, and only with the 'Redirect URI' that it was made for. Let the person sign in again.",
);

const callback = options({
	error: optional(
		{
			displayName: 'Returned Error',
			name: 'error',
			type: 'string',
			default: '',
			placeholder: 'e.g. {{ $json.query.error }}',
			description: "The callback's error, which Bold sets when the person refuses",
		},
		parseLongText,
	),
	state: optional(
		{
			displayName: 'Returned State',
			name: 'state',
			type: 'string',
			default: '',
			placeholder: 'e.g. {{ $json.query.state }}',
			description: "The callback's state, to compare with 'Expected State'",
		},
		parseLongText,
	),
	expectedState: requiredIfAdded(
		{
			displayName: 'Expected State',
			name: 'expectedState',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			description: 'The state that Get Authorization URL gave for this sign-in',
		},
		parseLongText,
	),
});

export const exchangeCode = steps({
	name: 'Exchange Code',
	value: 'exchangeCode',
	action: 'Exchange a code for tokens',
	description: "Turn the code from Bold's callback into that person's access and refresh tokens",
	endpoints: [EXCHANGE],
	fields: {
		help: notice({
			displayName:
				"Add the options 'Returned State' and 'Expected State'. Without them, the node cannot tell a forged callback from a real one.",
			name: 'stateNotice',
			type: 'notice',
			default: '',
		}),
		// Not marked as required: a denied consent has no code, and deserves its own message.
		code: optional(
			{
				displayName: 'Code',
				name: 'code',
				type: 'string',
				typeOptions: { password: true },
				default: '',
				hint: 'After a Webhook node, this is query.code',
			},
			parseLongText,
		),
		redirectUri,
		...callback,
	},
	check({ error, state, expectedState, code }) {
		if (error) throw signInRefused(error);
		if (expectedState && !isSameSecret(state, expectedState)) {
			throw new Failure("'Returned State' does not match 'Expected State'", {
				code: 'StateMismatch',
				advice:
					'This callback does not belong to the sign-in that was started, so its code was not used. Let the person sign in again.',
			});
		}
		if (!code) throw badInput("'Code' is empty", "Map the code from Bold's callback.");
	},
	async perform(bold, { code = '', redirectUri }) {
		const form = { grant_type: 'authorization_code', code, redirect_uri: redirectUri };
		return await requestTokens(bold, EXCHANGE, form, code);
	},
});

function signInRefused(error: string): Failure {
	const isDenial = error === 'access_denied';
	return new Failure(isDenial ? 'The person denied access' : 'Bold could not sign the person in', {
		code: error,
		said: error,
		advice: isDenial
			? 'Nothing was granted. Send a new link if they change their mind.'
			: 'Check the client ID, redirect URI and scope in the link.',
	});
}
