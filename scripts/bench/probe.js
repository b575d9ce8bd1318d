// Loaded into n8n's main process by the benchmark, to read its memory from the inside.
const { createServer } = require('node:http');
const { join } = require('node:path');
const { GCProfiler, queryObjects } = require('node:v8');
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

const profiler = new GCProfiler();

/** The heap is at its highest just before a garbage collection. */
function highest() {
	globalThis.gc();
	const sizes = profiler
		.stop()
		.statistics.map(({ beforeGC }) => beforeGC.heapStatistics.usedHeapSize);
	return Math.max(...sizes) / 2 ** 20;
}

const ANSWERS = {
	'/live': liveObjects,
	'/memory': memory,
	'/watch': () => profiler.start(),
	'/highest': highest,
};

if (isMainThread) {
	createServer(({ url }, response) => response.end(JSON.stringify(ANSWERS[url]())))
		.listen(process.env.BENCH_PROBE_PORT, '127.0.0.1')
		.unref();
}
