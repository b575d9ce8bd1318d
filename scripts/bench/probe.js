// Loaded into n8n's main process by the benchmark, to read its memory from the inside.
const { createServer } = require('node:http');
const { join } = require('node:path');
const { queryObjects } = require('node:v8');
const { isMainThread } = require('node:worker_threads');

const TRANSPORT = '.n8n/nodes/node_modules/n8n-nodes-bold/dist/nodes/Bold/transport';

function liveObjects() {
	const folder = join(process.env.N8N_USER_FOLDER, TRANSPORT);
	const classes = [require(`${folder}/run`).Run, require(`${folder}/client`).BoldClient];
	return classes.reduce((sum, type) => sum + queryObjects(type, { format: 'count' }), 0);
}

if (isMainThread) {
	createServer((request, response) => {
		const peakMegabytes = process.resourceUsage().maxRSS / 1024;
		const live = request.url === '/live' ? liveObjects() : undefined;
		globalThis.gc();
		const heapMegabytes = process.memoryUsage().heapUsed / 2 ** 20;
		response.end(JSON.stringify({ peakMegabytes, heapMegabytes, live }));
	})
		.listen(process.env.BENCH_PROBE_PORT, '127.0.0.1')
		.unref();
}
