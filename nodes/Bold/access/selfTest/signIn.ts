import { getAccount } from '../../api/accounts';
import { type CODE_ROUTES, createAuthorization } from '../../api/authorizations';
import { exchangeForTokens } from '../../api/oauth';
import { getUser } from '../../api/users';
import { parseClientId } from '../../input/simple';
import type { BoldClient } from '../../transport/client';
import { asFailure, attempt, explain, Failure, FailureFacts } from '../../transport/failure';
import { textIn } from '../../transport/json';
import { isNotTried, need, type Trial } from './trial';
import { A_USER } from './user';

type Outcome = {
	result: 'the right person' | 'someone else' | 'not known' | 'not tried';
	why?: string;
};

export type SignIn = { Integration: Outcome; Impersonate: Outcome; routeToUse: string };

/** Signs in with a code of each route, as the user's app would, and looks at whose account that is. */
export async function trySignIn(
	trial: Trial,
	userId?: number,
	redirectUri?: string,
): Promise<SignIn> {
	const isRightPerson = async (route: keyof typeof CODE_ROUTES): Promise<boolean> => {
		const bold = trial.newClient();
		const [user, uri] = [need(userId, A_USER), need(redirectUri, "the option 'Redirect URI'")];
		const credential = await bold.credential();
		const client = credential.field('clientId', parseClientId);
		// This throws if there is no secret. A code that cannot be exchanged would stay valid, so none
		// is made.
		credential.field('clientSecret');
		const { code } = await createAuthorization(bold, route, {
			client,
			scope: 'platform',
			userId: user,
		}).catch(async (error) => await explainRefusedCode(bold, asFailure(error), uri));
		const tokens = await exchangeForTokens(bold, code, uri).catch(
			ifMistyped((facts) =>
				isClientUnknown(facts)
					? "the credential's 'Client Secret'"
					: facts.status === 400 && "the option 'Redirect URI'",
			),
		);
		const account = await getAccount(bold, String(tokens.access_token));
		const email = textIn(account.raw.email);
		if (email) return email.toLowerCase() === trial.email;
		const own = (await getUser(bold, user)).account?.id;
		if (own) return own === account.id;
		throw new Failure('The account that signed in shows no address', { code: 'UnexpectedReply' });
	};
	const by = async (route: keyof typeof CODE_ROUTES): Promise<Outcome> => {
		const isRight = await attempt(isRightPerson(route));
		if (!(isRight instanceof Failure))
			return { result: isRight ? 'the right person' : 'someone else' };
		const why = trial.publicTextOf(isRight);
		if (isRight.facts.code === 'WrongUser') return { result: 'someone else', why };
		return { result: isNotTried(isRight) ? 'not tried' : 'not known', why };
	};

	const routes = { Integration: await by('integration'), Impersonate: await by('impersonate') };
	const routeWith = (wanted: Outcome['result']): string | undefined =>
		Object.entries(routes).find(([, { result }]) => result === wanted)?.[0];
	await trial.ask('authorizationUser', async () => {
		const { result } = routes.Integration;
		return result === 'the right person' ? 'named' : result === 'someone else' && 'ignored';
	});
	const otherwise = routeWith('someone else') ? 'none: hand out no code' : 'not known';
	return { ...routes, routeToUse: routeWith('the right person') ?? otherwise };
}

/**
 * A 400 can be about the client, the scope or the user, so it passes Bold's reason on. Exchanging a
 * code that cannot exist shows whether Bold knows the client.
 */
async function explainRefusedCode(
	bold: BoldClient,
	refusal: Failure,
	redirectUri: string,
): Promise<never> {
	if (refusal.facts.status !== 400) throw refusal;
	const { message } = explain(refusal, bold.host.secrets);
	const exchanged = await attempt(exchangeForTokens(bold, 'n8n-self-test', redirectUri));
	throw exchanged instanceof Failure && isClientUnknown(exchanged.facts)
		? new Failure(`${message}. Check the credential's 'Client ID' and 'Client Secret'`, {
				code: 'NotTried',
			})
		: new Failure(message, { status: 400 });
}

function isClientUnknown({ status, code }: FailureFacts): boolean {
	return status === 401 || code === 'invalid_client';
}

/** For `catch`: a refusal that a mistyped field explains says nothing about whether sign-in works. */
function ifMistyped(fieldFor: (facts: FailureFacts) => string | false): (error: unknown) => never {
	return (error) => {
		const field = fieldFor(asFailure(error).facts);
		throw field
			? new Failure(`Bold refused the sign-in: check ${field}`, { code: 'NotTried' })
			: error;
	};
}
