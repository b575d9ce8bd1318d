// Runs n8n's verification scanner. Its own command wants a published package and always exits 0.
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cachedPackage } from './cache';
import { pack } from './n8n/install';
import { projectRoot, run, scratchFolder } from './shell';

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

	await run('tar', ['-xzf', await pack(scratch)], { cwd: scratch });
	const [unpacked, spoiled] = [join(scratch, 'package'), join(scratch, 'spoiled')];
	// The scanner also passes when it finds no files, so a copy with a banned import must fail.
	await cp(unpacked, spoiled, { recursive: true });
	await cp(join(projectRoot, 'gulpfile.js'), join(spoiled, 'dist', 'nodes', 'banned.js'));

	for (const [name, target, patterns, shouldPass] of [
		['The source', projectRoot, scanner.SOURCE_FILE_PATTERNS, true],
		['The tarball', unpacked, TARBALL_PATTERNS, true],
		['A spoiled copy, as a control,', spoiled, TARBALL_PATTERNS, false],
	] as const) {
		const { passed, message, details } = await scanner.analyzePackage(target, patterns);
		console.log(`${name} ${passed ? 'passes' : 'fails'}`);
		if (passed === shouldPass && !(passed && message)) continue;
		console.error(message, details ?? '');
		process.exitCode = 1;
	}
}

void scratchFolder('scan').then((scratch) =>
	scan(scratch).finally(() => rm(scratch, { recursive: true, force: true })),
);
