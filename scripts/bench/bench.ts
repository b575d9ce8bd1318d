import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RateLimit } from '../../test/sandbox/rateLimit';
import { N8n } from '../n8n/server';
import { Stage } from '../n8n/stage';
import { boldStep, builtInStep, chain, peopleSteps, type Step } from '../n8n/workflow';
import { freePort, waitFor } from '../shell';
import { median, type Rates } from './judge';

export type Contender = 'Bold' | 'HTTP Request';

export interface Conditions {
	latencyMs: number;
	rateLimit?: () => RateLimit;
	/** In seconds, for the header of a 429. */
	retryAfter?: number;
}

export interface Work extends Conditions {
	users: number;
}

export interface Measurement {
	seconds: number;
	requests: number;
	writes: number;
	items: number;
	count(outcome: string): number;
}

export type Cost = Rates & { run: Measurement };

export interface Result {
	seconds: number;
	created: number;
	refused: number;
}

export interface Memory {
	peakMegabytes: number;
	/** After a garbage collection. */
	heapMegabytes: number;
}

const RUN_TIMEOUT_MS = 900_000;

/** A real n8n and a sandbox, in which nodes are timed. */
export class Bench {
	private runs = 0;

	private constructor(
		readonly stage: Stage,
		private readonly probeUrl: string,
	) {}

	static async with<T>(work: (bench: Bench) => Promise<T>): Promise<T> {
		const port = await freePort();
		const n8n = await N8n.create({
			nodeOptions: ['--expose-gc', '--require', join(__dirname, 'probe.js')],
			env: { BENCH_PROBE_PORT: String(port) },
		});
		let stage: Stage | undefined;
		try {
			stage = await Stage.on(n8n);
			return await work(new Bench(stage, `http://127.0.0.1:${port}`));
		} finally {
			await (stage ?? n8n).stop();
		}
	}

	async run(contender: Contender, work: Work): Promise<Result> {
		const { sandbox, n8n } = this.stage;
		const { runData } = await n8n.api.execution(await this.sendAll(contender, work));

		const count = (status: number): number =>
			sandbox.log.filter((entry) => entry.status === status).length;
		return {
			seconds: runData.Create[0].executionTime / 1000,
			created: count(200),
			refused: count(429),
		};
	}

	/** Runs steps that start with Start, and measures the last. `requests` is how many are sure to come. */
	async measure(steps: Step[], conditions: Conditions, requests = 1): Promise<Measurement> {
		const { sandbox, n8n } = this.stage;
		const executionId = await this.start(steps, conditions, requests);
		const { runData, error } = await n8n.api.execution(executionId);
		if (error) throw new Error(error.message);
		const [{ executionTime, data }] = runData[steps[steps.length - 1].name];
		const outcomes = data?.main[0]?.map(({ json }) => json.outcome) ?? [];
		return {
			seconds: executionTime / 1000,
			requests: sandbox.log.length,
			writes: sandbox.log.filter(({ method }) => method !== 'GET').length,
			items: outcomes.length,
			count: (outcome) => outcomes.filter((one) => one === outcome).length,
		};
	}

	/** The steps of a Sync that reads a file, which is written here. */
	fileSteps(name: string, text: string, sync: Step): Step[] {
		writeFileSync(join(this.stage.n8n.filesFolder, name), text);
		return [
			builtInStep('Start', 'manualTrigger', 1),
			builtInStep('File', 'readWriteFile', 1, { fileSelector: name }),
			sync,
		];
	}

	/** The median of three runs. */
	async costPerItem(size: number, work: () => Promise<Measurement>): Promise<Cost> {
		const runs: Measurement[] = [];
		const rises: number[] = [];
		while (runs.length < 3)
			rises.push(await this.heapRiseDuring(async () => runs.push(await work())));
		const [run, megabytes] = [median(runs), rises.sort((a, b) => a - b)[1]];
		console.log(
			`  ${size}: ${run.requests} requests, ${run.seconds.toFixed(2)} s, heap up by ${megabytes.toFixed(0)} MB`,
		);
		return { size, seconds: run.seconds / size, megabytes: megabytes / size, run };
	}

	/** How far n8n's heap rises above its resting size during the work, in megabytes. */
	private async heapRiseDuring(work: () => Promise<unknown>): Promise<number> {
		const { heapMegabytes } = await this.memoryAtRest();
		await this.probe('watch');
		await work();
		return Number(await (await this.probe('highest')).text()) - heapMegabytes;
	}

	async memoryAtRest(): Promise<Memory> {
		// n8n holds on to an execution until its next one.
		await this.run('HTTP Request', { users: 1, latencyMs: 0 });
		return (await (await this.probe('memory')).json()) as Memory;
	}

	/** Runs and clients of ours that are still reachable. */
	async liveObjects(): Promise<number> {
		return Number(await (await this.probe('live')).text());
	}

	async liveObjectsDuringARun(): Promise<number> {
		const executionId = await this.sendAll('Bold', { users: 1, latencyMs: 3000 });
		const count = await this.liveObjects();
		await this.stage.n8n.api.execution(executionId);
		return count;
	}

	private async sendAll(contender: Contender, work: Work): Promise<string> {
		const steps = [...peopleSteps(work.users, `run${++this.runs}-`), this.stepOf(contender)];
		this.stage.sandbox.store.contacts.clear();
		return await this.start(steps, work, work.users);
	}

	/** Starts an execution, and gives its ID once the sandbox has had that many requests. */
	private async start(
		steps: Step[],
		{ latencyMs, rateLimit, retryAfter }: Conditions,
		requests: number,
	): Promise<string> {
		const { sandbox, n8n } = this.stage;
		const id = await this.stage.add(chain('Benchmark', steps));
		sandbox.log.length = 0;
		Object.assign(sandbox, { latencyMs, retryAfter, rateLimit: rateLimit?.() });

		const executionId = await n8n.api.startManually(id, 'Start');
		// Asking n8n whether it is done would take time from the node that is being measured.
		await waitFor('the last request', () => sandbox.log.length >= requests, RUN_TIMEOUT_MS);
		return executionId;
	}

	private async probe(question: string): Promise<Response> {
		return await fetch(`${this.probeUrl}/${question}`, { headers: { connection: 'close' } });
	}

	private stepOf(contender: Contender): Step {
		const fields = { email: '={{ $json.email }}', phone: '={{ $json.phone }}' };
		const onError = 'continueRegularOutput';
		if (contender === 'Bold') {
			return {
				...boldStep('Create', { resource: 'user', operation: 'createManaged', ...fields }),
				onError,
			};
		}
		const { type, id, name } = this.stage.credentials.accessToken;
		const parameters = Object.entries({ ...fields, managed: '={{ true }}' });
		const step = builtInStep('Create', 'httpRequest', 4.2, {
			method: 'POST',
			url: `${this.stage.sandbox.url}/v1/users`,
			authentication: 'predefinedCredentialType',
			nodeCredentialType: type,
			sendBody: true,
			bodyParameters: { parameters: parameters.map(([name, value]) => ({ name, value })) },
		});
		return { ...step, onError, credentials: { [type]: { id, name } } };
	}
}
