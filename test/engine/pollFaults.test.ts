import { setTimeout as delay } from 'node:timers/promises';
import { pollingTrigger } from './support/poll';
import { withSandbox } from './support/sandbox';

const opened = (method) => ({ type: 'DeviceActivation', result: 'Success', method });
const methodsOf = (events) => events.map(({ method }) => method);
const answering = (status) => () => ({ play: { status } });

afterEach(() => jest.restoreAllMocks());

describe('the first poll, which is the activation', () => {
	test.each([
		['activate', 503],
		['init', 503],
		['init', 401],
	])('(%s) outlives a %i, later polls show it, and nothing is lost', (activation, status) =>
		withSandbox(async (sandbox, credentials) => {
			await sandbox.report({ ...opened('History'), time: new Date(Date.now() - 5000).toJSON() });
			const trigger = pollingTrigger({}, { credentials, activation });
			sandbox.fault = answering(status);

			expect(await trigger.poll()).toEqual([]);
			await sandbox.report(opened('Meanwhile'));
			await expect(trigger.poll()).rejects.toThrow(`(${status})`);

			sandbox.fault = undefined;
			expect(methodsOf(await trigger.poll())).toEqual(['Meanwhile']);
		}),
	);

	test('fails the publishing on a wrong credential, every time that n8n tries', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.store.accessTokens.clear();
			for (let attempt = 0; attempt < 2; attempt++) {
				await expect(pollingTrigger({}, { credentials }).poll()).rejects.toThrow('(401)');
			}
		}));
});

test('polls that overlap while Bold refuses give an event once', () =>
	withSandbox(async (sandbox, credentials) => {
		const trigger = pollingTrigger({}, { credentials });
		await trigger.poll();
		await sandbox.report(opened('Once'));
		sandbox.rateLimit = () => false;
		const polls = [trigger.poll(), delay(50).then(() => trigger.poll())];
		await delay(200);
		sandbox.rateLimit = undefined;
		expect(methodsOf((await Promise.all(polls)).flat())).toEqual(['Once']);
	}));

test("a poll ends with n8n's budget, and the next one catches up", () =>
	withSandbox(async (sandbox, credentials) => {
		const trigger = pollingTrigger({}, { credentials, budgetMs: 1500 });
		await trigger.poll();
		await sandbox.report(opened('Kept'));
		sandbox.rateLimit = () => false;
		await expect(trigger.poll()).rejects.toThrow('longer than n8n allows');
		sandbox.rateLimit = undefined;
		expect(methodsOf(await trigger.poll())).toEqual(['Kept']);
	}));

test('a state that another trigger has overwritten with an older one repeats nothing', () =>
	withSandbox(async (sandbox, credentials) => {
		const parameters = { events: ['activated', 'batteryLow'] };
		const trigger = pollingTrigger(parameters, { credentials });
		await trigger.poll();
		const staticData = trigger.staticData();
		await sandbox.report(opened('Once'));
		sandbox.store.devices.get(101).batteryLevel = 'Low';
		expect(await trigger.poll()).toHaveLength(2);
		expect(await trigger.poll()).toEqual([]);

		await sandbox.report(opened('Later'));
		const overwritten = pollingTrigger(parameters, { credentials, staticData });
		expect(methodsOf(await overwritten.poll())).toEqual(['Later']);
	}));

test('the events of a poll that n8n discarded come again', () =>
	withSandbox(async (sandbox, credentials) => {
		const parameters = { events: ['activated', 'batteryLow'] };
		const trigger = pollingTrigger(parameters, { credentials });
		await trigger.poll();
		const staticData = trigger.staticData();
		await sandbox.report(opened('Discarded'));
		sandbox.store.devices.get(101).batteryLevel = 'Low';
		await trigger.poll();

		jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
		const again = await pollingTrigger(parameters, { credentials, staticData }).poll();
		expect(again.map(({ event }) => event)).toEqual(['activated', 'batteryLow']);
	}));

describe("with n8n's poll scheduler, which saves only a poll that emits", () => {
	const scheduled = (credentials, staticData) => pollingTrigger({}, { credentials, staticData });

	test('the window does not grow', () =>
		withSandbox(async (sandbox, credentials) => {
			const first = scheduled(credentials, {});
			await first.poll();
			let now = Date.now();
			jest.spyOn(Date, 'now').mockImplementation(() => now);
			for (let hour = 0; hour < 5; hour++) {
				now += 3_600_000;
				await scheduled(credentials, first.staticData()).poll();
			}
			const hoursBack = (now - Date.parse(sandbox.log.at(-1).query.from)) / 3_600_000;
			expect(hoursBack).toBeCloseTo(2, 1);
		}));

	test('the first event after publishing comes, not again while n8n saves it, and again if n8n discarded it', () =>
		withSandbox(async (sandbox, credentials) => {
			await scheduled(credentials, {}).poll();
			await sandbox.report(opened('First'));
			expect(methodsOf(await scheduled(credentials, {}).poll())).toEqual(['First']);
			expect(await scheduled(credentials, {}).poll()).toEqual([]);
			jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
			const saved = scheduled(credentials, {});
			expect(methodsOf(await saved.poll())).toEqual(['First']);
			expect(await scheduled(credentials, saved.staticData()).poll()).toEqual([]);
		}));

	test('a lasting fault shows', () =>
		withSandbox(async (sandbox, credentials) => {
			sandbox.fault = answering(503);
			await scheduled(credentials, {}).poll();
			await expect(scheduled(credentials, {}).poll()).rejects.toThrow('(503)');
		}));
});
