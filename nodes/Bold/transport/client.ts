import type { IHttpRequestOptions } from 'n8n-workflow';
import { Connection } from './connection';
import type { Authentication, Credential } from './credential';
import { type Call, describeEndpoint, type Endpoint, isWrite, pathOf } from './endpoint';
import { failureIn, type Response, retryAfterMs } from './errorResponse';
import { Failure } from './failure';
import { Gate } from './gate';
import { Facts } from './givingWay';
import { History, recordEnd } from './history';
import { Lane } from './lane';
import { type Claim, Ticket } from './order';
import { Reply } from './reply';
import { whenToResend } from './resend';
import { RunCache } from './sharing';
import { describeFailedSend, ifCutShort, responseIn } from './thrownError';
import { type Halt, now, pause } from './waiting';
import { Width } from './width';

/** What the client needs of n8n, for one item or for one call by a trigger or a picker. */
export interface Host {
	authentication: Authentication;
	/** n8n's ID of the credential, which tells two OAuth sign-ins apart. */
	credentialId?: string | null;
	timeZone: string;
	/** Equal for hosts that send alike: with the same time-out, proxy, batches and so on. */
	requestSettings: string;
	/** Whether the node has Request Options, which triggers and pickers lack. */
	hasRequestOptions: boolean;
	/** Every secret that has passed through, for errors to leave out. */
	secrets: string[];
	readCredential(): Promise<Credential>;
	sendSigned(request: IHttpRequestOptions): Promise<Response>;
	sendUnsigned(request: IHttpRequestOptions): Promise<Response>;
}

/** What the items of one run share. */
export interface Shared {
	lane: Lane;
	width: Width;
	/** Bounds the requests under way. */
	requests: Gate;
	cache: RunCache;
	history: History;
	/** The clients that have received something which Bold gives only once. */
	onceOnlyReplies: Set<BoldClient>;
	/** Ends all waiting and sending. */
	halted: Halt;
	/** Stops an item that has written nothing yet. An item that has begun to write may complete its work. */
	stopped?: Halt;
}

export interface Limits {
	/** Without it, the run finds its own width. */
	maxConcurrency?: number;
	maxWaitSeconds: number;
	/** An activation: someone is at the door, so its requests go first. */
	isUrgent?: boolean;
}

export function createShared(limits: Limits, halted: Halt): Shared {
	const lane = new Lane(limits.maxWaitSeconds, limits.isUrgent);
	const width = new Width(limits.maxConcurrency);
	return {
		lane,
		width,
		requests: new Gate(width),
		cache: new RunCache(),
		history: new History(),
		onceOnlyReplies: new Set(),
		halted,
	};
}

/** Well under the default Max Wait, so that one request that hangs fails nobody who waits behind it. */
export const DEFAULT_TIMEOUT_MS = 20_000;

const RETRY_DELAYS_MS = [250, 500, 1000];

/** Sends calls to Bold: paced, resent only when that is safe, and with Bold's errors read. */
export class BoldClient {
	readonly arrivedAt = now();
	/** What the call sets, by which a retry gives way. */
	facts: Facts;
	private resolved: Promise<Credential> | undefined;
	/** Its place in the order of arrival. A client that was not enqueued neither waits nor gives way. */
	private ticket: Ticket | undefined;
	private hasWritten = false;
	private isTooLate: Halt | undefined;
	private readonly halt: Halt = () =>
		this.shared.halted() ??
		(this.hasWritten ? undefined : (this.shared.stopped?.() ?? this.isTooLate?.()));

	constructor(
		readonly host: Host,
		private readonly shared: Shared,
	) {
		this.facts = new Facts(this, 0, shared.history);
	}

	get history(): History {
		return this.shared.history;
	}

	get width(): Width {
		return this.shared.width;
	}

	/** Reads the credential once, because each read costs n8n a database query. */
	async credential(): Promise<Credential> {
		return await (this.resolved ??= this.host.readCredential());
	}

	async send(call: Call): Promise<Reply> {
		const { endpoint } = call;
		const { lane, requests, width } = this.shared;
		this.assertCredentialFits(endpoint);
		this.host.secrets.push(...(call.secrets ?? []));
		const request = await this.requestFor(call);
		const { pacer } = await this.connection();

		for (let faults = 0; ;) {
			const { sentAt, answer, outcome } = await requests.admit(async () => {
				const sentAt = await pacer.slot(lane, this.halt);
				const answer = await this.transmit(request, call);
				const outcome = answer instanceof Failure ? answer : this.judge(answer, endpoint);
				// The gate lets the next requests in by this, so it cannot wait until afterwards.
				if (outcome instanceof Failure && outcome.info.isTemporary) width.narrow();
				else width.answered(describeEndpoint(endpoint), now() - sentAt);
				return { sentAt, answer, outcome };
			});
			const send = outcome instanceof Failure ? outcome.info.send : undefined;
			const resend = whenToResend(send);
			if (!(answer instanceof Failure)) {
				if (send?.trouble === 'limited')
					pacer.refused(lane, sentAt, resend === 'whenLimitLifts' ? retryAfterMs(answer) : 0);
				else pacer.accepted(lane, sentAt);
			}
			if (resend === 'whenLimitLifts') continue;
			// A request that n8n aborted looks like a broken connection.
			const cancelled = answer instanceof Failure && !isWrite(endpoint) && this.shared.halted();
			if (cancelled) throw cancelled;
			this.hasWritten ||= isWrite(endpoint);
			if (outcome instanceof Reply) {
				if (endpoint.givesOnce) this.shared.onceOnlyReplies.add(this);
				return outcome;
			}
			if (resend !== 'shortly' || faults === RETRY_DELAYS_MS.length) throw outcome;
			await pause(RETRY_DELAYS_MS[faults++], this.halt);
		}
	}

	/** From this time on, by `now`, it fails in place of sending its first write. */
	setDeadline(time: number, failure: Failure): void {
		this.isTooLate = () => (now() > time ? failure : undefined);
	}

	/** Loads something once for all items of the run that use the same credential. */
	async once<T>(name: string, load: () => Promise<T>, isPermanent = false): Promise<T> {
		const key = `${name} ${(await this.credential()).identity}`;
		return await this.shared.cache.once(key, load, isPermanent);
	}

	/**
	 * Loads something anew. Executions of this sign-in that ask for it at the same time share one
	 * read.
	 */
	async fresh<T>(name: string, load: () => Promise<T>): Promise<T> {
		const { isUrgent, maxWaitSeconds } = this.shared.lane;
		if (isUrgent) return await load();
		const { signIn } = await this.credential();
		const key = [name, signIn, maxWaitSeconds, this.host.requestSettings].join();
		return await (await this.connection()).reads.share(key, load, this.halt);
	}

	forgetReads(): void {
		this.shared.cache.forgetReads();
	}

	async pause(ms: number): Promise<void> {
		await pause(ms, this.halt);
	}

	/**
	 * Gives what all executions with this credential share. An access token is recognized by its
	 * value. OAuth tokens change, so there the credential's ID counts.
	 */
	async connection(): Promise<Connection> {
		const { authentication, credentialId } = this.host;
		const { identity } = await this.credential();
		return Connection.of(authentication === 'oAuth2' ? `${credentialId} ${identity}` : identity);
	}

	/**
	 * Takes this call's place in the order of arrival. The caller must `release` it, come what may.
	 * `call` is an object that is the same for every try of this call.
	 */
	enqueue(claim: Claim, call: object): void {
		const { lane, history } = this.shared;
		this.ticket = new Ticket({ lane, connection: async () => await this.connection() });
		this.facts = new Facts(call, this.ticket.number, history);
		this.ticket.hold(claim);
	}

	/** Adds the subjects that a lookup has shown the call to be about. */
	hold(claim: Claim): void {
		this.ticket?.hold(claim);
	}

	/** Whether an earlier call that has not ended holds this subject. */
	async isBehind(subject: string): Promise<boolean> {
		return (await this.ticket?.isBehind(subject)) ?? false;
	}

	/** Whether an earlier call has ended since the history's `position`, that wrote about one of these subjects. */
	hasWritesSince(position: number, subjects: string[]): boolean {
		const { number = 0 } = this.ticket ?? {};
		return this.history
			.writesSince(position, subjects)
			.some(({ place, connection }) => place < number && connection === this.facts.connection);
	}

	/** Waits for the earlier calls that hold these subjects. If another run has written about them, this run's reads are forgotten. */
	async waitForEarlier(subjects: string[] = []): Promise<void> {
		if (!this.ticket) return;
		this.facts.connection ??= (await this.connection()).id;
		await this.ticket.waitFor(subjects, this.halt);
		if (this.history.takeWritesAbout(subjects)) this.forgetReads();
	}

	/** Holds and waits for a subject that the call learns of while it runs, as `waitForEarlier` does. */
	async claim(claim: Claim): Promise<void> {
		this.hold(claim);
		await this.waitForEarlier(claim.after);
	}

	release({ hasWritten = this.hasWritten, hasSucceeded = false } = {}): void {
		if (!this.ticket) return;
		const { connection, firstTry, whenDone, whenFailed } = this.facts;
		const written = hasWritten ? this.ticket.subjects : [];
		const settlement = hasSucceeded ? whenDone : whenFailed;
		if (connection && (written.length > 0 || settlement))
			recordEnd({ written, settlement, place: firstTry.place, connection, run: this.history.id });
		this.ticket.release();
	}

	assertCredentialFits({ needs }: Endpoint): void {
		if (!needs || needs === this.host.authentication) return;
		const name = needs === 'oAuth2' ? 'OAuth2' : 'Access Token';
		throw new Failure(`This needs an ${name} credential`, {
			code: 'WrongCredential',
			advice: `Choose a Bold ${name} credential in the node.`,
		});
	}

	private async requestFor(call: Call): Promise<IHttpRequestOptions> {
		const { method, asClient } = call.endpoint;
		const isBasic = this.host.authentication === 'accessToken' && !asClient && !call.bearer;
		const request: IHttpRequestOptions = {
			method,
			// The Basic credential adds its own base URL when it signs.
			baseURL: isBasic ? undefined : (await this.credential()).baseUrl,
			url: pathOf(call),
			qs: call.query,
			body: call.body,
			headers: {
				Accept: 'application/json',
				...(call.bearer && { Authorization: `Bearer ${call.bearer}` }),
			},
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

	private async transmit(request: IHttpRequestOptions, call: Call): Promise<Response | Failure> {
		const send = call.endpoint.asClient || call.bearer ? 'sendUnsigned' : 'sendSigned';
		try {
			// n8n signs a request by writing into it.
			return await this.host[send]({ ...request, headers: { ...request.headers } });
		} catch (error) {
			return (
				responseIn(error) ?? describeFailedSend(error, call.endpoint, this.host.hasRequestOptions)
			);
		}
	}

	private judge(response: Response, endpoint: Endpoint): Reply | Failure {
		return (
			ifCutShort(response, endpoint) ??
			failureIn(response, endpoint, this.host.authentication) ??
			new Reply(endpoint, response.statusCode, response.body)
		);
	}
}
