import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json';
import { pack } from '../../scripts/n8n/install';
import { PREVIEWS } from '../../scripts/previews/shapes';
import { projectRoot, run, scratchFolder } from '../../scripts/shell';
import { useStage } from '../support/stage';

let scratch;
beforeAll(async () => (scratch = await scratchFolder('install')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A repository with the files of the work tree, so that changes are tested before they are committed. */
async function gitUrl() {
	const cwd = join(scratch, 'repository');
	const files = await run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
		cwd: projectRoot,
	});
	for (const file of files.trim().split('\n')) {
		if (existsSync(join(projectRoot, file))) cpSync(join(projectRoot, file), join(cwd, file));
	}
	const identity = [
		'-c',
		'user.name=test',
		'-c',
		'user.email=test@example.com',
		'-c',
		'commit.gpgsign=false',
	];
	for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']])
		await run('git', args, { cwd });
	return `git+${pathToFileURL(cwd)}`;
}

describe.each([
	['the packed tarball', () => pack(scratch)],
	['a git URL', gitUrl],
])('installed from %s', (_name, source) => {
	const real = useStage(async () => ({ source: await source() }));
	const modules = () => join(real.n8n.folder, '.n8n/nodes/node_modules');

	test('it runs the onboarding', async () => {
		await real.api.publish(await real.stage.addExample('onboarding'));
		expect((await real.stage.onboard('guest@example.com')).signedInAs).toBe('guest@example.com');
	});

	test('it brings only what n8n loads, the README and the licence', async () => {
		const folder = join(modules(), manifest.name);
		const files = readdirSync(folder, { recursive: true, withFileTypes: true })
			.filter((entry) => entry.isFile())
			.map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1));
		const listLoaded = "require('.'); console.log(JSON.stringify(Object.keys(require.cache)))";
		const env = { ...process.env, NODE_PATH: join(projectRoot, 'node_modules') };
		const loaded = JSON.parse(
			await run(process.execPath, ['-e', listLoaded], { cwd: folder, env }),
		);

		const previews = PREVIEWS.map(({ path }) => `dist/nodes/Bold/__schema__/${path}`);

		expect(files).toEqual(expect.arrayContaining(previews));
		expect(
			files
				.filter((file) => !loaded.some((path) => path.endsWith(`/${manifest.name}/${file}`)))
				.filter((file) => !previews.includes(file))
				.sort(),
		).toEqual([
			'LICENSE',
			'README.md',
			...manifest.n8n.nodes.map((file) => `${file}on`),
			'dist/nodes/Bold/bold.dark.svg',
			'dist/nodes/Bold/bold.svg',
			'package.json',
		]);
		expect(readdirSync(modules()).filter((name) => !name.startsWith('.'))).toEqual([manifest.name]);
	});
});
