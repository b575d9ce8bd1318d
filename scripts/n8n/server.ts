import { type ChildProcess, spawn } from 'node:child_process';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort, scratchFolder, stopProcess, waitUntilReady } from '../shell';
import { N8nApi } from './api';
import { installCommunityPackage, installRuntime, pack, type Runtime } from './install';

interface Settings {
	/** A tarball or git URL to install. By default this project, freshly packed. */
	source?: string;
	/** For the npm that installs it. */
	npmEnv?: NodeJS.ProcessEnv;
	npmFlags?: string[];
	env?: Record<string, string>;
	/** Options for Node.js, in n8n's main process. */
	nodeOptions?: string[];
}

/** Keeps n8n from calling anything outside this machine. */
const OFFLINE = {
	N8N_LISTEN_ADDRESS: '127.0.0.1',
	N8N_HOST: '127.0.0.1',
	N8N_DIAGNOSTICS_ENABLED: 'false',
	N8N_VERSION_NOTIFICATIONS_ENABLED: 'false',
	N8N_TEMPLATES_ENABLED: 'false',
	N8N_VERIFIED_PACKAGES_ENABLED: 'false',
	N8N_DYNAMIC_BANNERS_ENABLED: 'false',
	N8N_LICENSE_AUTO_RENEW_ENABLED: 'false',
	N8N_PERSONALIZATION_ENABLED: 'false',
	N8N_DISABLED_MODULES: 'mcp-registry,instance-ai',
	N8N_SECURE_COOKIE: 'false',
};

const START_TIMEOUT_MS = 240_000;

/** A real n8n on loopback, in a folder of its own, with this package installed. */
export class N8n {
	readonly api = new N8nApi(() => this.url);
	readonly processes: ChildProcess[] = [];
	/** All that its processes have printed. */
	log = '';

	/** It is chosen just before n8n starts, since another program could take it during the build. */
	private port = 0;

	private constructor(
		private readonly runtime: Runtime,
		private readonly settings: Settings,
		readonly folder: string,
	) {}

	get url(): string {
		return `http://127.0.0.1:${this.port}`;
	}

	/** The one folder that workflows may read. */
	get filesFolder(): string {
		return join(this.folder, 'files');
	}

	/** Does not start it, so that the caller can be ready to stop it first. */
	static async create(settings: Settings = {}): Promise<N8n> {
		const runtime = await installRuntime();
		return new N8n(runtime, settings, await scratchFolder('n8n'));
	}

	async start(): Promise<void> {
		await mkdir(this.filesFolder);
		await installCommunityPackage(
			this.folder,
			this.settings.source ?? (await pack(this.folder)),
			this.settings.npmEnv,
			this.settings.npmFlags,
		);
		this.port = await freePort();
		await this.resume();
		await this.api.setUpOwner();
	}

	async startWorker(): Promise<void> {
		await this.launch([this.runtime.n8n, 'worker'], /n8n worker is now ready/);
	}

	/** Ends its processes and keeps its data. */
	async pause(): Promise<void> {
		await Promise.all(this.processes.splice(0).map(stopProcess));
	}

	async resume(): Promise<void> {
		const args = [...(this.settings.nodeOptions ?? []), this.runtime.n8n, 'start'];
		await this.launch(args, /Editor is now accessible/);
	}

	async stop(): Promise<void> {
		await this.pause();
		await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
	}

	private async launch(args: string[], readyLine: RegExp): Promise<void> {
		const env = {
			...OFFLINE,
			PATH: this.runtime.path,
			HOME: this.folder,
			TZ: process.env.TZ,
			N8N_USER_FOLDER: this.folder,
			N8N_PORT: String(this.port),
			N8N_RUNNERS_BROKER_PORT: String(await freePort()),
			N8N_RESTRICT_FILE_ACCESS_TO: this.filesFolder,
			WEBHOOK_URL: this.url,
			N8N_EDITOR_BASE_URL: this.url,
			...this.settings.env,
		};
		const child = spawn(this.runtime.node, args, { cwd: this.folder, env });
		this.processes.push(child);
		for (const stream of [child.stdout, child.stderr]) {
			stream.on('data', (chunk: Buffer) => (this.log += chunk.toString()));
		}
		await waitUntilReady('n8n', child, readyLine, START_TIMEOUT_MS);
	}
}
