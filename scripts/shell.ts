import { type ChildProcess, spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

export const projectRoot = resolve(__dirname, '..');

/** Runs a command to its end and gives its stdout. A failure carries the end of its output. */
export async function run(command: string, args: string[], options: SpawnOptions): Promise<string> {
	const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
	let stdout = '';
	let stderr = '';
	child.stdout.on('data', (chunk: Buffer) => (stdout += chunk.toString()));
	child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
	const [code] = await once(child, 'close');
	if (code !== 0) {
		throw new Error(`${command} ${args.join(' ')} failed:\n${(stderr + stdout).slice(-4000)}`);
	}
	return stdout;
}

/** Ends this process with advice, if a program is missing. */
export function assertInstalled(programs: string[]): void {
	// On a Mac without its developer tools they exist, and fail.
	const missing = programs.filter((program) => spawnSync(program, ['--version']).status !== 0);
	if (missing.length === 0) return;
	console.error(`This needs ${missing.join(', ')}. Install that first, and run it again.
  Debian or Ubuntu: sudo apt-get install ${missing.join(' ')}
  macOS:            xcode-select --install`);
	process.exit(1);
}

/** Waits for a server that was just spawned to print that it is ready. */
export async function waitUntilReady(
	name: string,
	child: ChildProcess,
	readyLine: RegExp,
	timeoutMs?: number,
): Promise<void> {
	let output = '';
	for (const stream of [child.stdout, child.stderr]) {
		stream?.on('data', (chunk: Buffer) => (output += chunk.toString()));
	}
	child.on('error', (error) => (output += `${error.message}. Is it installed?`));
	const isReady = (): boolean => {
		if (hasEnded(child)) throw new Error(`${name} did not start:\n${output}`);
		return readyLine.test(output);
	};
	await waitFor(`${name} to start`, isReady, timeoutMs);
}

function hasEnded(child: ChildProcess): boolean {
	return child.exitCode !== null || child.signalCode !== null;
}

/** Asks a child process to end, and insists after ten seconds. */
export async function stopProcess(child: ChildProcess): Promise<void> {
	if (hasEnded(child)) return;
	const insist = setTimeout(() => child.kill('SIGKILL'), 10_000);
	child.kill('SIGTERM');
	await once(child, 'exit');
	clearTimeout(insist);
}

export async function scratchFolder(purpose: string): Promise<string> {
	return await mkdtemp(join(tmpdir(), `n8n-nodes-bold-${purpose}-`));
}

export async function freePort(): Promise<number> {
	const server = createServer().listen(0, '127.0.0.1');
	await once(server, 'listening');
	const { port } = server.address() as AddressInfo;
	await once(server.close(), 'close');
	return port;
}

/** Asks until the answer is truthy, and gives that answer. */
export async function waitFor<T>(
	what: string,
	ask: () => T | false | undefined | Promise<T | false | undefined>,
	timeoutMs = 60_000,
): Promise<T> {
	const deadline = Date.now() + timeoutMs;
	while (Date.now() < deadline) {
		const answer = await ask();
		if (answer) return answer;
		await delay(150);
	}
	throw new Error(`Gave up waiting for ${what} after ${timeoutMs / 1000} s`);
}
