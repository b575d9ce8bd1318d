import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cachedPackage, isCached } from '../cache';
import { assertInstalled, projectRoot, run } from '../shell';

export const N8N_VERSION = '2.41.1';
export const NODE_VERSION = '24.23.0';

export interface Runtime {
	node: string;
	n8n: string;
	/** A PATH on which `node` is n8n's: n8n starts its task runner by that name. */
	path: string;
}

/** Gets n8n and the Node.js that it needs into the cache. */
export async function installRuntime(): Promise<Runtime> {
	const tool = { name: 'n8n', version: N8N_VERSION };
	// Its SQLite is compiled here.
	if (!isCached(tool)) assertInstalled(['make', 'g++', 'python3']);
	const platform = `${process.platform}-${process.arch}`;
	const nodeFolder = await cachedPackage({
		name: platform === 'darwin-arm64' ? `node-bin-${platform}` : `node-${platform}`,
		version: NODE_VERSION,
		note: 'the Node.js that n8n runs on',
	});
	const path = join(nodeFolder, 'bin') + delimiter + process.env.PATH;
	const env = { ...process.env, PATH: path, npm_config_nodedir: nodeFolder };
	const n8nFolder = await cachedPackage({
		...tool,
		note: 'first run only: about 3 GB and 5 minutes',
		env,
		afterInstall: async (folder) => {
			console.log('Compiling SQLite for n8n (about 2 minutes)');
			const cwd = join(folder, '..', 'sqlite3');
			// In this folder, `node-gyp` is sqlite3's own old copy, which fails on Python 3.12 and later.
			const build = 'node "$npm_config_node_gyp" rebuild --jobs max';
			await run('npm', ['exec', '--call', build], { cwd, env });
		},
	});
	return { node: join(nodeFolder, 'bin', 'node'), n8n: join(n8nFolder, 'bin', 'n8n'), path };
}

/** Builds and packs this project into a folder, and gives the tarball's path. */
export async function pack(destination: string, cwd = projectRoot): Promise<string> {
	const output = await run('npm', ['pack', '--silent', '--pack-destination', destination], {
		cwd,
	});
	return join(destination, output.trim());
}

/** Installs a tarball or git URL where n8n looks for community packages. */
export async function installCommunityPackage(
	userFolder: string,
	source: string,
	env = process.env,
	flags: string[] = [],
): Promise<void> {
	const cwd = join(userFolder, '.n8n', 'nodes');
	await mkdir(cwd, { recursive: true });
	await writeFile(join(cwd, 'package.json'), '{"private":true}');
	// Without --legacy-peer-deps npm adds a second n8n-workflow, whose classes n8n does not know.
	await run('npm', ['install', '--legacy-peer-deps', '--no-audit', '--no-fund', ...flags, source], {
		cwd,
		env,
	});
}
