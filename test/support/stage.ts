import { N8n } from '../../scripts/n8n/server';
import { Stage } from '../../scripts/n8n/stage';
import { defaultReadings } from '../sandbox/readings';

jest.setTimeout(300_000);

/** Starts a real n8n and a sandbox for the tests of one file. The result fills in before they run. */
export function useStage(settings: () => object = () => ({})) {
	const handle = {};
	beforeAll(async () => {
		handle.n8n = await N8n.create(await settings());
		handle.stage = await Stage.on(handle.n8n);
		Object.assign(handle, { api: handle.n8n.api, sandbox: handle.stage.sandbox });
	});
	afterEach(() => {
		if (!handle.sandbox) return;
		Object.assign(handle.sandbox, { fault: undefined, latencyMs: 0, rateLimit: undefined });
		handle.sandbox.store.readings = defaultReadings();
	});
	afterAll(() => (handle.stage ?? handle.n8n)?.stop());
	return handle;
}

export function outputOf(execution, node, branch = 0) {
	expect(execution.error?.message).toBeUndefined();
	return execution.runData[node][0].data.main[branch].map(({ json }) => json);
}
