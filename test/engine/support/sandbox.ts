import fc from 'fast-check';
import nock from 'nock';
import { Sandbox } from '../../sandbox';
import { READINGS } from '../../sandbox/readings';
import { sandboxCredentials } from './credentials';
import { run } from './run';

let running = 0;

/** Gives the work a fresh sandbox and credentials for it. */
export async function withSandbox(work) {
	const sandbox = await Sandbox.start();
	// Passing a request through nock takes longer than the sandbox's answer.
	if (running++ === 0) nock.restore();
	try {
		return await work(sandbox, sandboxCredentials(sandbox));
	} finally {
		await sandbox.stop();
		if (--running === 0) nock.activate();
	}
}

export const people = (count) =>
	Array.from({ length: count }, (_, index) => ({ email: `person${index}@example.com` }));

export const BY_EMAIL = { email: '={{ $json.email }}' };

/** Gives the work the sandbox, its store, and a way to run an operation against it. */
export async function withBold(work, readings = {}) {
	return await withSandbox(async (sandbox, credentials) => {
		Object.assign(sandbox.store.readings, readings);
		const bold = (name, parameters, more = {}) => run(name, parameters, { credentials, ...more });
		const writes = () => sandbox.log.filter(({ method }) => method !== 'GET');
		return await work({ sandbox, store: sandbox.store, credentials, bold, writes });
	});
}

export const anyReadings = fc.record(
	Object.fromEntries(
		Object.entries(READINGS).map(([question, readings]) => [
			question,
			fc.constantFrom(...readings),
		]),
	),
);

const FAULTS = [
	{ play: { status: 403 } },
	{ play: { status: 500 } },
	{ play: { status: 502 }, afterWork: true },
	{ play: 'reset' },
	{ play: 'reset', afterWork: true },
];

/** Which of the coming requests fail, and how. For `playing`. */
export const anyFaults = (among) =>
	fc.array(fc.tuple(fc.nat(among), fc.constantFrom(...FAULTS)), { maxLength: 3 });

export function playing(faults) {
	const byTurn = new Map(faults);
	let turn = 0;
	return () => byTurn.get(turn++);
}

export const refusing =
	(route, status = 403) =>
	(request) =>
		route.test(`${request.method} ${request.path}`) ? { play: { status } } : undefined;
