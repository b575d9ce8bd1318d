import type { IDataObject } from 'n8n-workflow';
import { getAccount } from '../../api/accounts';
import { type CodeRoute, createAuthorization, isAbsent, isRetired } from '../../api/authorizations';
import { exchangeForTokens, signOut } from '../../api/oauth';
import { getUser } from '../../api/users';
import { parseClientId } from '../../input/simple';
import type { BoldClient } from '../../transport/client';
import { asFailure, attempt, explain, Failure, FailureInfo } from '../../transport/failure';
import { textIn } from '../../transport/json';
import { isNotTried, need, type Trial } from './trial';
import { A_USER } from './user';

type Outcome = {
	result: 'the right person' | 'someone else' | 'not known' | 'not tried';
	why?: string;
};

export type SignIn = Record<'Automatic' | 'Integration' | 'Impersonate', Outcome> & {
	routeToUse: string;
};

/** Signs in with a code of each route, as the user's app would, and looks at whose account that is. */
export async function trySignIn(
	trial: Trial,
	userId?: number,
	redirectUri?: string,
): Promise<SignIn> {
	const refusals = new Map<CodeRoute, Failure>();
	const isRightPerson = async (route: CodeRoute): Promise<boolean> => {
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
			ifMistyped((info) =>
				isClientUnknown(info)
					? "the credential's 'Client Secret'"
					: info.status === 400 && "the option 'Redirect URI'",
			),
		);
		const account = await getAccount(bold, String(tokens.access_token)).finally(async () => {
			if (!(await isSignedOut(bold, tokens))) trial.stillSignedIn.push(route);
		});
		const email = textIn(account.raw.email);
		if (email) return email.toLowerCase() === trial.email;
		const own = (await getUser(bold, user)).account?.id;
		if (own) return own === account.id;
		throw new Failure('The account that signed in shows no address', { code: 'UnexpectedReply' });
	};
	const by = async (route: CodeRoute): Promise<Outcome> => {
		const isRight = await attempt(isRightPerson(route));
		if (!(isRight instanceof Failure))
			return { result: isRight ? 'the right person' : 'someone else' };
		refusals.set(route, isRight);
		const why = trial.publicTextOf(isRight);
		if (isRight.info.code === 'WrongUser') return { result: 'someone else', why };
		return { result: isNotTried(isRight) ? 'not tried' : 'not known', why };
	};

	const routes = {
		Automatic: await by('auto'),
		Integration: await by('integration'),
		Impersonate: await by('impersonate'),
	};
	const routeWith = (wanted: Outcome['result']): string | undefined =>
		Object.entries(routes).find(([, { result }]) => result === wanted)?.[0];
	await trial.ask('authorizationUser', async () => {
		const { result } = routes.Integration;
		const refusal = refusals.get('integration');
		if (refusal && isRetired(refusal)) return 'retired';
		if (isRefused(refusal)) return `refused (${refusal?.info.status})`;
		return result === 'the right person' ? 'named' : result === 'someone else' && 'ignored';
	});
	await trial.ask('impersonate', async () => {
		const refusal = refusals.get('impersonate');
		if (isRefused(refusal)) return `not allowed (${refusal?.info.status})`;
		if (refusal && isAbsent(refusal)) return `absent (${refusal.info.status})`;
		return routes.Impersonate.result === 'the right person' && 'works';
	});
	const otherwise = routeWith('someone else') ? 'none: hand out no code' : 'not known';
	return { ...routes, routeToUse: routeWith('the right person') ?? otherwise };
}

function isRefused(failure?: Failure): boolean {
	return [400, 403].includes(failure?.info.status ?? 0);
}

/** The sign-in may be the owner's, so it must not outlast the self-test. Only Bold's refusal of it shows that. */
async function isSignedOut(
	bold: BoldClient,
	{ access_token, refresh_token }: IDataObject,
): Promise<boolean> {
	const refusals = [];
	for (const token of [refresh_token, access_token].flatMap((one) => textIn(one) ?? []))
		refusals.push(await attempt(signOut(bold, token)));
	const account = await attempt(getAccount(bold, String(access_token)));
	return !refusals[0] && account instanceof Failure && account.info.status === 401;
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
	if (refusal.info.status !== 400) throw refusal;
	const { message } = explain(refusal, bold.host.secrets);
	const exchanged = await attempt(exchangeForTokens(bold, 'n8n-self-test', redirectUri));
	throw exchanged instanceof Failure && isClientUnknown(exchanged.info)
		? new Failure(`${message}. Check the credential's 'Client ID' and 'Client Secret'`, {
				code: 'NotTried',
			})
		: new Failure(message, { status: 400 });
}

function isClientUnknown({ status, code }: FailureInfo): boolean {
	return status === 401 || code === 'invalid_client';
}

/** For `catch`: a refusal that a mistyped field explains says nothing about whether sign-in works. */
function ifMistyped(fieldFor: (info: FailureInfo) => string | false): (error: unknown) => never {
	return (error) => {
		const field = fieldFor(asFailure(error).info);
		throw field
			? new Failure(`Bold refused the sign-in: check ${field}`, { code: 'NotTried' })
			: error;
	};
}
