import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { run } from './shell';

const cacheRoot =
	process.env.BOLD_CACHE_DIR ??
	join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'n8n-nodes-bold');

interface Tool {
	name: string;
	version: string;
	/** What the person who waits should know. */
	note: string;
	env?: NodeJS.ProcessEnv;
	afterInstall?: (packageFolder: string) => Promise<unknown>;
}

type Release = Pick<Tool, 'name' | 'version'>;

const folderOf = ({ name, version }: Release): string =>
	join(cacheRoot, `${basename(name)}-${version}`);
const markerOf = (tool: Release): string => join(folderOf(tool), '.complete');

export function isCached(tool: Release): boolean {
	return existsSync(markerOf(tool));
}

/** Installs an npm package once, outside the project, and gives the package's folder. */
export async function cachedPackage(tool: Tool): Promise<string> {
	const folder = folderOf(tool);
	const packageFolder = join(folder, 'node_modules', tool.name);
	if (isCached(tool)) return packageFolder;

	console.log(`Installing ${tool.name} ${tool.version} into ${folder} (${tool.note})`);
	await mkdir(folder, { recursive: true });
	const manifest = { private: true, dependencies: { [tool.name]: tool.version } };
	await writeFile(join(folder, 'package.json'), JSON.stringify(manifest));
	const began = Date.now();
	const sign = (): void =>
		console.log(`  still at work, after ${Math.round((Date.now() - began) / 1000)} s`);
	const heartbeat = setInterval(sign, 20_000);
	try {
		await run('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], {
			cwd: folder,
			env: tool.env,
		});
		await tool.afterInstall?.(packageFolder);
	} finally {
		clearInterval(heartbeat);
	}
	await writeFile(markerOf(tool), '');
	return packageFolder;
}
