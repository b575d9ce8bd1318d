import {
	getCredentialAllowedDomains,
	type IExecuteFunctions,
	type IHttpRequestOptions,
} from 'n8n-workflow';
import { DEFAULT_TIMEOUT_MS, type Host } from './client';
import { Credential, CREDENTIAL_TYPES } from './credential';
import { badInput } from './failure';
import { authenticationOf, createHost } from './host';
import { cancellationOf, type Halt, pause } from './waiting';

export interface RequestOptions {
	timeout?: number;
	proxy?: string;
	allowUnauthorizedCerts?: boolean;
	batching?: { batch?: { batchSize?: number; batchInterval?: number } };
}

const ALWAYS_COMPARED = 20;

/**
 * Makes the host for a custom operation, which must itself apply Request Options and the allowed
 * domains.
 */
export async function createListHost(context: IExecuteFunctions): Promise<Host> {
	const type = CREDENTIAL_TYPES[authenticationOf(context.getNode())];
	const data = await context.getCredentials(type, 0);
	const options = context.getNodeParameter('requestOptions', 0, {}) as RequestOptions;
	const defaults = {
		timeout: options.timeout || DEFAULT_TIMEOUT_MS,
		proxy: options.proxy ? proxyAt(options.proxy) : undefined,
		skipSslCertificateValidation: options.allowUnauthorizedCerts === true,
		allowedDomains: getCredentialAllowedDomains({
			node: context.getNode(),
			credentialData: data,
			credentialOwnedSurface: true,
		}),
		abortSignal: context.getExecutionCancelSignal(),
	};
	return inBatches(createHost(context, defaults), options, cancellationOf(defaults.abortSignal));
}

export async function assertOneCredential(
	context: IExecuteFunctions,
	first: Credential,
): Promise<void> {
	const type = CREDENTIAL_TYPES[authenticationOf(context.getNode())];
	const differsAt = async (index: number): Promise<boolean> =>
		await context.getCredentials(type, index).then(
			(data) => new Credential(data).identity !== first.identity,
			() => true,
		);
	const { length } = context.getInputData();
	// Each read is a database query, so a long list is first probed past its last item. A token that
	// depends on the item fails or changes there.
	if (length > ALWAYS_COMPARED && !(await differsAt(length)) && !(await differsAt(length + 1)))
		return;
	for (let index = 1; index < length; index++) {
		if (!(await differsAt(index))) continue;
		throw badInput(
			`The credential holds for the whole list, and differs between item 0 and item ${index}`,
			'Give each organization its own list and node, or a sub-workflow that is called once for each.',
		);
	}
}

function proxyAt(address: string): IHttpRequestOptions['proxy'] {
	const url = URL.canParse(address) ? new URL(address) : undefined;
	// `URL` drops a port that is its scheme's default.
	const port = url?.port || /:(\d+)\/?$/.exec(address)?.[1];
	if (!url?.hostname || !port) {
		throw badInput("'Proxy' is not an address with a port", 'Write it like http://myproxy:3128.');
	}
	const [username, password] = [url.username, url.password].map(decodeURIComponent);
	return {
		host: url.hostname,
		port: Number(port),
		protocol: url.protocol.slice(0, -1),
		auth: username ? { username, password } : undefined,
	};
}

/**
 * Applies the Request Option Batching. The router makes batches of items, but here they are of
 * requests.
 */
function inBatches(host: Host, { batching }: RequestOptions, halt: Halt): Host {
	const { batchSize = 0, batchInterval = 0 } = batching?.batch ?? {};
	if (batchInterval <= 0) return host;
	let sent = 0;
	let batch = Promise.resolve();
	return {
		...host,
		requestSettings: [host.requestSettings, batchSize, batchInterval].join(),
		async sendSigned(request) {
			if (sent > 0 && sent % Math.max(batchSize, 1) === 0) {
				batch = batch.then(async () => await pause(batchInterval, halt));
			}
			sent++;
			await batch;
			return await host.sendSigned(request);
		},
	};
}
