import type { IHttpRequestOptions } from 'n8n-workflow';
import type { Authentication, Credential } from './credential';
import { type Call, type Endpoint, isSafeToRepeat, isWrite, pathOf } from './endpoint';
import { failureIn, isRateLimited, type Response, retryAfterMs } from './errorResponse';
import { asFailure, Failure } from './failure';
import { Gate } from './gate';
import { type Halt, Pacer } from './pacer';
import { Reply } from './reply';
import { type FailedSend, failedSendOf, responseIn } from './thrownError';

/** What the client needs of n8n, for one item or for one call by a trigger or a picker. */
export interface Host {
	authentication: Authentication;
	/** n8n's own, which tells two OAuth sign-ins apart. */
	credentialId?: string | null;
	timeZone: string;
	/** Every secret that has passed through, for errors to leave out. */
	secrets: string[];
	readCredential(): Promise<Credential>;
	sendSigned(request: IHttpRequestOptions): Promise<Response>;
	sendUnsigned(request: IHttpRequestOptions): Promise<Response>;
}

/** What the items of one run share. */
export interface Shared {
	pacer: Pacer;
	/** Bounds the requests under way. */
	requests: Gate;
	lookups: Map<string, Promise<unknown>>;
	/** Holds back the items that have written nothing yet. One that has is finished. */
	stopped?: Halt;
}

export interface Limits {
	maxConcurrency: number;
	maxWaitSeconds: number;
}

export const DEFAULT_MAX_CONCURRENCY = 10;

export function sharedBy({ maxConcurrency, maxWaitSeconds }: Limits, halted: Halt): Shared {
	return {
		pacer: new Pacer(maxWaitSeconds, halted),
		requests: new Gate(maxConcurrency),
		lookups: new Map(),
	};
}

const RETRY_DELAYS_MS = [250, 500, 1000];

const CREDENTIAL_NAMES: Record<Authentication, string> = {
	accessToken: 'Access Token',
	oAuth2: 'OAuth2',
};

/** Sends calls to Bold: paced, resent only when that is safe, and with Bold's errors read. */
export class BoldClient {
	private resolved: Promise<Credential> | undefined;
	private hasWritten = false;

	constructor(
		readonly host: Host,
		private readonly shared: Shared,
	) {}

	get maxConcurrency(): number {
		return this.shared.requests.limit;
	}

	/** Each read costs n8n a database query, so it is put off until something needs it. */
	async credential(): Promise<Credential> {
		return await (this.resolved ??= this.host.readCredential());
	}

	async send(call: Call): Promise<Reply> {
		const { endpoint } = call;
		const { pacer, requests } = this.shared;
		const stopped: Halt = () => (this.hasWritten ? undefined : this.shared.stopped?.());
		this.assertCredentialFits(endpoint);
		this.host.secrets.push(...(call.secrets ?? []));
		const request = await this.requestFor(call);
		const mayResend = endpoint.repeat !== 'acts';

		for (let faults = 0; ;) {
			const { sentAt, answer } = await requests.admit(async () => ({
				sentAt: await pacer.turn(stopped),
				answer: await this.transmit(request, endpoint),
			}));
			if ('statusCode' in answer && isRateLimited(answer)) {
				pacer.refused(sentAt, retryAfterMs(answer));
				if (mayResend) continue;
			} else if ('statusCode' in answer) {
				pacer.accepted(sentAt);
			}
			this.hasWritten ||= isWrite(endpoint);
			const outcome = 'statusCode' in answer ? this.judge(answer, endpoint) : answer;
			if (outcome instanceof Reply) return outcome;
			if (!mayResend || !outcome.resend || faults === RETRY_DELAYS_MS.length) throw outcome.failure;
			await pacer.pause(RETRY_DELAYS_MS[faults++], stopped);
		}
	}

	/** Loads something once for all items of the run that use the same credential. */
	async once<T>(name: string, load: () => Promise<T>): Promise<T> {
		const { lookups } = this.shared;
		const key = `${name} ${(await this.credential()).identity}`;
		if (!lookups.has(key)) {
			const loading = load();
			lookups.set(key, loading);
			// A refusal holds for every item, but a passing fault must not fail the rest of the list.
			loading.catch(
				(error) => (asFailure(error).facts.status ?? 500) >= 500 && lookups.delete(key),
			);
		}
		return (await lookups.get(key)) as T;
	}

	assertCredentialFits({ needs }: Endpoint): void {
		if (!needs || needs === this.host.authentication) return;
		throw new Failure(`This needs an ${CREDENTIAL_NAMES[needs]} credential`, {
			code: 'WrongCredential',
			advice: `Choose a Bold ${CREDENTIAL_NAMES[needs]} credential in the node.`,
		});
	}

	private async requestFor(call: Call): Promise<IHttpRequestOptions> {
		const { method, asClient } = call.endpoint;
		const isBasic = this.host.authentication === 'accessToken' && !asClient;
		const request: IHttpRequestOptions = {
			method,
			// The Basic credential adds its own base URL when it signs.
			baseURL: isBasic ? undefined : (await this.credential()).baseUrl,
			url: pathOf(call),
			qs: call.query,
			body: call.body,
			headers: { Accept: 'application/json' },
			returnFullResponse: true,
			// A redirect turns a POST into a GET, whose 200 would pass for success.
			disableFollowRedirect: true,
			// n8n renews an OAuth token only when the 401 is thrown.
			ignoreHttpStatusErrors: isBasic || asClient || { ignore: true, except: [401] },
		};
		if (!asClient) return request;

		const credential = await this.credential();
		const form = new URLSearchParams({
			...(call.body as Record<string, string>),
			client_id: credential.field('clientId'),
			client_secret: credential.field('clientSecret'),
		});
		const headers = { ...request.headers, 'Content-Type': 'application/x-www-form-urlencoded' };
		return { ...request, headers, body: form.toString() };
	}

	private async transmit(
		request: IHttpRequestOptions,
		endpoint: Endpoint,
	): Promise<Response | FailedSend> {
		// n8n signs a request by writing into it.
		const copy = { ...request, headers: { ...request.headers } };
		try {
			return await (endpoint.asClient ? this.host.sendUnsigned(copy) : this.host.sendSigned(copy));
		} catch (error) {
			return responseIn(error) ?? failedSendOf(error, endpoint);
		}
	}

	private judge(response: Response, endpoint: Endpoint): Reply | FailedSend {
		const failure = failureIn(response, endpoint, this.host.authentication);
		if (!failure) return new Reply(endpoint, response.statusCode, response.body);
		return { failure, resend: isSafeToRepeat(endpoint) && response.statusCode >= 500 };
	}
}
