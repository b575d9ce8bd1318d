import { execFileSync, spawn } from 'node:child_process';
import { chownSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, run, scratchFolder, stopProcess, waitUntilReady } from '../../scripts/shell';

/** Debian keeps PostgreSQL's server programs off the PATH. */
function postgresProgram(name) {
	const root = '/usr/lib/postgresql';
	const versions = existsSync(root) ? readdirSync(root).sort((a, b) => b - a) : [];
	return versions.map((version) => join(root, version, 'bin', name)).find(existsSync) ?? name;
}

/** PostgreSQL refuses to run as root. */
function unprivileged() {
	if (process.getuid?.() !== 0) return {};
	const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
	return { uid, gid };
}

/** A private PostgreSQL and Redis on loopback. */
export class Services {
	processes = [];

	/** Gives the settings with which n8n uses them. */
	async start() {
		this.folder = await scratchFolder('queue');
		const options = { ...unprivileged(), cwd: this.folder };
		if (options.uid) chownSync(this.folder, options.uid, options.gid);
		const [postgresPort, redisPort] = [String(await freePort()), String(await freePort())];

		await run(
			postgresProgram('initdb'),
			['-D', 'data', '-U', 'n8n', '-A', 'trust', '-E', 'UTF8', '--no-locale'],
			options,
		);
		const postgres = ['-D', 'data', '-h', '127.0.0.1', '-p', postgresPort, '-k', '', '-F'];
		await this.launch(postgresProgram('postgres'), postgres, options);
		await this.launch(
			'redis-server',
			['--bind', '127.0.0.1', '--port', redisPort, '--save', ''],
			options,
		);
		return {
			EXECUTIONS_MODE: 'queue',
			OFFLOAD_MANUAL_EXECUTIONS_TO_WORKERS: 'true',
			DB_TYPE: 'postgresdb',
			DB_POSTGRESDB_HOST: '127.0.0.1',
			DB_POSTGRESDB_PORT: postgresPort,
			DB_POSTGRESDB_USER: 'n8n',
			DB_POSTGRESDB_DATABASE: 'postgres',
			QUEUE_BULL_REDIS_HOST: '127.0.0.1',
			QUEUE_BULL_REDIS_PORT: redisPort,
		};
	}

	async stop() {
		await Promise.all(this.processes.map(stopProcess));
		if (this.folder) rmSync(this.folder, { recursive: true, force: true });
	}

	async launch(program, args, options) {
		const child = spawn(program, args, options);
		this.processes.push(child);
		await waitUntilReady(program, child, /ready to accept connections/i);
	}
}
