import { DOORS } from '../sandbox/store';
import { id, RETRY } from './support/run';
import { withBold } from './support/sandbox';

// 23:30 at the front door, and already the next day in the workflow's zone.
beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2027-07-01T21:30Z')));
afterEach(() => jest.restoreAllMocks());

const keepActive = (keepActiveUntil, { keepActiveMode = true, fault } = {}) =>
	withBold(async ({ sandbox, store, bold, writes }) => {
		store.devices.get(DOORS.front).keepActiveMode = keepActiveMode;
		sandbox.fault = fault;
		const parameters = {
			authentication: 'oAuth2',
			deviceId: id(DOORS.front),
			options: { keepActiveUntil },
		};
		const { error } = await bold('device.activate', parameters, {
			timezone: 'Asia/Tokyo',
			settings: RETRY,
		});
		return { error: error?.message, sent: writes().map(({ query }) => query.keepActiveUntil) };
	});

test.each([
	['23:45', '2027-07-01T21:45:00.000Z'],
	['2027-07-02 17:00', '2027-07-02T15:00:00.000Z'],
	['2027-07-02T17:00:00+01:00', '2027-07-02T16:00:00.000Z'],
])('%s is sent as %s', async (until, instant) =>
	expect(await keepActive(until)).toEqual({ sent: [instant] }),
);

test.each([
	['17:00', {}, 'is in the past'],
	['2027-07-02', {}, 'is a day without a time'],
	['={{ $json.missing }}', {}, 'is empty'],
	['23:45', { keepActiveMode: false }, 'a feature that Bold does not show for Front door'],
])('%s with %j activates nothing', async (until, lock, cause) =>
	expect(await keepActive(until, lock)).toEqual({
		error: expect.stringContaining(cause),
		sent: [],
	}),
);

test('one whose reply is lost is not sent again', async () => {
	const fault = ({ method }) => (method === 'POST' ? { play: { status: 502 } } : undefined);
	expect((await keepActive('23:45', { fault })).sent).toHaveLength(1);
});
