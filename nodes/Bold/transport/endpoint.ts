import type { IDataObject } from 'n8n-workflow';
import type { Authentication } from './credential';
import { Trouble, FailedSend } from './resend';

/** How surely a call is known. docs/bold-api.md explains the four grades. */
export type Grade = 'guide' | 'reference' | 'clients' | 'assumed';

export interface Endpoint {
	method: 'GET' | 'POST' | 'PUT' | 'DELETE';
	/** With `{name}` for each value that goes into the path. */
	path: string;
	grade: Grade;
	/** The one kind of credential that the call takes. The other is refused before any request. */
	needs?: Authentication;
	/** The OAuth token calls: a form with the client's ID and secret, and no Authorization header. */
	asClient?: true;
	/**
	 * What a second send of a write would do. Unless stated, only Retry On Fail makes one.
	 * `harmless`: nothing more than the first, so it is resent like a read.
	 * `doubles`: it makes a second record, so a send whose outcome is unknown is the last.
	 * `acts`: it moves a lock, so it is never resent, not even after a 429.
	 */
	repeat?: 'harmless' | 'doubles' | 'acts';
	/** The reply holds something that Bold gives only once, so the node must never drop it. */
	givesOnce?: true;
	/** An error status that is an answer here, such as 409 for "exists". */
	expects?: number;
	/** What to do next, by HTTP status or by Bold's error code. */
	advice?: Record<string, string>;
}

export interface Call {
	endpoint: Endpoint;
	/** Values for the path's placeholders. */
	path?: Record<string, unknown>;
	query?: IDataObject;
	body?: IDataObject | IDataObject[] | number[];
	/** Values in this call that an error must not repeat, besides the credential's. */
	secrets?: string[];
	/** Someone else's access token, to send in place of the credential. */
	bearer?: string;
}

export function describeEndpoint({ method, path }: Endpoint): string {
	return `${method} ${path}`;
}

export function isWrite({ method }: Endpoint): boolean {
	return method !== 'GET';
}

export function failedSend(endpoint: Endpoint, trouble: Trouble): FailedSend {
	return { trouble, effect: isWrite(endpoint) ? (endpoint.repeat ?? 'write') : 'read' };
}

export function pathOf({ endpoint, path = {} }: Call): string {
	return endpoint.path.replace(/\{(\w+)\}/g, (_, name: string) => {
		const value = path[name];
		if (typeof value !== 'number' && typeof value !== 'string') {
			throw new TypeError(`No ${name} for ${describeEndpoint(endpoint)}`);
		}
		return encodeURIComponent(value);
	});
}
