import type {
	ICredentialDataDecryptedObject,
	IExecuteFunctions,
	IExecutePaginationFunctions,
	IHookFunctions,
	IHttpRequestOptions,
	ILoadOptionsFunctions,
	INode,
	IPollFunctions,
	IWebhookFunctions,
} from 'n8n-workflow';
import { BoldClient, createShared, DEFAULT_TIMEOUT_MS, type Host } from './client';
import { type Authentication, Credential, CREDENTIAL_TYPES } from './credential';
import type { Response } from './errorResponse';
import { asFailure, explain, type Explanation, type Failure, toNodeError } from './failure';
import { DEFAULT_MAX_WAIT_SECONDS } from './lane';
import type { Halt } from './waiting';

export type SingleContext =
	IHookFunctions | ILoadOptionsFunctions | IPollFunctions | IWebhookFunctions;

/** Pickers and publishing wait less long, because someone is waiting in the editor. */
export const EDITOR_MAX_WAIT_SECONDS = 15;

export function authenticationOf({ parameters }: INode): Authentication {
	return parameters.authentication === 'oAuth2' ? 'oAuth2' : 'accessToken';
}

/** `defaults` are added to every request. */
export function createHost(
	context: SingleContext | IExecutePaginationFunctions | IExecuteFunctions,
	defaults: Partial<IHttpRequestOptions>,
): Host {
	const authentication = authenticationOf(context.getNode());
	const type = CREDENTIAL_TYPES[authentication];
	const { timeout, proxy, allowedDomains, skipSslCertificateValidation } = defaults;
	const secrets: string[] = [];
	let data: ICredentialDataDecryptedObject | undefined;
	return {
		authentication,
		credentialId: context.getNode().credentials?.[type]?.id,
		timeZone: context.getTimezone(),
		requestSettings: JSON.stringify([timeout, proxy, allowedDomains, skipSslCertificateValidation]),
		hasRequestOptions: 'getInputData' in context,
		secrets,
		async readCredential() {
			data = (await context.getCredentials(type)) as ICredentialDataDecryptedObject;
			const credential = new Credential(data);
			secrets.push(...credential.secrets);
			return credential;
		},
		sendUnsigned: async (request) => await context.helpers.httpRequest({ ...defaults, ...request }),
		async sendSigned(request) {
			const options = { ...defaults, ...request };
			// Passing on the credential that this item has already read spares n8n a database query for
			// each request.
			const signing =
				data && authentication === 'accessToken'
					? { credentialsDecrypted: { id: '', name: '', type, data } }
					: undefined;
			if (signing || !('makeRoutingRequest' in context)) {
				const { httpRequestWithAuthentication } = context.helpers;
				return await httpRequestWithAuthentication.call(context, type, options, signing);
			}
			const routed = await context.makeRoutingRequest({ options, preSend: [], postReceive: [] });
			return routed[0].json as unknown as Response;
		},
	};
}

/** Reads the credential again first: n8n may have renewed the OAuth tokens, which are secret too. */
export async function explainFor(
	host: Host,
	failure: Failure,
	label?: string,
): Promise<Explanation> {
	if (failure.info.said ?? failure.info.got) await Promise.allSettled([host.readCredential()]);
	return explain(failure, host.secrets, label);
}

/** For triggers and pickers: the same client as the operations use, and the same error texts. */
export async function withBold<T>(
	context: SingleContext,
	work: (bold: BoldClient) => Promise<T>,
	maxWaitSeconds = DEFAULT_MAX_WAIT_SECONDS,
	halted: Halt = () => undefined,
): Promise<T> {
	const shared = createShared({ maxWaitSeconds }, halted);
	const bold = new BoldClient(createHost(context, { timeout: DEFAULT_TIMEOUT_MS }), shared);
	return await work(bold).catch(async (error) => {
		const explanation = await explainFor(bold.host, asFailure(error));
		throw toNodeError(context.getNode(), explanation, true);
	});
}
