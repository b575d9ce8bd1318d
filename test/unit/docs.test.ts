import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { resources } from '../../nodes/Bold/resources';
import { projectRoot } from '../../scripts/shell';

const read = (file) => readFileSync(join(projectRoot, file), 'utf8');

function tableUnder(heading, file) {
	const section = read(file).split(`\n## ${heading}\n`)[1].split('\n## ')[0];
	return section
		.split('\n')
		.filter((line) => line.startsWith('|'))
		.slice(2)
		.map((line) =>
			line
				.split('|')
				.slice(1, -1)
				.map((cell) => cell.replace(/`/g, '').trim()),
		);
}

const operations = resources.flatMap(({ name, operations }) =>
	operations.map((operation) => ({ ...operation, title: `${name} › ${operation.option.name}` })),
);

test('the table of endpoints agrees with the node', () => {
	const rows = operations.map(({ title, endpoints }) => [
		title,
		endpoints
			.map(
				({ method, path, grade }) =>
					`${method} ${path}${grade === 'reference' ? '' : ` (${grade})`}`,
			)
			.join('<br>') || 'none',
	]);

	expect(tableUnder('Endpoints', 'docs/bold-api.md').sort()).toEqual(rows.sort());
});

test('the editor marks the operations that rest on an assumed call, and no others', () => {
	const titlesOf = (isMarked) =>
		operations
			.filter(isMarked)
			.map(({ title }) => title)
			.sort();
	const assumed = ['Share › Delete', 'User › Delete', 'User › Get Many'];

	expect(titlesOf(({ fields }) => fields.assumedNotice)).toEqual(assumed);
	expect(titlesOf(({ option }) => option.description.includes('not documented'))).toEqual(assumed);
});

test('troubleshooting quotes messages that the nodes have', () => {
	const source = ['nodes', 'credentials']
		.flatMap((folder) =>
			readdirSync(join(projectRoot, folder), { recursive: true }).map((file) => join(folder, file)),
		)
		.filter((file) => file.endsWith('.ts'))
		.map(read)
		.join('\n');
	const page = read('docs/troubleshooting.md').split("\n## n8n's own messages")[0];
	const quoted = [...page.matchAll(/^\| \*\*(.+?)\*\*/gm)].flatMap(([, text]) => text.split('…'));

	expect(quoted.length).toBeGreaterThan(20);
	expect(quoted.filter((words) => !source.includes(words.trim()))).toEqual([]);
});

const pages = [
	'README.md',
	'CHANGELOG.md',
	...readdirSync(join(projectRoot, 'docs'))
		.filter((file) => file.endsWith('.md'))
		.map((file) => `docs/${file}`),
];

test.each(pages)('every link of %s leads to a file and a heading', (page) => {
	const anchorsOf = (file) =>
		[...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
			title
				.toLowerCase()
				.replace(/[^\w -]/g, '')
				.replaceAll(' ', '-'),
		);
	const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
		([, path, anchor]) => {
			const file = path ? join(dirname(page), path) : page;
			return !existsSync(join(projectRoot, file)) || (anchor && !anchorsOf(file).includes(anchor));
		},
	);
	expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(['order', 'givingWay'])(
	'the rule at the top of %s.ts is in the table of guarantees',
	(name) => {
		const rule = read(`nodes/Bold/transport/${name}.ts`).split('\n')[1].slice(' * '.length);
		const row = tableUnder('Guarantees', 'docs/architecture.md').find(([, files]) =>
			files.includes(`/${name}.ts`),
		);
		expect(row[0]).toContain(`**${rule}**`);
	},
);

test('the release steps format what they edit, and push the whole history', () => {
	expect(read('docs/development.md')).toMatch(
		/whole history.*Replace `OWNER`.*`npm run format`, and commit/,
	);
});

test("GitHub's jobs run every part of .ci/run", () => {
	const workflow = read('.github/workflows/ci.yml');
	const jobs = [
		/\.ci\/run (\w+)/.exec(workflow)[1],
		.../part: \[(.*)\]/.exec(workflow)[1].split(', '),
	];
	expect(jobs).toEqual(/^all=\((.*)\)/m.exec(read('.ci/run'))[1].split(' '));
});

test("CI runs the README's test command", () => {
	const [command] = /^npm .*npm test$/m.exec(read('README.md'));
	expect(read('.ci/run')).toContain(`'${command}'`);
});
