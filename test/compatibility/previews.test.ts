import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { resolveOutputSchemaPath } from 'n8n-core';
import manifest from '../../package.json';
import { resources } from '../../nodes/Bold/resources';
import { projectRoot } from '../../scripts/shell';
import { outputsOfSavedSteps } from './stored';

/** From where n8n looks for it. */
function previewOf(name) {
	const [resource, operation] = name.split('.');
	const nodeDir = dirname(join(projectRoot, manifest.n8n.nodes[0]));
	return JSON.parse(
		readFileSync(resolveOutputSchemaPath({ nodeDir, version: 1, resource, operation }), 'utf8'),
	);
}

function misfitsOf(path, value, { type, items, properties = {} }) {
	if (value === null || value === undefined) return [];
	const actual = Array.isArray(value)
		? 'array'
		: Number.isInteger(value)
			? 'integer'
			: typeof value;
	if (actual !== type) return [`${path} is ${actual}, not ${type}`];
	if (items) return value.flatMap((entry) => misfitsOf(`${path}[]`, entry, items));
	return Object.entries(properties).flatMap(([name, field]) =>
		misfitsOf(`${path}.${name}`, value[name], field),
	);
}

test('every operation has a preview with exactly the fields that it gives, and their types', async () => {
	const outputs = await outputsOfSavedSteps();
	const all = resources.flatMap(({ value, operations }) =>
		operations.map(({ option }) => `${value}.${option.value}`),
	);

	expect(outputs.map(([name]) => name).sort()).toEqual(all.sort());
	for (const [name, json] of outputs) {
		expect([name, Object.keys(previewOf(name).properties).sort()]).toEqual([
			name,
			Object.keys(json).sort(),
		]);
	}
	expect(outputs.flatMap(([name, json]) => misfitsOf(name, json, previewOf(name)))).toEqual([]);
});
