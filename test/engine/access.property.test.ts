import fc from 'fast-check';
import { addGroup, addShare, doorsOf, opensAt } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { withBookings } from './support/booking';
import { id } from './support/run';
import { anyReadings } from './support/sandbox';

const ALL_DOORS = Object.values(DOORS);
const PEOPLE = [0, 1, 2, 3];
const SCHEDULE_READINGS = [true, false].flatMap((isTheRightWeek) =>
	[true, false].map((dailyIgnoresItsDay) => ({ isTheRightWeek, dailyIgnoresItsDay })),
);

/** Summer time ends on the 25th. */
const anyDay = fc.constantFrom('2020-10-01', '2037-10-23', '2037-10-25', '2037-10-26');
const anyShare = fc.record({
	receiver: fc.constantFrom(0, 1, 2, 3, 'first', 'second'),
	source: fc.constantFrom(...ALL_DOORS, 'floor'),
	start: fc.option(anyDay),
	end: fc.option(anyDay),
	schedule: fc.array(
		fc.record({
			dayOfWeek: fc.constantFrom('Saturday', 'Sunday', 'Monday'),
			recurrence: fc.constantFrom('Weekly', 'Weekly', 'BiWeekly', 'Daily'),
			period: fc.constantFrom(undefined, { startTime: '09:00:00', endTime: '17:00:00' }),
		}),
		{ maxLength: 2 },
	),
});

const anyOrganization = fc.record({
	readings: anyReadings,
	first: fc.subarray(PEOPLE),
	second: fc.subarray(PEOPLE),
	floor: fc.subarray(ALL_DOORS),
	hasSuperUser: fc.boolean(),
	shares: fc.array(anyShare, { minLength: 2, maxLength: 6 }),
	moments: fc.array(
		fc.nat(4 * 24).map((hour) => Date.UTC(2037, 9, 23, hour)),
		{ minLength: 2, maxLength: 2 },
	),
});

function build(store, { first, second, floor, hasSuperUser, shares }) {
	const users = PEOPLE.map((n) =>
		store.addUser({ firstName: `Desk ${n}`, superUser: hasSuperUser && n === 3 }),
	);
	const groupOf = (members) => ({
		userGroup: {
			id: addGroup(
				store,
				'Group',
				members.map((n) => users[n]),
			),
		},
	});
	const receivers = {
		...users.map((userId) => ({ user: { id: userId } })),
		first: groupOf([...first, 3]),
		second: groupOf(second),
	};
	const doorGroup = {
		deviceGroup: { id: store.add(store.deviceGroups, { name: 'Floor', members: new Set(floor) }) },
	};
	for (const { receiver, source, start, end, schedule } of shares) {
		addShare(store, receivers[receiver], {
			source: source === 'floor' ? doorGroup : { device: { id: source } },
			...(start && { startDate: start, startTime: '08:00:00' }),
			...(end && { endDate: end, endTime: '16:00:00' }),
			schedule,
		});
	}
	return users;
}

test("Get Many and Check agree with the sandbox's doors, also after Revoke Access and Cancel", async () => {
	const answers = new Set();
	const check = async (organization, { store, bold, book, cancel }) => {
		const users = build(store, organization);
		users.push((await book({ start: '2037-10-24', end: '2037-10-26' })).userId);
		const pairs = users.flatMap((user) => ALL_DOORS.map((door) => ({ user, door })));
		const names = (some) => some.map(({ user, door }) => `${user} ${door}`).sort();
		const listed = async (filters) =>
			(await bold('access.getAll', { returnAll: true, filters })).json
				.map(({ userId, deviceId }) => `${userId} ${deviceId}`)
				.sort();
		const checked = async (items, at) =>
			(
				await bold(
					'access.check',
					{ userId: id('={{ $json.user }}'), deviceId: id('={{ $json.door }}'), options: { at } },
					{ items },
				)
			).json;
		const holding = () =>
			names(pairs.filter(({ user, door }) => doorsOf(store, user).includes(door)));

		expect(await listed({})).toEqual(holding());
		for (const moment of organization.moments) {
			const at = new Date(moment).toISOString();
			const expected = pairs.map(({ user, door }) => {
				const opens = new Set(
					SCHEDULE_READINGS.map((reading) => opensAt(store, user, door, moment, reading)),
				);
				return opens.size > 1 ? null : opens.has(true);
			});
			const given = await checked(pairs, at);
			expect(given.map(({ allowed }) => allowed)).toEqual(expected);
			expect(await listed({ at })).toEqual(
				names(pairs.filter((_, index) => expected[index] !== false)),
			);
			for (const { reason } of given) answers.add(reason);
		}

		await bold('user.revokeAccess', { userId: id(users[0]) });
		await cancel();
		const gone = pairs.filter(({ user }) => user === users[0] || user === users[4]);
		expect([await listed({}), holding().filter((pair) => names(gone).includes(pair))]).toEqual([
			holding(),
			[],
		]);
		const stillThere = gone.filter(({ user }) => store.users.has(user));
		expect(
			new Set((await checked(stillThere, '2037-10-25 12:00')).map(({ allowed }) => allowed)),
		).toEqual(new Set([false]));
	};
	await fc.assert(
		fc.asyncProperty(anyOrganization, (organization) =>
			withBookings((world) => check(organization, world), organization.readings),
		),
		{ seed: 2027, numRuns: draws(25) },
	);
	expect(answers.size).toBe(7);
});
