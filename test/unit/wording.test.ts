import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { resources } from '../../nodes/Bold/resources';
import { projectRoot } from '../../scripts/shell';

const operations = resources.flatMap(({ name, operations }) =>
	operations.map(({ option }) => ({ ...option, resource: name })),
);

test.each(operations)(
	"$resource › $name is worded by n8n's guidelines",
	({ resource, value, action, description }) => {
		expect(action).not.toMatch(/\b(a|an|the)\b/i);
		// n8n's lint refuses the capitals of OAuth in an action.
		if (resource !== 'OAuth') expect(action).toMatch(new RegExp(resource, 'i'));
		expect(action.startsWith('Get many ')).toBe(value === 'getAll');
		// n8n's lint prescribes the description of an upsert.
		expect(description).toMatch(new RegExp(value === 'upsert' ? 'upsert' : resource, 'i'));
	},
);

test('no sentence in the source says "problem" or "error"', () => {
	const sentences = [];
	const collect = (node) => {
		if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) sentences.push(node.text);
		node.forEachChild(collect);
	};
	const folder = join(projectRoot, 'nodes');
	for (const file of readdirSync(folder, { recursive: true }).filter((name) =>
		name.endsWith('.ts'),
	))
		collect(
			ts.createSourceFile(file, readFileSync(join(folder, file), 'utf8'), ts.ScriptTarget.Latest),
		);

	expect(
		sentences.filter((text) => /\b(problem|error)s?\b/i.test(text) && text.includes(' ')).sort(),
	).toEqual([
		// The field for OAuth's parameter of that name.
		'Returned Error',
		'e.g. {{ $json.query.error }}',
	]);
});
