import { exchangeForTokens, OAUTH } from '../../api/oauth';
import { type Field, notice, optional, options, requiredIfAdded } from '../../form/field';
import { operation } from '../../form/operation';
import { parseLongText } from '../../input/simple';
import { isBlank } from '../../input/value';
import { badInput, Failure } from '../../transport/failure';
import { isSameSecret } from '../../transport/secrets';
import { redirectUri } from './fields';

const callback = options({
	error: optional(
		{
			displayName: 'Returned Error',
			name: 'error',
			type: 'string',
			default: '',
			placeholder: 'e.g. {{ $json.query.error }}',
			description: 'What Bold puts in the callback when the person refuses',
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

/** A forged callback can leave its state out, so what counts is whether the builder added the option. */
const hasState: Field<boolean> = { ...callback.state, read: ({ saved }) => !isBlank(saved) };

export const exchangeCode = operation({
	name: 'Exchange Code',
	value: 'exchangeCode',
	action: 'Exchange code for tokens',
	description:
		"Turn the code from Bold's callback into that person's OAuth access and refresh tokens",
	endpoints: [OAUTH.exchange],
	fields: {
		help: notice({
			displayName:
				"Add the options 'Returned State' and 'Expected State'. Without them, the node cannot tell a forged callback from a real one.",
			name: 'stateNotice',
			type: 'notice',
			default: '',
		}),
		// This is not marked as required, because a denied consent has no code and deserves its own
		// message.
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
		hasState,
	},
	check({ error, state, hasState, expectedState, code }) {
		if (hasState !== Boolean(expectedState)) {
			const [added, missing] = hasState ? ['Returned', 'Expected'] : ['Expected', 'Returned'];
			throw badInput(
				`'${added} State' alone checks nothing`,
				`Add the option '${missing} State' too.`,
			);
		}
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
	unordered: 'A code works once, whichever call comes first',
	perform: async (bold, { code = '', redirectUri }) =>
		await exchangeForTokens(bold, code, redirectUri),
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
