// Loaded into n8n to move the clock of the Bold nodes alone: n8n's own would end the test's session.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const file = join(process.env.N8N_USER_FOLDER, 'clock-ahead-ms');
const now = Date.now;

Date.now = () => {
	const caller = new Error().stack?.split?.('\n')[2] ?? '';
	const isOurs =
		/n8n-nodes-bold.dist.nodes.Bold.(access|resources)/.test(caller) && existsSync(file);
	return now() + (isOurs ? Number(readFileSync(file, 'utf8')) : 0);
};
