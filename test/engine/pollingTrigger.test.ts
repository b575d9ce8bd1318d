import fc from 'fast-check';
import { draws } from '../support/draws';
import { pollingTrigger } from './support/poll';
import { expectRequest } from './support/run';
import { withSandbox } from './support/sandbox';

const MINUTE = 60_000;
const START = Date.parse('2027-07-01T12:00:00Z');

let now;
beforeEach(() => {
	now = START;
	jest.spyOn(Date, 'now').mockImplementation(() => now);
});
afterEach(() => jest.restoreAllMocks());

function arrive({ store }, minutesAgo, fields = {}) {
	const time = new Date(now - minutesAgo * MINUTE).toISOString();
	const event = {
		id: store.nextId(),
		type: 'DeviceActivation',
		result: 'Success',
		time,
		...fields,
	};
	store.events.push(event);
	return event.id;
}

const idsOf = (events) => events.map(({ id }) => id);

test.each(['accessToken', 'oAuth2'])('asks Bold for the look-back (%s)', async (authentication) => {
	const query =
		'from=2027-07-01T11:29:59.000Z&deviceId=3+4&type=DeviceActivation&offset=0&size=100';
	expectRequest(`GET /v2/events?${query}`, undefined, authentication).reply(200, []);
	const parameters = {
		authentication,
		filters: { deviceIds: [3, 4] },
		options: { lookBackMinutes: 30 },
	};
	expect(await pollingTrigger(parameters).poll()).toEqual([]);
});

test('a manual test shows the latest event and leaves the state alone', () =>
	withSandbox(async (sandbox, credentials) => {
		const latest = [5000, 3000, 4000].map((minutesAgo) => arrive(sandbox, minutesAgo))[1];
		const trigger = pollingTrigger({}, { credentials });
		expect(idsOf(await trigger.poll('manual'))).toEqual([latest]);
		expect(trigger.staticData()).toEqual({});
	}));

test('widening the filter replays no history, and loses nothing that was watched', () =>
	withSandbox(async (sandbox, credentials) => {
		const before = pollingTrigger({}, { credentials });
		await before.poll();
		const watched = arrive(sandbox, 2);
		arrive(sandbox, 1, { result: 'PinInvalid' });
		const events = ['activated', 'accessDenied'];
		const after = pollingTrigger({ events }, { credentials, staticData: before.staticData() });
		expect(idsOf(await after.poll())).toEqual([watched]);
		const denied = arrive(sandbox, 0, { result: 'PinInvalid' });
		expect(idsOf(await after.poll())).toEqual([denied]);
	}));

test('events without an ID or a time come once too', () =>
	withSandbox(async (sandbox, credentials) => {
		const trigger = pollingTrigger({}, { credentials });
		await trigger.poll();
		arrive(sandbox, 0, { id: undefined });
		arrive(sandbox, 0, { time: undefined });
		const counts = [];
		for (; counts.length < 4; now += 45 * MINUTE) counts.push((await trigger.poll()).length);
		expect(counts).toEqual([2, 0, 0, 0]);
	}));

test("a later release's state is not overwritten", async () => {
	const staticData = { 'node:Bold': { version: 2 } };
	const trigger = pollingTrigger({}, { staticData });
	await expect(trigger.poll()).rejects.toThrow('newer release');
	expect(trigger.staticData()).toEqual(staticData);
});

const rounds = fc.array(
	fc.record({
		minutesLater: fc.oneof({ weight: 5, arbitrary: fc.nat(30) }, fc.constantFrom(600, 20_000)),
		// Minutes between an event's own time and its arrival: negative is a clock that runs ahead.
		delays: fc.array(fc.integer({ min: -90, max: 60 }), { maxLength: 5 }),
		sameSecond: fc.constantFrom(0, 0, 0, 2, 230),
		failsAtRequest: fc.constantFrom(0, 0, 0, 1, 2),
		restart: fc.boolean(),
	}),
	{ minLength: 8, maxLength: 16 },
);

test('no event is lost or repeated, and the state does not grow with time', async () => {
	const check = (script) =>
		withSandbox(async (sandbox, credentials) => {
			now = START;
			arrive(sandbox, 10);
			arrive(sandbox, 500);
			let trigger = pollingTrigger({}, { credentials });
			expect(await trigger.poll()).toEqual([]);
			// n8n saves static data on publishing, and then only when a poll emits.
			let saved = trigger.staticData();
			const [expected, emitted] = [[], []];

			const calm = {
				minutesLater: 200,
				delays: [],
				sameSecond: 0,
				failsAtRequest: 0,
				restart: false,
			};
			for (const { minutesLater, delays, sameSecond, failsAtRequest, restart } of [
				...script,
				calm,
			]) {
				for (const delay of [...delays, ...Array(sameSecond).fill(0)])
					expected.push(arrive(sandbox, delay));
				now += minutesLater * MINUTE;
				if (restart) trigger = pollingTrigger({}, { credentials, staticData: saved });
				let requests = 0;
				sandbox.fault = () =>
					++requests === failsAtRequest ? { play: { status: 403 } } : undefined;

				const events = await trigger.poll().catch((error) => expect(error.httpCode).toBe('403'));
				if (!events) continue;

				const times = events.map(({ time }) => time);
				expect(times).toEqual(times.toSorted());
				emitted.push(...idsOf(events));
				if (events.length > 0) saved = trigger.staticData();
				const inLookBack = sandbox.store.events.filter(
					({ time }) => Date.parse(time) >= now - 60 * MINUTE,
				);
				expect(Object.keys(trigger.staticData()['node:Bold'].seen)).toHaveLength(inLookBack.length);
			}
			expect(emitted.toSorted((a, b) => a - b)).toEqual(expected);
			expect(trigger.staticData()['node:Bold'].seen).toEqual({});
		});
	await fc.assert(fc.asyncProperty(rounds, check), { seed: 2027, numRuns: draws(25) });
});
