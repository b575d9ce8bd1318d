import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json';
import { cachedPackage } from '../../scripts/cache';
import { installCommunityPackage, installRuntime, pack } from '../../scripts/n8n/install';
import { PREVIEWS } from '../../scripts/previews/shapes';
import { projectRoot, run, scratchFolder } from '../../scripts/shell';
import { useStage } from '../support/stage';

let scratch;
beforeAll(async () => (scratch = await scratchFolder('install')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A repository with the files of the work tree, so that changes are tested before they are committed. */
async function repository() {
	const cwd = join(scratch, 'repository');
	if (existsSync(cwd)) return cwd;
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
	return cwd;
}

const gitUrl = async () => `git+${pathToFileURL(await repository())}`;

/** An environment in which `npm` is this release. Node.js 20 comes with 10. */
async function withNpm(version, path = process.env.PATH) {
	const folder = await cachedPackage({ name: 'npm', version, note: 'to test an install with it' });
	// The npm that runs this test has left its own settings behind.
	const inherited = Object.entries(process.env).filter(
		([name]) => !/^npm_(?!config_(registry|cache|nodedir)$)/.test(name),
	);
	const env = {
		...Object.fromEntries(inherited),
		PATH: join(folder, '..', '.bin') + delimiter + path,
	};
	expect((await run('npm', ['--version'], { env })).trim()).toBe(version);
	return env;
}

const [NPM_10, NPM_11, NPM_12] = ['10.9.11', '11.19.1', '12.2.3'];

/** npm 12 does not run on Node.js 20, so it gets the Node.js of n8n. */
const withNpm12 = async () => await withNpm(NPM_12, (await installRuntime()).path);

test('npm 12 refuses a git URL without the flag that the manual gives', async () => {
	const installing = installCommunityPackage(
		join(scratch, 'refused'),
		await gitUrl(),
		await withNpm12(),
	);
	await expect(installing).rejects.toThrow('EALLOWGIT');
});

test("with npm 10, the README's install gives a fresh clone that builds and runs the engine", async () => {
	const [cwd, env] = [join(scratch, 'clone'), await withNpm(NPM_10)];
	await run('git', ['clone', await repository(), cwd], {});
	await run('npm', ['ci', '--ignore-scripts'], { cwd, env });
	const output = await run(
		'npm',
		['test', '--silent', '--', '--json', '--testPathPatterns', 'operations.test'],
		{ cwd, env },
	);
	expect(JSON.parse(output.slice(output.indexOf('{"'))).numPassedTests).toBeGreaterThan(50);
});

describe.each([
	['the packed tarball', async () => ({ source: await pack(scratch) })],
	[
		'a git URL with npm 10',
		async () => ({ source: await gitUrl(), npmEnv: await withNpm(NPM_10) }),
	],
	[
		'a git URL with npm 11',
		async () => ({ source: await gitUrl(), npmEnv: await withNpm(NPM_11) }),
	],
	[
		'a git URL with npm 12',
		async () => ({
			source: await gitUrl(),
			npmEnv: await withNpm12(),
			npmFlags: ['--allow-git=all'],
		}),
	],
])('installed from %s', (_name, settings) => {
	const real = useStage(settings);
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
