const MINUTE_MS = 60_000;

const project = (name) => ({
	displayName: name,
	roots: [`<rootDir>/test/${name}`],
	transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
});

module.exports = {
	// The suites that start a real n8n set a longer limit of their own.
	testTimeout: MINUTE_MS,
	projects: ['unit', 'engine', 'e2e', 'editor', 'queue', 'install'].map(project),
};
