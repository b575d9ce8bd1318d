// Writes the previews with which the editor shows an operation's output before it has run.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { projectRoot } from '../shell';
import { PREVIEWS, type Shape } from './shapes';

const FOLDER = join(projectRoot, 'dist', 'nodes', 'Bold', '__schema__');

function schemaOf(shape: Shape): object {
	if (typeof shape === 'string') return { type: shape };
	if (Array.isArray(shape)) return { type: 'array', items: schemaOf(shape[0]) };
	const fields = Object.entries(shape).map(([name, field]) => [name, schemaOf(field)]);
	return { type: 'object', properties: Object.fromEntries(fields) };
}

for (const { path, shape } of PREVIEWS) {
	mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
	writeFileSync(join(FOLDER, path), JSON.stringify({ ...schemaOf(shape), version: 1 }));
}
