// Writes the previews with which the editor shows an operation's output before it has run.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../shell';
import { type Shape, SHAPES } from './shapes';

const FOLDER = join(projectRoot, 'dist', 'nodes', 'Bold', '__schema__', 'v1.0.0');

function schemaOf(shape: Shape): object {
	if (typeof shape === 'string') return { type: shape };
	if (Array.isArray(shape)) return { type: 'array', items: schemaOf(shape[0]) };
	const fields = Object.entries(shape).map(([name, field]) => [name, schemaOf(field)]);
	return { type: 'object', properties: Object.fromEntries(fields) };
}

for (const [resource, operations] of Object.entries(SHAPES)) {
	mkdirSync(join(FOLDER, resource), { recursive: true });
	for (const [operation, shape] of Object.entries(operations)) {
		writeFileSync(
			join(FOLDER, resource, `${operation}.json`),
			JSON.stringify({ ...schemaOf(shape), version: 1 }),
		);
	}
}
