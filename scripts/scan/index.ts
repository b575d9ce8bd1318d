// Runs n8n's verification scanner, whose own command wants a published package and always exits 0,
// and two checks that it lacks. Each has a control that must fail, since finding no files also passes.
import { cp, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cachedPackage } from '../cache';
import { pack } from '../n8n/install';
import { projectRoot, run, scratchFolder } from '../shell';
import { lintBuiltForm } from './builtForm';
import { otherNamedPackages } from './namedPackages';

interface Scanner {
	SOURCE_FILE_PATTERNS: string[];
	analyzePackage(
		folder: string,
		patterns: string[],
	): Promise<{ passed: boolean; message?: string; details?: string }>;
}

const TARBALL_PATTERNS = ['**/*.js', 'package.json'];

async function scan(scratch: string): Promise<void> {
	const folder = await cachedPackage({
		name: '@n8n/scan-community-package',
		version: '0.32.0',
		note: 'it needs another TypeScript than the project',
	});
	const scanner: Scanner = await import(pathToFileURL(join(folder, 'scanner', 'scanner.mjs')).href);

	const analyze = async (target: string, patterns: string[]): Promise<string[]> => {
		const { passed, message, details = '' } = await scanner.analyzePackage(target, patterns);
		return passed && !message ? [] : [`${message} ${details}`];
	};

	await run('tar', ['-xzf', await pack(scratch)], { cwd: scratch });
	const [unpacked, spoiled] = [join(scratch, 'package'), join(scratch, 'spoiled')];
	await cp(unpacked, spoiled, { recursive: true });
	await cp(join(projectRoot, 'gulpfile.js'), join(spoiled, 'dist', 'nodes', 'banned.js'));
	judge('The source', await analyze(projectRoot, scanner.SOURCE_FILE_PATTERNS));
	judge('The tarball', await analyze(unpacked, TARBALL_PATTERNS));
	judge('A banned import', await analyze(spoiled, TARBALL_PATTERNS), 'no-restricted-imports');

	await run('git', ['init', '--quiet'], { cwd: spoiled });
	await mkdir(join(spoiled, 'tool'));
	await writeFile(join(spoiled, 'tool', 'package.json'), '{"name": "tool", "private": true}');
	judge('The repository', await otherNamedPackages(projectRoot));
	judge('A second named package', await otherNamedPackages(spoiled), 'tool/package.json');

	const miscase = (source: string): string => source.replace("'Get user'", "'Get User'");
	judge('The built form', await lintBuiltForm(join(scratch, 'form')));
	judge(
		'A miscased action',
		await lintBuiltForm(join(scratch, 'miscased'), miscase),
		'action-miscased',
	);
}

/** A control names the finding that it must give. Anything else must give none. */
function judge(name: string, findings: string[], expected?: string): void {
	console.log(
		`${name}${expected ? ', as a control,' : ''} ${findings.length > 0 ? 'fails' : 'passes'}`,
	);
	if (expected ? findings.some((one) => one.includes(expected)) : findings.length === 0) return;
	console.error(findings.join('\n'));
	process.exitCode = 1;
}

void scratchFolder('scan').then((scratch) =>
	scan(scratch).finally(() => rm(scratch, { recursive: true, force: true })),
);
