const { spawn } = require('node:child_process');
const { readFile, rm, writeFile } = require('node:fs/promises');
const { version } = require('./package.json');
const { dest, parallel, series, src } = require('gulp');

const clean = () => rm('dist', { recursive: true, force: true });

// `npm pack --json` runs this build and its caller parses stdout, so these report on stderr.
const node = (...args) => spawn(process.execPath, args, { stdio: ['ignore', 2, 2] });
const compile = () => node(require.resolve('typescript/bin/tsc'));
const previews = () => node('--import', 'tsx', 'scripts/previews/index.ts');

async function stampVersion() {
	const file = 'dist/nodes/Bold/version.js';
	await writeFile(file, (await readFile(file, 'utf8')).replace('not built', version));
}

const copy = (glob) => src(glob, { base: '.', encoding: false }).pipe(dest('dist'));
const icons = () => copy('nodes/**/*.svg');
const codex = () => copy('nodes/**/*.node.json');

exports.build = series(clean, parallel(series(compile, stampVersion), icons, codex, previews));
exports.default = exports.build;
