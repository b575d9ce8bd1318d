import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { type Answer, type Json, Refusal, type Request, type Routes } from './http';
import type { RateLimit } from './rateLimit';
import { accountRoutes } from './routes/accounts';
import { deviceRoutes } from './routes/devices';
import { eventRoutes, reportEvent } from './routes/events';
import { groupRoutes } from './routes/groups';
import { shareRoutes } from './routes/shares';
import { answerSignIn, callerOf } from './routes/signIn';
import { userRoutes } from './routes/users';
import { type Client, Store } from './store';

export interface Fault {
	/** An answer in place of the real one, a reset, silence, or half of a body and then a cut or silence. */
	play: Answer | 'reset' | 'hang' | 'cut' | 'stall';
	/** Whether the request is carried out first. */
	afterWork?: boolean;
}

export interface LogEntry extends Request {
	/** 0 while there has been no answer. */
	status: number;
	/** The size of the answer's body. */
	bytes?: number;
}

/** A stand-in for Bold on loopback. It shows that we follow Bold's documents, and nothing more. */
export class Sandbox {
	readonly store = new Store();
	readonly log: LogEntry[] = [];
	/** What it serves besides Bold's API, by path. */
	readonly files = new Map<string, string>();
	url = '';
	latencyMs = 0;
	rateLimit: RateLimit | undefined;
	/** In seconds. Without it, a 429 of the rate limit has no Retry-After. */
	retryAfter: number | undefined;
	fault: ((request: Request) => Fault | undefined) | undefined;
	mostInFlight = 0;

	private inFlight = 0;
	private readonly routes: Routes = Object.assign(
		{},
		...[accountRoutes, userRoutes, groupRoutes, shareRoutes, deviceRoutes, eventRoutes].map(
			(routesOf) => routesOf(this.store),
		),
	);
	private readonly server = createServer((incoming, outgoing) => {
		this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
		this.serve(incoming, outgoing)
			.catch((error) => send(outgoing, { status: 500, body: String(error) }))
			.finally(() => this.inFlight--);
	});

	static async start(): Promise<Sandbox> {
		const sandbox = new Sandbox();
		// The HTTP Request node opens a connection for every item at once.
		await once(sandbox.server.listen({ host: '127.0.0.1', port: 0, backlog: 16_384 }), 'listening');
		// A set-up that fails halfway must not keep the tests from ending.
		sandbox.server.unref();
		// Longer than any client keeps a connection, so that none is closed under a request.
		sandbox.server.keepAliveTimeout = 600_000;
		sandbox.url = `http://127.0.0.1:${(sandbox.server.address() as AddressInfo).port}`;
		return sandbox;
	}

	async stop(): Promise<void> {
		this.server.close().closeAllConnections();
		await once(this.server, 'close');
	}

	/** The logged requests of one route, such as "POST /v1/users". */
	requests(route: string): LogEntry[] {
		return this.log.filter((request) => routeOf(request) === route);
	}

	async report(event: Json): Promise<number[]> {
		return await reportEvent(this.store, event);
	}

	/** What a person does on the consent page. Gives the callback's address. */
	async consent(link: string, answer: 'allow' | 'deny'): Promise<string> {
		if (!link.startsWith(`${this.url}/`))
			throw new Error(`Not the sandbox's consent page: ${link}`);
		const body = new URLSearchParams({ answer });
		const response = await fetch(link, { method: 'POST', body, redirect: 'manual' });
		const callback = response.headers.get('location');
		if (!callback) throw new Error(`The consent page said: ${await response.text()}`);
		return callback;
	}

	/** What a user's app does with a code. Gives the account that it is then signed in to. */
	async signInApp(client: Client, code: string): Promise<Json> {
		const body = new URLSearchParams({
			grant_type: 'authorization_code',
			code,
			redirect_uri: client.redirectUri,
			client_id: client.clientId,
			client_secret: client.clientSecret,
		});
		const response = await fetch(`${this.url}/v2/oauth/token`, { method: 'POST', body });
		const tokens = (await response.json()) as Json;
		if (!response.ok) throw new Error(`The sandbox refused the code: ${tokens.error}`);
		const headers = { authorization: `Bearer ${tokens.access_token}` };
		return (await (await fetch(`${this.url}/v1/account`, { headers })).json()) as Json;
	}

	private async serve(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
		const request: LogEntry = { ...(await read(incoming)), status: 0 };
		this.log.push(request);
		const fault: Fault | undefined =
			this.rateLimit?.() === false
				? {
						play: {
							status: 429,
							body: { message: 'Too Many Requests' },
							headers: this.retryAfter ? { 'retry-after': `${this.retryAfter}` } : {},
						},
					}
				: this.fault?.(request);
		if (fault?.afterWork) this.answer(request);
		const answer = fault?.play ?? this.answer(request);
		if (this.latencyMs > 0) await delay(this.latencyMs);
		if (answer === 'reset') incoming.socket.resetAndDestroy();
		if (answer === 'cut' || answer === 'stall') {
			outgoing.writeHead(200, { 'content-type': 'application/json', 'content-length': 1000 });
			outgoing.write(
				'[{"id":',
				() => answer === 'cut' && void delay(10).then(() => incoming.socket.destroy()),
			);
		}
		if (typeof answer === 'string') return;
		request.status = answer.status;
		request.bytes = send(outgoing, answer);
	}

	private answer(request: Request): Answer {
		try {
			if (this.files.has(request.path)) return { status: 200, body: this.files.get(request.path) };
			const page = answerSignIn(this.store, request);
			if (page) return page;
			const handler = this.routes[routeOf(request)];
			if (!handler) return { status: 404, body: 'No such route' };
			const ids = request.path.match(/(?<=\/)\d+/g)?.map(Number) ?? [];
			const body = handler({ ...request, caller: callerOf(this.store, request) }, ...ids);
			return { status: 200, body: structuredClone(body) };
		} catch (error) {
			if (error instanceof Refusal) return error.answer;
			throw error;
		}
	}
}

function routeOf({ method, path }: Request): string {
	return `${method} ${path.replace(/(?<=\/)\d+/g, '#')}`;
}

async function read(incoming: IncomingMessage): Promise<Request> {
	const url = new URL(incoming.url ?? '', 'http://sandbox');
	const raw = await text(incoming);
	const isJson = raw !== '' && incoming.headers['content-type']?.includes('json');
	return {
		method: incoming.method ?? '',
		path: url.pathname,
		query: Object.fromEntries(url.searchParams),
		headers: incoming.headers,
		body: isJson ? JSON.parse(raw) : Object.fromEntries(new URLSearchParams(raw)),
	};
}

function send(outgoing: ServerResponse, { status, body, headers }: Answer): number {
	const isText = typeof body === 'string';
	outgoing.writeHead(status, {
		'content-type': isText ? 'text/plain' : 'application/json',
		...headers,
	});
	const sent = isText ? body : (JSON.stringify(body) ?? '');
	outgoing.end(sent);
	return Buffer.byteLength(sent);
}
