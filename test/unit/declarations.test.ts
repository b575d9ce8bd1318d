import { join } from 'node:path';
import ts from 'typescript';
import { projectRoot } from '../../scripts/shell';

test('a write compiles only with a claim, or a reason for having none', () => {
	const file = join(projectRoot, 'nodes/Bold/trial.ts');
	const declared = (endpoint, more = '') =>
		`operation({ name: '', value: '', action: '', description: '', fields: {}, endpoints: [SHARES.${endpoint}], perform: async () => ({}), ${more} });`;
	const lines = [
		"import { operation } from './form/operation'; import { SHARES } from './api/shares';",
		declared('get'),
		declared('delete', 'claim: () => ({ holds: [], after: [] })'),
		declared('delete', "unordered: 'a reason'"),
		declared('delete'),
	];
	const options = {
		strict: true,
		skipLibCheck: true,
		target: ts.ScriptTarget.ES2023,
		module: ts.ModuleKind.Node16,
	};
	const host = ts.createCompilerHost(options);
	host.readFile = (name) => (name === file ? lines.join('\n') : ts.sys.readFile(name));
	const program = ts.createProgram([file], options, host);
	const refused = program
		.getSemanticDiagnostics(program.getSourceFile(file))
		.map(({ file: source, start }) => source.getLineAndCharacterOfPosition(start).line);
	expect(refused).toEqual([4]);
});
