import { randomBytes } from 'node:crypto';
import { parse } from 'flatted';
import type { IConnections, INode, IRunExecutionData } from 'n8n-workflow';
import { waitFor } from '../shell';

export interface WorkflowFile {
	name: string;
	nodes: INode[];
	connections: IConnections;
	settings?: object;
}

export interface StoredCredential {
	id: string;
	name: string;
	type: string;
}

export interface ExecutionSummary {
	id: string;
	status: string;
	startedAt: string;
	stoppedAt: string;
}

export type Execution = ExecutionSummary & IRunExecutionData['resultData'];

const UNFINISHED = ['new', 'running'];
/** What n8n answers for a moment after a large run has kept it from pinging its database. */
const DATABASE_NOT_READY = 503;

/** The calls that n8n's editor makes. */
export class N8nApi {
	readonly owner = {
		email: 'owner@example.com',
		password: `Demo1-${randomBytes(6).toString('hex')}`,
	};
	private cookie = '';

	constructor(private readonly urlOf: () => string) {}

	private get url(): string {
		return this.urlOf();
	}

	async rest<T>(method: string, path: string, body?: object): Promise<T> {
		const response = await this.whenReady(`/rest${path}`, DATABASE_NOT_READY, {
			method,
			headers: { 'content-type': 'application/json', cookie: this.cookie, 'push-ref': 'script' },
			body: JSON.stringify(body),
		});
		const text = await response.text();
		if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
		this.cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? this.cookie;
		return (JSON.parse(text) as { data: T }).data;
	}

	async setUpOwner(): Promise<void> {
		await this.rest('POST', '/owner/setup', {
			...this.owner,
			firstName: 'Demo',
			lastName: 'Owner',
		});
	}

	/** Saves a credential without a change. n8n puts back the secrets that it hid when it was read. */
	async saveAgain({ id, name, type }: StoredCredential): Promise<void> {
		const { data } = await this.rest<{ data: object }>(
			'GET',
			`/credentials/${id}?includeData=true`,
		);
		await this.rest('PATCH', `/credentials/${id}`, { name, type, data });
	}

	async addCredential(name: string, type: string, data: object): Promise<StoredCredential> {
		const { id } = await this.rest<StoredCredential>('POST', '/credentials', { name, type, data });
		return { id, name, type };
	}

	get oauthRedirectUri(): string {
		return `${this.url}/rest/oauth2-credential/callback`;
	}

	/** The Connect button. `consent` takes the link and gives the callback. Gives n8n's last page. */
	async connect(
		{ id }: StoredCredential,
		consent: (link: string) => Promise<string>,
	): Promise<string> {
		const callback = await consent(await this.rest('GET', `/oauth2-credential/auth?id=${id}`));
		return await (await fetch(callback, { headers: { cookie: this.cookie } })).text();
	}

	async addWorkflow(workflow: WorkflowFile): Promise<string> {
		return (await this.rest<{ id: string }>('POST', '/workflows', workflow)).id;
	}

	async publish(id: string): Promise<void> {
		const { versionId } = await this.rest<{ versionId: string }>('GET', `/workflows/${id}`);
		await this.rest('POST', `/workflows/${id}/activate`, { versionId });
	}

	/** Saves a change, which is not yet published. */
	async edit(id: string, change: (workflow: WorkflowFile) => void): Promise<void> {
		const { name, nodes, connections } = await this.rest<WorkflowFile>('GET', `/workflows/${id}`);
		const workflow = { name, nodes, connections };
		change(workflow);
		await this.rest('PATCH', `/workflows/${id}`, workflow);
	}

	async unpublish(id: string): Promise<void> {
		await this.rest('POST', `/workflows/${id}/deactivate`, {});
	}

	/** The Execute Workflow button. Gives the execution's ID, unless the trigger waits for a call. */
	async startManually(id: string, trigger: string): Promise<string> {
		const body = { triggerToStartFrom: { name: trigger } };
		return (await this.rest<{ executionId: string }>('POST', `/workflows/${id}/run`, body))
			.executionId;
	}

	/** Starts a workflow by that button, and waits for its end. */
	async run(id: string, trigger: string): Promise<Execution> {
		return await this.execution(await this.startManually(id, trigger));
	}

	/** Newest first. */
	async executions(workflowId: string): Promise<ExecutionSummary[]> {
		const filter = encodeURIComponent(JSON.stringify({ workflowId }));
		const path = `/executions?limit=100&filter=${filter}`;
		const { results } = await this.rest<{ results: ExecutionSummary[] }>('GET', path);
		// n8n reads the running and the finished ones apart, so one that ends in between comes twice.
		return [...new Map(results.map((summary) => [summary.id, summary])).values()];
	}

	/** Waits for its end. */
	async execution(id: string): Promise<Execution> {
		const { data, ...summary } = await waitFor(`execution ${id}`, async () => {
			const found = await this.rest<ExecutionSummary & { data: string }>(
				'GET',
				`/executions/${id}`,
			);
			return !UNFINISHED.includes(found.status) && found;
		});
		return { ...summary, ...(parse(data) as IRunExecutionData).resultData };
	}

	/** Waits out the moment after publishing in which n8n does not know the webhook yet. */
	async callWebhook(path: string, request: RequestInit = {}, kind = 'webhook'): Promise<Response> {
		return await this.whenReady(`/${kind}/${path}`, 404, request);
	}

	private async whenReady(path: string, notYet: number, request: RequestInit): Promise<Response> {
		// When n8n has been busy for long, it drops a kept connection even with a request waiting on it.
		const headers = new Headers(request.headers);
		headers.set('connection', 'close');
		return await waitFor(path, async () => {
			const response = await fetch(this.url + path, { redirect: 'manual', ...request, headers });
			return response.status !== notYet && response;
		});
	}
}
