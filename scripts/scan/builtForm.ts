// The form is built by helpers, which n8n's lint rules cannot see through. This writes it out flat.
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { ESLint } from 'eslint';
import type { INodeTypeDescription } from 'n8n-workflow';
import { projectRoot } from '../shell';

const NODES = ['Bold', 'BoldPollingTrigger', 'BoldTrigger'];

/** Weekdays keep their own order. */
const ACCEPTED = /unsorted-items: .* Friday \| Monday/;

/** What the plugins find in the built descriptions. `spoil` changes their text first, for a control. */
export async function lintBuiltForm(
	folder: string,
	spoil = (source: string): string => source,
): Promise<string[]> {
	for (const name of ['package.json', 'credentials', 'nodes'])
		await cp(join(projectRoot, name), join(folder, name), { recursive: true });
	const files = [];
	for (const name of NODES) {
		const built = await import(
			pathToFileURL(join(projectRoot, 'dist/nodes/Bold', `${name}.node.js`)).href
		);
		const file = join(folder, 'nodes/Bold', `${name}.node.ts`);
		await writeFile(
			file,
			spoil(withFlatDescription(await readFile(file, 'utf8'), new built[name]().description)),
		);
		files.push(file);
	}
	const eslint = new ESLint({
		cwd: folder,
		overrideConfigFile: join(projectRoot, 'eslint.config.mjs'),
	});
	const findings = (await eslint.lintFiles(files)).flatMap(({ messages, source = '' }) =>
		messages
			.filter(({ ruleId, fatal }) => fatal ?? ruleId?.includes('n8n'))
			.map(
				({ ruleId, line, message }) =>
					`${ruleId}: ${message} At: ${source.split('\n')[line - 1].trim()}`,
			),
	);
	return findings.filter((finding) => !ACCEPTED.test(finding));
}

function withFlatDescription(source: string, description: INodeTypeDescription): string {
	const unlimited = { depth: null, maxArrayLength: null, maxStringLength: null };
	const flat = inspect(JSON.parse(JSON.stringify(description)), unlimited);
	const literal = flat.replaceAll("[ 'main' ]", '[NodeConnectionTypes.Main]');
	const declaration = /(?<=description: INodeTypeDescription = )\{[^]*?\n\t\}/;
	if (!declaration.test(source))
		throw new Error(`${description.name} has no description to replace`);
	return source.replace(declaration, () => literal);
}
