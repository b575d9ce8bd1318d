import { acceptInvitation, addGroup, addShare } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { withBookings } from './support/booking';
import { contact, CONTINUE, id, named } from './support/run';
import { refusing } from './support/sandbox';

const MORNINGS = ['Monday', 'Thursday'].map((dayOfWeek) => ({
	dayOfWeek,
	period: { startTime: '09:00:00', endTime: '12:00:00' },
	recurrence: 'Weekly',
}));
const JULY = {
	startDate: '2037-07-01',
	startTime: '00:00:00',
	endDate: '2037-07-31',
	endTime: '18:00:00',
};
const ago = (days) => new Date(Date.now() - days * 86_400_000).toJSON();

const withOffice = (work, readings) =>
	withBookings((world) => {
		const { store, bold } = world;
		const desk = store.addUser({ firstName: 'Reception', emailAddress: 'desk@example.com' });
		const cleaner = store.addUser({ firstName: 'Cleaning', phoneNumber: '+31612345678' });
		const floor = store.add(store.deviceGroups, {
			name: 'Ground floor',
			members: new Set([DOORS.front, DOORS.storage]),
		});
		const shares = [
			addShare(
				store,
				{ userGroup: { id: addGroup(store, 'Office', [desk]) } },
				{ source: { deviceGroup: { id: floor } } },
			),
			addShare(store, { user: { id: desk } }, { ...JULY, permissions: { administrate: true } }),
			addShare(store, { user: { id: cleaner } }, { ...JULY, schedule: MORNINGS }),
		];
		const list = (parameters) => bold('access.getAll', { returnAll: true, ...parameters });
		const check = async (userId, at, deviceId = named('Front door')) =>
			(await bold('access.check', { userId, deviceId, options: { at } }, { settings: CONTINUE }))
				.json[0];
		return work({ ...world, desk, cleaner, shares, list, check });
	}, readings);

describe('Get Many', () => {
	test('gives one flat item for each person and door, and only reads', () =>
		withOffice(async ({ store, desk, cleaner, shares, list, writes }) => {
			addShare(store, { user: { id: cleaner } }, { endDate: '2020-01-01', endTime: '10:00:00' });
			expect((await list()).json).toMatchObject([
				{
					userId: desk,
					name: 'Reception',
					deviceName: 'Front door',
					through: 'group Office → doors Ground floor; own share → door Front door',
					shareIds: shares.slice(0, 2),
					start: null,
					end: null,
					flags: ['noEnd', 'canAdministrate'],
				},
				{ userId: desk, deviceName: 'Storage room', hours: 'any time', flags: ['noEnd'] },
				{
					phone: '+31612345678',
					shareIds: [shares[2]],
					end: '2037-07-31T18:00:00',
					hours: 'Monday, Thursday 09:00-12:00',
					flags: [],
				},
			]);
			expect(writes()).toEqual([]);
		}));

	test('filters by door, user and moment, and knows an ID that does not exist', () =>
		withOffice(async ({ desk, cleaner, list }) => {
			const users = async (filters) => (await list({ filters })).json.map(({ userId }) => userId);
			expect(await users({ deviceId: DOORS.storage })).toEqual([desk]);
			expect(await users({ userId: cleaner, at: '2037-07-02T07:30Z' })).toEqual([cleaner]);
			expect(await users({ userId: cleaner, at: '2037-07-02 07:30' })).toEqual([]);
			for (const filters of [{ deviceId: 9 }, { userId: 9 }])
				expect((await list({ filters })).error.message).toContain('404');
		}));

	test.each(['works', '404'])(
		'shows bookings, accounts and super users, and no link (users: %s)',
		(userList) =>
			withOffice(
				async ({ store, book, list }) => {
					const { url } = await book({ key: 'webKey', additionalFields: { guestName: 'Room 4' } });
					const [byLink, sameAccount, boss] = [{}, {}, { superUser: true }].map((user) =>
						store.addUser(user),
					);
					for (const userId of [byLink, sameAccount])
						acceptInvitation(store, userId, { id: 8, emailAddress: 'own@example.com' });
					for (const userId of [byLink, boss]) addShare(store, { user: { id: userId } }, JULY);
					addShare(store, { userGroup: { id: addGroup(store, 'Late', [sameAccount]) } }, JULY);

					const { json } = await list();
					const of = (userId) => json.filter((item) => item.userId === userId);
					expect(json.find(({ reference }) => reference)).toMatchObject({
						name: 'Room 4',
						reference: 'B-1',
						flags: ['notAccepted', 'noContact'],
					});
					expect([byLink, sameAccount].flatMap(of).map(({ email }) => email)).toEqual(
						Array(2).fill('own@example.com'),
					);
					expect(of(boss).map(({ flags }) => flags.includes('superUser'))).toEqual([
						true,
						true,
						true,
					]);
					expect(JSON.stringify(json)).not.toMatch(new RegExp(`${url}|invitation`));
				},
				{ userList, shareExternalId: 'left out' },
			),
	);

	test.each(['/v2/shares', '/v1/user-groups', '/v1/device-groups', '/v2/devices', '/v2/users'])(
		'fails when %s cannot be read',
		(path) =>
			withOffice(async ({ sandbox, list }) => {
				// A 403 for the list of users means that Bold has none.
				const status = path === '/v2/users' ? 400 : 403;
				sandbox.fault = refusing(new RegExp(`${path}$`), status);
				expect((await list()).error.message).toContain(String(status));
			}),
	);

	test('fails when Bold gives only the first page of shares', () =>
		withOffice(
			async ({ store, desk, list }) => {
				while (store.shares.size < 150) addShare(store, { user: { id: desk } });
				expect((await list()).error.message).toContain('list is incomplete');
			},
			{ sharePaging: 'offset ignored' },
		));
});

describe('Unused Days', () => {
	const opened = (more) => ({
		type: 'DeviceActivation',
		result: 'Success',
		method: 'Ble',
		...more,
	});
	const useAt = async ({ list }) =>
		(await list({ filters: { deviceId: DOORS.front }, options: { unusedDays: 30 } })).json.map(
			({ lastUsed, flags, note }) => [lastUsed, flags.includes('unused'), note],
		);

	test('gives the last use, and flags who had a key and did not use it', () =>
		withOffice(async (world) => {
			const { sandbox, store, desk } = world;
			const idle = store.addUser({});
			addShare(store, { user: { id: idle } });
			const time = ago(2);
			await sandbox.report(opened({ user: { id: desk }, time }));
			await sandbox.report(opened({ user: { id: desk }, time: ago(9) }));
			await sandbox.report(opened({ user: { id: idle }, time: ago(40) }));
			await sandbox.report(opened({ user: { id: idle }, result: 'Denied' }));
			await sandbox.report(opened({ method: 'Pin' }));
			expect(await useAt(world)).toEqual([
				[time, false, null],
				[null, false, null],
				[null, true, null],
			]);
		}));

	test.each([
		['more than a week', [null, true, null]],
		['a week', [null, false, expect.stringContaining('may keep only the latest')]],
	])('with %s of events at Bold, someone who came 40 days ago is %j', (eventHistory, use) =>
		withOffice(
			async (world) => {
				await world.sandbox.report(opened({ user: { id: world.desk }, time: ago(2) }));
				await world.sandbox.report(opened({ user: { id: world.cleaner }, time: ago(40) }));
				delete world.store.shares.get(world.shares[2]).startDate;
				expect((await useAt(world))[1]).toEqual(use);
			},
			{ eventHistory },
		),
	);

	test('flags nobody at a door whose log was switched off', () =>
		withOffice(async (world) => {
			for (const days of [2, 40])
				await world.sandbox.report(opened({ user: { id: world.desk }, time: ago(days) }));
			world.store.devices.get(DOORS.front).settings = { suppressDeviceEvents: true };
			expect((await useAt(world))[1]).toEqual([null, false, expect.stringContaining('log is off')]);
		}));

	test.each([
		['cannot be read', ({ sandbox }) => (sandbox.fault = refusing(/events/))],
		['are none', () => {}],
		['name nobody', ({ sandbox }) => sandbox.report(opened())],
		[
			'name only accounts that no user shows',
			({ sandbox }) => sandbox.report(opened({ account: { id: 3 } })),
		],
	])('flags nobody when the events %s', (_name, prepare) =>
		withOffice(async (world) => {
			await prepare(world);
			expect(await useAt(world)).toEqual(
				Array(2).fill([null, false, expect.stringContaining('not known')]),
			);
		}),
	);
});

describe('Check', () => {
	test.each([
		[
			'2037-07-02 10:00',
			true,
			'share',
			/can open Front door at 2037-07-02 10:00: share \d+ .* Monday, Thursday 09:00-12:00, until/,
		],
		['2037-07-02 12:00', false, 'outsideHours', /is only for Monday, Thursday 09:00-12:00/],
		['2037-06-29 10:00', false, 'notStarted', /starts at 2037-07-01 00:00/],
		['2037-08-03 10:00', false, 'ended', /ended at 2037-07-31 18:00/],
	])('at %s it is %s: %s', (at, allowed, reason, words) =>
		withOffice(async ({ check }) => {
			const answer = await check(contact('+31 6 12345678'), at);
			expect(answer).toMatchObject({ allowed, reason, explanation: expect.stringMatching(words) });
			expect(answer.explanation).toContain('the lock was not asked');
		}),
	);

	test('answers for the whole account, also when one of its users is picked', () =>
		withOffice(async ({ store, check }) => {
			const [first, second] = [store.addUser({}), store.addUser({})];
			for (const userId of [first, second]) acceptInvitation(store, userId, { id: 77 });
			addShare(store, { user: { id: second } });
			expect(await check({ ...id(first), mode: 'list' })).toMatchObject({
				allowed: true,
				userId: second,
				explanation: expect.stringContaining(`The key is that of user ${second}`),
			});
		}));

	test('says that the rights of a super user are assumed', () =>
		withOffice(async ({ store, check }) => {
			expect((await check(id(store.addUser({ superUser: true })))).explanation).toContain(
				'we assume',
			);
		}));

	test('what Bold leaves open is null', () =>
		withOffice(async ({ store, cleaner, shares, check }) => {
			store.shares.get(shares[2]).schedule = [{ dayOfWeek: 'Thursday', recurrence: 'BiWeekly' }];
			expect(await check(id(cleaner), '2037-07-02 10:00')).toMatchObject({
				allowed: null,
				reason: 'unknown',
				explanation: expect.stringContaining('which of two weeks'),
			});
			store.devices.get(DOORS.front).timeZone = undefined;
			expect((await check(id(cleaner), '2037-07-03T10:00Z')).explanation).toContain('time zone');
		}));

	test('knows a super user whom no list shows, someone without a share, and a stranger', () =>
		withOffice(
			async ({ store, cleaner, check }) => {
				expect((await check(id(store.addUser({ superUser: true })))).reason).toBe('superUser');
				expect((await check(id(cleaner), '', id(DOORS.london))).reason).toBe('noShare');
				expect((await check(contact('who@example.com'))).details.code).toBe('NoMatch');
			},
			{ userList: '404' },
		));

	test('reads each list once for a hundred items', () =>
		withOffice(async ({ sandbox, bold }) => {
			const parameters = { userId: contact('desk@example.com'), deviceId: named('Front door') };
			const { json } = await bold('access.check', parameters, { items: Array(100).fill({}) });
			const paths = sandbox.log.map(({ path }) => path);
			expect([json.filter(({ allowed }) => allowed).length, paths]).toEqual([
				100,
				[...new Set(paths)],
			]);
		}));
});
