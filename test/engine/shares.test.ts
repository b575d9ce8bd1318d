import { DOORS } from '../sandbox/store';
import { anyRequest, CONTINUE, id, run } from './support/run';
import { withSandbox } from './support/sandbox';

const CREATE = 'POST /v2/shares';
const timezone = 'America/New_York';
const end = '2028-01-01';

/** A sandbox with one user, and a way to run share operations for that user at the front door. */
const withShares = (work) =>
	withSandbox((sandbox, credentials) => {
		const userId = sandbox.store.add(sandbox.store.users, {});
		const parties = { deviceId: id(DOORS.front), userId: id(userId) };
		const share = (operation, parameters, more = {}) =>
			run(`share.${operation}`, { ...parties, ...parameters }, { credentials, timezone, ...more });
		return work(sandbox, share);
	});

function groupOf(sandbox, ...doors) {
	const group = sandbox.store.add(sandbox.store.deviceGroups, { members: new Set(doors) });
	return { source: 'deviceGroup', deviceGroupId: id(group) };
}

describe('times at a lock in Amsterdam, for a workflow in New York', () => {
	test('run on a machine in Auckland', () => {
		expect(Intl.DateTimeFormat().resolvedOptions().timeZone).toBe('Pacific/Auckland');
	});

	test.each([
		['2027-03-28T00:59:59Z', '2027-03-28T01:59:59'],
		['2027-03-28T01:00:00Z', '2027-03-28T03:00:00'],
		['2027-10-31T00:30:00Z', '2027-10-31T02:30:00'],
		['2027-10-31T01:30:00Z', '2027-10-31T02:30:00'],
		['2027-10-31T02:00:00Z', '2027-10-31T03:00:00'],
		// Hours that the workflow's clock and the machine's skip, but the lock's does not.
		['2027-03-14T02:30:00', '2027-03-14T02:30:00'],
		['2027-09-26 02:30', '2027-09-26T02:30:00'],
		["={{ DateTime.fromISO('2027-03-20T12:00:00') }}", '2027-03-20T17:00:00'],
		["={{ DateTime.fromISO('2027-11-03T12:00:00') }}", '2027-11-03T17:00:00'],
		["={{ DateTime.fromISO('2027-07-01T12:00:00') }}", '2027-07-01T18:00:00'],
		["={{ new Date('2027-07-01T13:00:00Z') }}", '2027-07-01T15:00:00'],
	])('%s is sent as %s', (start, wall) =>
		withShares(async (sandbox, share) => {
			await share('create', { start, end });
			const [startDate, startTime] = wall.split('T');
			expect(sandbox.requests(CREATE)[0].body).toMatchObject({
				startDate,
				startTime,
				endDate: end,
				endTime: '23:59:59',
			});
		}),
	);

	test("the option Time Zone takes the place of the lock's", () =>
		withShares(async (sandbox, share) => {
			const { json } = await share('create', {
				end: '2027-07-01T13:00Z',
				options: { timeZone: 'Asia/Tokyo' },
			});
			expect(json[0].end).toBe('2027-07-01T22:00:00');
			expect(sandbox.requests('GET /v2/devices/#')).toEqual([]);
		}));

	test("a group's zone is that of its locks, if they agree", () =>
		withShares(async (sandbox, share) => {
			const at = { end: '2027-07-01T13:00Z' };
			const agreeing = await share('create', {
				...at,
				...groupOf(sandbox, DOORS.front, DOORS.storage),
			});
			const mixed = await share('create', {
				...at,
				...groupOf(sandbox, DOORS.front, DOORS.london),
			});
			expect(agreeing.json[0].end).toBe('2027-07-01T15:00:00');
			expect(mixed.error.message).toContain(
				'different time zones (Europe/Amsterdam, Europe/London)',
			);
			expect(mixed.error.description).toContain("'Time Zone'");
			expect(sandbox.store.shares.size).toBe(1);
		}));

	test('a lock without a zone is not guessed at', () =>
		withShares(async (sandbox, share) => {
			delete sandbox.store.devices.get(DOORS.front).timeZone;
			const { error } = await share('create', { end: '2027-07-01T13:00Z' });
			expect(error.message).toContain("did not give the lock's time zone");
			expect(sandbox.store.shares.size).toBe(0);
		}));
});

test.each([
	[{ end: '={{ $json.missing }}' }, "'End' is empty"],
	[{ end: 'next week' }, "'End' is not a date"],
	[{ end: '={{ DateTime.fromISO("x") }}' }, "'End' is"],
	[{ end, start: '={{ $json.missing }}' }, "'Start' is empty"],
	[{ end, start: '2028-01-02' }, "'End' is not after 'Start'"],
	[{ end: '2027-07-01 14:00', start: '2027-07-01T13:00Z' }, "'End' is not after 'Start'"],
	[{ end, duration: '={{ $json.missing }}' }, "'Duration' is empty"],
	[{ end, schedule: { periods: [{ days: [] }] } }, "'Weekly Schedule' has no days in row 1"],
	[
		{ end, schedule: { periods: [{ days: ['Monday'], startTime: '22:00', endTime: '06:00' }] } },
		'not after',
	],
	[{ end, additionalFields: { administrate: '={{ "maybe" }}' } }, 'neither true nor false'],
	[{ end, options: { timeZone: 'CET' } }, "'Time Zone' is not a time zone"],
])('Create refuses %j', (parameters, message) =>
	withShares(async (sandbox, share) => {
		const { error } = await share('create', parameters);
		expect(error.message).toContain(message);
		expect(sandbox.requests(CREATE)).toEqual([]);
	}),
);

describe('a share that is already there', () => {
	const schedule = (...days) => ({ periods: [{ days }] });

	test('is returned, within a run and in the next, after one read for each', () =>
		withShares(async (sandbox, share) => {
			const items = [{}, {}, {}];
			const first = await share(
				'create',
				{ end, schedule: schedule('Monday', 'Friday') },
				{ items },
			);
			const second = await share(
				'create',
				{ end, schedule: schedule('Friday', 'Monday') },
				{ items },
			);
			const rows = [...first.json, ...second.json];
			expect(rows.map(({ created }) => created)).toEqual([true, false, false, false, false, false]);
			expect([...sandbox.store.shares.keys()]).toEqual([
				...new Set(rows.map(({ shareId }) => shareId)),
			]);
			expect(sandbox.requests('GET /v2/shares')).toHaveLength(2);
		}));

	test.each([
		{ end: '2028-01-01 23:00' },
		{ start: '2027-01-01' },
		{ duration: 'permanent' },
		{ deviceId: id(DOORS.storage) },
		{ schedule: schedule('Monday') },
		{ additionalFields: { assignKeyfob: true } },
		{ additionalFields: { notifications: true } },
	])('is not taken for one that differs in %j', (difference) =>
		withShares(async (_sandbox, share) => {
			await share('create', { end });
			expect((await share('create', { end, ...difference })).json[0].created).toBe(true);
		}),
	);

	test('cannot be looked for when the list is refused, so none is created', () =>
		withShares(async (sandbox, share) => {
			sandbox.fault = ({ method, path }) =>
				`${method} ${path}` === 'GET /v2/shares' ? { play: { status: 403 } } : undefined;
			const { error } = await share('create', { end }, { items: [{}, {}] });
			expect([error.message, sandbox.store.shares.size]).toEqual([
				expect.stringContaining('No share was made'),
				0,
			]);
			expect(sandbox.requests('GET /v2/shares')).toHaveLength(1);
		}));
});

describe('Update', () => {
	const withStay = (work) =>
		withShares(async (sandbox, share) => {
			const terms = { start: '2027-07-01', end, schedule: { periods: [{ days: ['Monday'] }] } };
			const { shareId } = (await share('create', terms)).json[0];
			const update = (updateFields, more?) =>
				share('update', { shareId: id(shareId), updateFields }, more);
			return await work(update, () => structuredClone(sandbox.store.shares.get(shareId)));
		});

	test.each([
		[{ start: '2027-07-02T10:00Z' }, { startDate: '2027-07-02', startTime: '12:00:00' }],
		[{ notifications: true, schedule: {} }, { personalSettings: { notifications: true } }],
		[{ clearSchedule: true }, { schedule: [] }],
	])('of %j changes nothing else', (updateFields, change) =>
		withStay(async (update, stored) => {
			const before = { ...stored(), organizationId: undefined };
			await update(updateFields);
			expect(stored()).toEqual({ ...before, ...change });
		}),
	);

	test.each([
		[{ end: '', administrate: true }, "'End' is empty"],
		[{ end: '2027-06-30' }, "'End' is not after 'Start'"],
		[{ clearSchedule: true, schedule: { periods: [{ days: ['Friday'] }] } }, 'both set'],
		[{}, 'nothing to change'],
	])('refuses %j', (updateFields, message) =>
		withStay(async (update, stored) => {
			const before = stored();
			expect((await update(updateFields)).error.message).toContain(message);
			expect(stored()).toEqual(before);
		}),
	);

	test('of one share by two items keeps both changes', () =>
		withStay(async (update, stored) => {
			const fields = { remoteActivate: '={{ $json.remote }}', assignKeyfob: '={{ $json.fob }}' };
			await update(fields, { items: [{ remote: true }, { fob: true }] });
			expect(stored().permissions).toEqual({
				administrate: false,
				remoteActivate: true,
				assignKeyfob: true,
			});
		}));

	test('writes nothing when the share cannot be read whole', async () => {
		anyRequest('GET /v2/shares/9').reply(200, { id: 9, source: { device: { id: 3 } } });
		const { error } = await run('share.update', { shareId: id('9'), updateFields: { end } });
		expect(error.message).toContain("without the share's door and receiver");
	});
});

test.each([
	[400, { message: 'Exists' }, /one user .* with an end/],
	[200, {}, /without a link/],
])('Create Web Key explains a %i with %j', async (status, body, message) => {
	anyRequest('GET /v2/shares/9').reply(200, { id: 9 });
	anyRequest('POST /v2/shares/9/web-key').reply(status, body);
	const { json } = await run('share.createWebKey', { shareId: id('9') }, { settings: CONTINUE });
	expect(json[0].error).toMatch(message);
});
