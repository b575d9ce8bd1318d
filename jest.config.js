// Neither a workflow's zone nor a lock's, so that a test fails if this machine's zone leaks in.
process.env.TZ = 'Pacific/Auckland';

process.env.N8N_LOG_LEVEL ??= 'silent';

const MINUTE_MS = 60_000;

const WITHOUT_A_SERVER = ['unit', 'engine', 'compatibility'];

const project = (name) => ({
	// A real n8n has the real clock, so the suites that start one count their dates from today.
	setupFiles: WITHOUT_A_SERVER.includes(name) ? ['<rootDir>/test/support/fixedClock.js'] : [],
	displayName: name,
	// Looking a global up is slow in jest's sandbox, and these are used for every request.
	sandboxInjectedGlobals: [
		'Array',
		'JSON',
		'Math',
		'Number',
		'Object',
		'Reflect',
		'String',
		'Symbol',
		'Map',
		'Set',
		'Promise',
	],
	roots: [`<rootDir>/test/${name}`],
	transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
});

module.exports = {
	// The suites that start a real n8n set a longer limit of their own.
	testTimeout: 3 * MINUTE_MS,
	// Many tests wait for a back-off, so more workers than cores pay off.
	maxWorkers: require('node:os').availableParallelism() + 2,
	testSequencer: '<rootDir>/test/support/slowFirst.js',
	projects: [...WITHOUT_A_SERVER, 'e2e', 'editor', 'queue', 'install'].map(project),
};
