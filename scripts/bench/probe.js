// Loaded into n8n's main process by the benchmark, to read its memory from the inside.
const { createServer } = require('node:http');
const { join } = require('node:path');
const { queryObjects } = require('node:v8');
const { isMainThread } = require('node:worker_threads');

const CODE = '.n8n/nodes/node_modules/n8n-nodes-bold/dist/nodes/Bold';

function liveObjects() {
	const folder = join(process.env.N8N_USER_FOLDER, CODE);
	const classes = [
		require(`${folder}/run/run`).Run,
		require(`${folder}/transport/client`).BoldClient,
	];
	return classes.reduce((sum, type) => sum + queryObjects(type, { format: 'count' }), 0);
}

function memory() {
	globalThis.gc();
	return {
		peakMegabytes: process.resourceUsage().maxRSS / 1024,
		heapMegabytes: process.memoryUsage().heapUsed / 2 ** 20,
	};
}

if (isMainThread) {
	createServer(({ url }, response) =>
		response.end(JSON.stringify(url === '/live' ? liveObjects() : memory())),
	)
		.listen(process.env.BENCH_PROBE_PORT, '127.0.0.1')
		.unref();
}
