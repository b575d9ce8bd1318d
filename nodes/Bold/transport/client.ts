import type { IHttpRequestOptions } from 'n8n-workflow';
import { Connection, type Learnt } from './connection';
import type { Authentication, Credential } from './credential';
import { type Call, type Endpoint, isSafeToRepeat, isWrite, pathOf } from './endpoint';
import { failureIn, isRateLimited, type Response, retryAfterMs } from './errorResponse';
import { attempt, Failure } from './failure';
import { Gate } from './gate';
import type { Lane } from './pacer';
import { Reply } from './reply';
import { Lookups } from './sharing';
import { type FailedSend, failedSendOf, responseIn } from './thrownError';
import type { Turn } from './turns';
import { type Halt, pause, waitFor } from './waiting';

/** What the client needs of n8n, for one item or for one call by a trigger or a picker. */
export interface Host {
	authentication: Authentication;
	/** n8n's own, which tells two OAuth sign-ins apart. */
	credentialId?: string | null;
	timeZone: string;
	/** Equal for hosts that send alike: with the same time-out, proxy, batches and so on. */
	requestSettings: string;
	/** Every secret that has passed through, for errors to leave out. */
	secrets: string[];
	readCredential(): Promise<Credential>;
	sendSigned(request: IHttpRequestOptions): Promise<Response>;
	sendUnsigned(request: IHttpRequestOptions): Promise<Response>;
}

/** What the items of one run share. */
export interface Shared {
	/** That of the run's first item, where a credential differs by item. */
	connection?: Promise<Connection>;
	lane: Lane;
	/** Bounds the requests under way. */
	requests: Gate;
	lookups: Lookups;
	/** Ends all waiting and sending. */
	halted: Halt;
	/** Holds back the items that have written nothing yet. One that has is finished. */
	stopped?: Halt;
}

export interface Limits {
	maxConcurrency: number;
	maxWaitSeconds: number;
	/** Someone is at the door, so it waits for no other run. */
	isUrgent?: boolean;
}

export const DEFAULT_MAX_CONCURRENCY = 10;

export function sharedBy(limits: Limits, halted: Halt): Shared {
	const { maxConcurrency, maxWaitSeconds, isUrgent } = limits;
	return {
		lane: { maxWaitSeconds, isUrgent },
		requests: new Gate(maxConcurrency),
		lookups: new Lookups(),
		halted,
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
	private readonly halt: Halt = () =>
		this.shared.halted() ?? (this.hasWritten ? undefined : this.shared.stopped?.());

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
		const { lane, requests } = this.shared;
		this.assertCredentialFits(endpoint);
		this.host.secrets.push(...(call.secrets ?? []));
		const request = await this.requestFor(call);
		const { pacer } = await this.runConnection();
		const mayResend = endpoint.repeat !== 'acts';

		for (let faults = 0; ;) {
			const { sentAt, answer } = await requests.admit(async () => ({
				sentAt: await pacer.slot(lane, this.halt),
				answer: await this.transmit(request, endpoint),
			}));
			if ('statusCode' in answer && isRateLimited(answer)) {
				// An activation has a daily limit of its own, which must not hold up other calls.
				if (mayResend) pacer.refused(lane, sentAt, retryAfterMs(answer));
				else if (answer.statusCode === 429) pacer.refused({ ...lane }, sentAt, 0);
				if (mayResend) continue;
			} else if ('statusCode' in answer) {
				pacer.accepted(lane, sentAt);
			}
			// A request that n8n aborted looks like a broken connection.
			const cancelled = 'failure' in answer && !isWrite(endpoint) && this.shared.halted();
			if (cancelled) throw cancelled;
			this.hasWritten ||= isWrite(endpoint);
			const outcome = 'statusCode' in answer ? this.judge(answer, endpoint) : answer;
			if (outcome instanceof Reply) return outcome;
			if (!mayResend || !outcome.resend || faults === RETRY_DELAYS_MS.length) throw outcome.failure;
			await pause(RETRY_DELAYS_MS[faults++], this.halt);
		}
	}

	/** Loads something once for all items of the run that use the same credential. */
	async once<T>(name: string, load: () => Promise<T>): Promise<T> {
		return await this.shared.lookups.once(`${name} ${(await this.credential()).identity}`, load);
	}

	/** Loads something anew, together with any execution that needs it now and would read it alike. */
	async fresh<T>(name: string, load: () => Promise<T>): Promise<T> {
		const { isUrgent, maxWaitSeconds } = this.shared.lane;
		if (isUrgent) return await load();
		const key = [name, this.maxConcurrency, maxWaitSeconds, this.host.requestSettings].join();
		return await (await this.connection()).reads.share(key, load, this.halt);
	}

	async pause(ms: number): Promise<void> {
		await pause(ms, this.halt);
	}

	async learnt(): Promise<Learnt> {
		return (await this.connection()).learnt;
	}

	/** Joins the line for these subjects, in all executions. The caller must leave it, come what may. */
	async reserve(subjects: string[]): Promise<Turn> {
		return (await this.runConnection()).turns.reserve(subjects);
	}

	async waitForTurn({ ahead }: Turn): Promise<void> {
		const seconds = this.shared.lane.maxWaitSeconds;
		if (!ahead || (await waitFor(ahead, this.halt, Date.now() + seconds * 1000))) return;
		throw new Failure(
			`An earlier call for the same record was still under way after ${seconds} seconds`,
			{ code: 'Busy', passing: true, advice: 'This call changed nothing. Run it again later.' },
		);
	}

	/** Does a job after all that came earlier for one of its subjects. */
	async inTurn<T>(subjects: string[], job: () => Promise<T>): Promise<T> {
		if (subjects.length === 0) return await job();
		const turn = await this.reserve(subjects);
		return await this.waitForTurn(turn).then(job).finally(turn.leave);
	}

	assertCredentialFits({ needs }: Endpoint): void {
		if (!needs || needs === this.host.authentication) return;
		throw new Failure(`This needs an ${CREDENTIAL_NAMES[needs]} credential`, {
			code: 'WrongCredential',
			advice: `Choose a Bold ${CREDENTIAL_NAMES[needs]} credential in the node.`,
		});
	}

	private async connection(): Promise<Connection> {
		return Connection.of(`${this.host.credentialId} ${(await this.credential()).identity}`);
	}

	/** Spares the other items of a run the reading of their credential, and keeps them in order. */
	private async runConnection(): Promise<Connection> {
		const { shared } = this;
		const isOwn = !shared.connection;
		const connection = await attempt((shared.connection ??= this.connection()));
		if (!(connection instanceof Failure)) return connection;
		if (!isOwn) return await this.runConnection();
		shared.connection = undefined;
		throw connection;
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
