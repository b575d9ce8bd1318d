const { spawn } = require('node:child_process');
const { rm } = require('node:fs/promises');
const { dest, parallel, series, src } = require('gulp');

const clean = () => rm('dist', { recursive: true, force: true });

// `npm pack --json` runs this build and its caller parses stdout, so tsc reports on stderr.
const compile = () =>
	spawn(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: ['ignore', 2, 2] });

const copy = (glob) => src(glob, { base: '.', encoding: false }).pipe(dest('dist'));
const icons = () => copy('nodes/**/*.svg');
const codex = () => copy('nodes/**/*.node.json');

exports.build = series(clean, parallel(compile, icons, codex));
exports.default = exports.build;
