import type { INode } from 'n8n-workflow';
import { randomBytes } from 'node:crypto';
import { copyFile, readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { DEFAULT_BASE_URL } from '../../nodes/Bold/transport/credential';
import { Sandbox } from '../../test/sandbox';
import type { Client } from '../../test/sandbox/store';
import { projectRoot } from '../shell';
import type { StoredCredential, WorkflowFile } from './api';
import type { N8n } from './server';
import { LATER_YEAR } from './workflow';

const EXAMPLES = join(projectRoot, 'examples');

export async function exampleNames(): Promise<string[]> {
	const files = await readdir(EXAMPLES);
	return files.filter((file) => file.endsWith('.json')).map((file) => basename(file, '.json'));
}

export async function readExample(name: string): Promise<WorkflowFile> {
	return JSON.parse(await readFile(join(EXAMPLES, `${name}.json`), 'utf8')) as WorkflowFile;
}

type Credentials = Record<'accessToken' | 'oAuth2' | 'headerAuth', StoredCredential>;

/** A running n8n with credentials for a sandbox: where the demo, the tests and the benchmark begin. */
export class Stage {
	private constructor(
		readonly n8n: N8n,
		readonly sandbox: Sandbox,
		readonly credentials: Credentials,
		/** The OAuth client of the app that onboarded users sign in to. */
		readonly app: Client,
		/** What callers of the example webhooks send as X-Api-Key. */
		readonly apiKey: string,
	) {}

	static async on(n8n: N8n): Promise<Stage> {
		await n8n.start();
		for (const list of ['people.csv', 'plans.csv'])
			await copyFile(join(EXAMPLES, list), join(n8n.filesFolder, list));
		const sandbox = await Sandbox.start();
		const calendar = await readFile(join(EXAMPLES, 'rental.ics'), 'utf8');
		sandbox.files.set('/rental.ics', calendar.replace(/(?<=VALUE=DATE:)\d{4}/g, `${LATER_YEAR}`));
		sandbox.files.set('/plans.csv', await readFile(join(EXAMPLES, 'plans.csv'), 'utf8'));
		const { api } = n8n;
		const { store, url } = sandbox;
		const app = store.addClient('app://signed-in');
		const apiKey = randomBytes(16).toString('hex');
		const credentials = {
			accessToken: await api.addCredential('Sandbox access token', 'boldAccessTokenApi', {
				...store.addAccessToken(),
				clientId: app.clientId,
				clientSecret: app.clientSecret,
				baseUrl: url,
				authUrl: `${url}/`,
			}),
			oAuth2: await addOAuthClient(n8n, sandbox, 'Sandbox sign-in', api.oauthRedirectUri),
			headerAuth: await api.addCredential('Webhook key', 'httpHeaderAuth', {
				name: 'X-Api-Key',
				value: apiKey,
			}),
		};
		await api.connect(credentials.oAuth2, (link) => sandbox.consent(link, 'allow'));
		return new Stage(n8n, sandbox, credentials, app, apiKey);
	}

	async stop(): Promise<void> {
		await this.n8n.stop();
		await this.sandbox.stop();
	}

	/** Does what a builder does after importing: choose credentials, and point at the file. */
	async add(workflow: WorkflowFile, instead: Partial<Credentials> = {}): Promise<string> {
		const credentials = { ...this.credentials, ...instead };
		const fitted = (node: INode): INode => {
			const { authentication, fileSelector, nodeCredentialType } = node.parameters;
			const isBold = node.type.startsWith('n8n-nodes-bold.');
			const kind = nodeCredentialType
				? 'accessToken'
				: (authentication ?? (isBold && 'accessToken'));
			const { type, id, name } = credentials[kind as keyof Credentials] ?? {};
			const file = fileSelector && join(this.n8n.filesFolder, basename(String(fileSelector)));
			return {
				...(type && { credentials: { [type]: { id, name } } }),
				...node,
				parameters: { ...node.parameters, ...(file && { fileSelector: file }) },
			};
		};
		return await this.n8n.api.addWorkflow({ ...workflow, nodes: workflow.nodes.map(fitted) });
	}

	/** An example whose addresses lead to the sandbox. */
	async example(name: string): Promise<WorkflowFile> {
		const text = JSON.stringify(await readExample(name))
			.replace(/https:\/\/example\.com(?=\/\w+\.(?:ics|csv))/g, this.sandbox.url)
			.replace(DEFAULT_BASE_URL, this.sandbox.url);
		return JSON.parse(text) as WorkflowFile;
	}

	async addExample(name: string, instead: Partial<Credentials> = {}): Promise<string> {
		const workflow = await this.example(name);
		if (name !== 'oauth-sign-in') return await this.add(workflow, instead);
		// Bold ties a client to one redirect URI, and this example has its own.
		const callback = `${this.n8n.url}/webhook/bold-sign-in/callback`;
		const { store, url } = this.sandbox;
		const { clientId, clientSecret } = store.addClient(callback);

		const accessToken = await this.n8n.api.addCredential(
			'Sandbox token with the sign-in client',
			'boldAccessTokenApi',
			{
				...store.addAccessToken(),
				clientId,
				clientSecret,
				baseUrl: url,
				authUrl: `${url}/`,
			},
		);
		// The editor gives a new node the credential that was saved last, which should be the app's.
		await this.n8n.api.saveAgain(this.credentials.accessToken);
		return await this.add(workflow, { accessToken });
	}

	/** Calls an example's webhook as its owner's server would. */
	async post(
		path: string,
		body: object,
	): Promise<{ status: number; body: Record<string, unknown> }> {
		const response = await this.n8n.api.callWebhook(path, {
			method: 'POST',
			headers: { 'content-type': 'application/json', 'x-api-key': this.apiKey },
			body: JSON.stringify(body),
		});
		return { status: response.status, body: (await response.json()) as Record<string, unknown> };
	}

	/** From the onboarding webhook to the app's sign-in. The example must be published. */
	async onboard(
		email: string,
		phone?: string,
	): Promise<{ reply: Record<string, unknown>; signedInAs: unknown }> {
		const { status, body } = await this.post('bold-onboarding', { email, phone });
		if (status !== 200) throw new Error(`The onboarding gave ${status}: ${JSON.stringify(body)}`);
		const account = await this.sandbox.signInApp(this.app, String(body.code));
		return { reply: body, signedInAs: account.email };
	}
}

export async function addOAuthClient(
	{ api }: N8n,
	{ store, url }: Sandbox,
	name: string,
	redirectUri: string,
): Promise<StoredCredential> {
	const { clientId, clientSecret } = store.addClient(redirectUri);
	const data = { clientId, clientSecret, baseUrl: url, authUrl: `${url}/` };
	return await api.addCredential(name, 'boldOAuth2Api', data);
}
