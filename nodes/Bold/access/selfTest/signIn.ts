import { getAccount } from '../../api/accounts';
import { type CODE_ROUTES, createAuthorization } from '../../api/authorizations';
import { exchangeForTokens } from '../../api/oauth';
import { getUser } from '../../api/users';
import { parseClientId } from '../../input/simple';
import { asFailure, attempt, Failure, FailureFacts } from '../../transport/failure';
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
		}).catch(ifMistyped(({ status }) => status === 400 && "the credential's 'Client ID'"));
		const tokens = await exchangeForTokens(bold, code, uri).catch(
			ifMistyped(({ status, code }) =>
				status === 401 || code === 'invalid_client'
					? "the credential's 'Client Secret'"
					: status === 400 && "the option 'Redirect URI'",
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

/** For `catch`: a refusal that a mistyped field explains says nothing about whether sign-in works. */
function ifMistyped(fieldFor: (facts: FailureFacts) => string | false): (error: unknown) => never {
	return (error) => {
		const field = fieldFor(asFailure(error).facts);
		throw field
			? new Failure(`Bold refused the sign-in: check ${field}`, { code: 'NotTried' })
			: error;
	};
}
