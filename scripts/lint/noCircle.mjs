import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const IMPORT = /^(?:import|export)\s[^;]*?from '(\.[^']*)';/gm;

function fileFor(importer, source) {
	const path = resolve(dirname(importer), source);
	return [`${path}.ts`, `${path}/index.ts`].find(existsSync);
}

const imports = new Map();

function importsOf(file) {
	if (!imports.has(file)) {
		const sources = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map((match) => match[1]);
		imports.set(
			file,
			sources.flatMap((source) => fileFor(file, source) ?? []),
		);
	}
	return imports.get(file);
}

/** The shortest chain of imports from one file to another. */
function chainOf(from, to) {
	const chains = new Map([[from, [from]]]);
	for (const [file, chain] of chains) {
		if (file === to) return chain;
		for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
	}
	return undefined;
}

/** The usual rule for this passes over imports of types, which tie two files together just as well. */
export const noCircle = {
	meta: { type: 'problem', messages: { circle: 'This import closes a circle: {{chain}}' } },
	create(context) {
		function check(node) {
			const target =
				node.source?.value.startsWith('.') && fileFor(context.filename, node.source.value);
			const chain = target && chainOf(target, context.filename);
			if (!chain) return;
			const names = chain.map((file) => relative(dirname(context.filename), file));
			context.report({ node, messageId: 'circle', data: { chain: names.join(' → ') } });
		}
		return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
	},
};
