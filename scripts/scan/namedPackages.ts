import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../shell';

/** The newest scanner fails a repository in which a second package.json has a name or workspaces. */
export async function otherNamedPackages(repository: string): Promise<string[]> {
	const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*/package.json'];
	const files = (await run('git', listing, { cwd: repository })).split('\n').filter(Boolean);
	const named = [];
	for (const file of files) {
		const manifest = JSON.parse(await readFile(join(repository, file), 'utf8')) as object;
		if ('name' in manifest || 'workspaces' in manifest) named.push(`${file} is a second package`);
	}
	return named;
}
