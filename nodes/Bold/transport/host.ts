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
import { BoldClient, DEFAULT_MAX_CONCURRENCY, type Host, sharedBy } from './client';
import { type Authentication, Credential, CREDENTIAL_TYPES } from './credential';
import type { Response } from './errorResponse';
import {
	asFailure,
	explain,
	type Explanation,
	type Failure,
	inOneMessage,
	toNodeError,
} from './failure';
import { DEFAULT_MAX_WAIT_SECONDS } from './pacer';
import type { Halt } from './waiting';

export type SingleContext =
	IHookFunctions | ILoadOptionsFunctions | IPollFunctions | IWebhookFunctions;

/** Someone is waiting in the editor, or the next poll is due. */
const TIMEOUT_MS = 30_000;
export const EDITOR_MAX_WAIT_SECONDS = 15;

/** n8n derives a tool's type from its node's. */
export function isTool({ type }: INode): boolean {
	return type.endsWith('Tool');
}

export function authenticationIn(parameter: unknown): Authentication {
	return parameter === 'oAuth2' ? 'oAuth2' : 'accessToken';
}

/** `defaults` are added to every request. */
export function hostOf(
	context: SingleContext | IExecutePaginationFunctions,
	defaults: Partial<IHttpRequestOptions>,
): Host {
	const chosen = context.getNodeParameter('authentication', 'accessToken');
	return hostWith(context, authenticationIn(chosen), defaults);
}

export function hostWith(
	context: SingleContext | IExecutePaginationFunctions | IExecuteFunctions,
	authentication: Authentication,
	defaults: Partial<IHttpRequestOptions>,
): Host {
	const type = CREDENTIAL_TYPES[authentication];
	const { timeout, proxy, allowedDomains, skipSslCertificateValidation } = defaults;
	const secrets: string[] = [];
	let data: ICredentialDataDecryptedObject | undefined;
	return {
		authentication,
		credentialId: context.getNode().credentials?.[type]?.id,
		timeZone: context.getTimezone(),
		requestSettings: JSON.stringify([timeout, proxy, allowedDomains, skipSslCertificateValidation]),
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
			// A token that this item has read spares n8n a database query for each further request.
			const signing =
				data && authentication === 'accessToken'
					? { credentialsDecrypted: { id: '', name: '', type, data } }
					: undefined;
			if (signing || !('makeRoutingRequest' in context)) {
				return await context.helpers.httpRequestWithAuthentication.call(
					context,
					type,
					options,
					signing,
				);
			}
			const [{ json }] = await context.makeRoutingRequest({
				options,
				preSend: [],
				postReceive: [],
			});
			return json as unknown as Response;
		},
	};
}

export async function explainFor(host: Host, failure: Failure): Promise<Explanation> {
	// Read afresh: n8n may have renewed the OAuth tokens, and the new ones are secret too.
	if (failure.facts.said ?? failure.facts.got) await Promise.allSettled([host.readCredential()]);
	return explain(failure, host.secrets);
}

/** For triggers and pickers: the same client as the operations use, and the same error texts. */
export async function withBold<T>(
	context: SingleContext,
	work: (bold: BoldClient) => Promise<T>,
	maxWaitSeconds = DEFAULT_MAX_WAIT_SECONDS,
	halted: Halt = () => undefined,
): Promise<T> {
	const shared = sharedBy({ maxConcurrency: DEFAULT_MAX_CONCURRENCY, maxWaitSeconds }, halted);
	const bold = new BoldClient(hostOf(context, { timeout: TIMEOUT_MS }), shared);
	return await work(bold).catch(async (error) => {
		const explanation = await explainFor(bold.host, asFailure(error));
		// For a list that fails to load or a workflow that fails to publish, n8n shows no description.
		throw toNodeError(context.getNode(), inOneMessage(explanation));
	});
}
