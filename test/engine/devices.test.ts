import { setTimeout as delay } from 'node:timers/promises';
import { DOORS } from '../sandbox/store';
import { anyRequest, CONTINUE, id, RETRY, run } from './support/run';
import { withSandbox } from './support/sandbox';

describe.each([
	['device.activate', 'POST /v1/devices/3/remote-activation'],
	['device.deactivate', 'POST /v1/devices/3/remote-deactivation'],
])('%s', (operation, route) => {
	test.each([
		[200, { errorCode: 'TooManyRequests' }, /limits remote use per day/],
		[200, { errorCode: 'gatewayNotFoundError' }, /has no Bold Connect/],
		[200, { errorCode: 'GatewayUnreachable' }, /is offline/],
		[200, { errorCode: 'No answer', errorMessage: 'BLECommunicationError' }, /Move it closer/],
		[400, { code: 'DeviceFirmwareOutdated', message: 'Old' }, /Update the lock's firmware/],
		[200, { errorCode: 'SomethingNew' }, /lock did not confirm \(200\): SomethingNew/],
		[200, '', /without an answer/],
		[403, {}, /try an OAuth2 credential/],
		[429, {}, /request limit/],
		[503, {}, /may have been carried out/],
	])(
		'reports a %i with %j as a failure, and does not send again',
		async (status, body, message) => {
			anyRequest(route).reply(status, body);
			const { json } = await run(operation, { deviceId: id('3') }, { settings: CONTINUE });
			expect(json).toEqual([
				{ error: expect.stringMatching(message), details: expect.objectContaining({ status }) },
			]);
		},
	);
});

test('Retry On Fail does not pulse a lock a second time', () =>
	withSandbox(async (sandbox, credentials) => {
		sandbox.fault = () => ({ play: 'reset', afterWork: true });
		const parameters = { authentication: 'oAuth2', deviceId: id(DOORS.front) };
		const { error } = await run('device.activate', parameters, { credentials, settings: RETRY });
		expect(error.message).toContain('may have been carried out');
		expect(sandbox.log).toHaveLength(1);
	}));

describe('Batching, Retry On Fail, a slow lock and an expression that throws on the last item', () => {
	async function pulsesWith(batchSize) {
		return await withSandbox(async (sandbox, credentials) => {
			sandbox.latencyMs = 400;
			const parameters = {
				authentication: 'oAuth2',
				deviceId: id("={{ $json.door ?? $('Missing').item.json.door }}"),
				requestOptions: { batching: { batch: { batchSize, batchInterval: 20 } } },
			};
			const items = [{ door: DOORS.front }, { door: DOORS.london }, {}];
			const { error } = await run('device.activate', parameters, {
				credentials,
				items,
				settings: RETRY,
			});
			await delay(600);
			expect(error.message).toMatch(/node/i);
			return sandbox.log.map(({ path }) => Number(path.split('/')[3]));
		});
	}

	test('pulse each door of the earlier batches once', async () => {
		expect(await pulsesWith(1)).toEqual([DOORS.front, DOORS.london]);
	});

	test('pulse no door of a list that fits one batch', async () => {
		expect(await pulsesWith(50)).toEqual([]);
	});
});

test('Update says so when only the name went through', async () => {
	anyRequest('PUT /v1/devices/3/name').reply(200, {});
	anyRequest('GET /v1/devices/3').reply(200, { id: 3 });
	anyRequest('PUT /v1/devices/3/details').reply(403);
	const { error } = await run('device.update', {
		deviceId: id('3'),
		updateFields: { name: 'A', remarks: 'B' },
	});
	expect(error.message).toMatch(/^The name was changed, but not the rest\. Bold does not allow/);
});
