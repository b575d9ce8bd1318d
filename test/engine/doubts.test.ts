import { addShare, liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { STAY, withBookings } from './support/booking';
import { day } from './support/days';
import { planRows, withPlans } from './support/plans';
import { CONTINUE, id } from './support/run';
import { withBold } from './support/sandbox';

const mapped = (name) => `={{ $json.${name} }}`;

/** Posts items for M-1, who is in Flex. It gives their outcomes or errors, and the doors afterwards. */
const afterPost = (fields, ...items) =>
	withPlans({ a: 'Flex' }, async ({ bold, personParameters, plansOf }) => {
		const parameters = personParameters('M-1', {
			email: 'a@example.com',
			value: 'London',
			...fields,
		});
		const { json } = await bold('user.upsert', parameters, { items, settings: CONTINUE });
		return [...json.map(({ error, outcome }) => error ?? outcome), plansOf('a').join()];
	});
const refused = (text) => [expect.stringContaining(text), 'Flex'];
const [MOVED, OUT] = [
	['moved', 'London'],
	['inactive', ''],
];

describe('Create or Update', () => {
	const banned = { status: mapped('banned'), options: { statusesWithAccess: 'false' } };
	const plans = { value: mapped('plans'), status: mapped('states') };
	const listed = {
		...plans,
		options: { statusesWithAccess: 'ACTIVE', statusesWithoutAccess: 'CANCELED' },
	};
	const two = { plans: ['London', 'Workshop'], states: ['ACTIVE', 'CANCELED'] };

	test.each([
		['a listed no', banned, { banned: false }, MOVED],
		['its opposite', banned, { banned: true }, OUT],
		[
			'a status that is not mapped',
			{},
			{ body: { status: 'cancelled' } },
			refused('map "body.status" to it'),
		],
		[
			'the same, once it is mapped',
			{ status: mapped('body.status') },
			{ body: { status: 'cancelled' } },
			OUT,
		],
		['the same, with a fixed word', { status: 'active' }, { body: { status: 'cancelled' } }, MOVED],
		[
			'fields that are no status',
			{},
			{ cancel_at_period_end: false, estate: 'left', status: 'active' },
			MOVED,
		],
		['a missing last day', { lastDay: mapped('until') }, {}, refused("'Last Day' is missing")],
		['a missing first day', { firstDay: mapped('from') }, {}, refused("'First Day' is missing")],
		['a last day of null', { lastDay: mapped('until') }, { until: null }, MOVED],
		['a last day by the advice', { lastDay: mapped("until ?? ''") }, {}, MOVED],
		[
			'a missing day beside a cancellation',
			{ lastDay: mapped('until'), status: 'cancelled' },
			{},
			OUT,
		],
		[
			'a missing status',
			{ status: mapped('status'), options: { statusesWithoutAccess: '(empty)' } },
			{},
			refused("'Status' is missing"),
		],
		[
			'an empty status',
			{ status: mapped('status'), options: { statusesWithoutAccess: '(empty)' } },
			{ status: '' },
			OUT,
		],
		['a missing status beside a past day', { status: mapped('status'), lastDay: day(-2) }, {}, OUT],
		[
			'a missing status beside a plan without doors',
			{ status: mapped('status'), value: 'Mail', options: { valuesWithoutGroup: 'Mail' } },
			{},
			OUT,
		],
		['plans with mixed statuses', plans, two, refused('Send only the plans that are running')],
		['the same, with both listed', listed, two, refused('Send only the plans that are running')],
		['only the running plan', listed, { plans: ['London'], states: ['ACTIVE'] }, MOVED],
		[
			'two running plans',
			plans,
			{ ...two, states: ['active', 'current'] },
			['moved', 'Workshop,London'],
		],
		['two cancelled plans', plans, { ...two, states: ['canceled', 'expired'] }, OUT],
	])('with %s', async (_name, fields, item, result) =>
		expect(await afterPost(fields, item)).toEqual(result),
	);

	test('refuses items that give one ID different plans, and lets a cancellation follow a sign-up', async () => {
		const [first, problem] = [
			{ plans: 'London', states: 'active' },
			expect.stringContaining('with different values'),
		];
		expect(await afterPost(plans, first, { plans: 'Workshop', states: 'canceled' })).toEqual([
			problem,
			problem,
			'Flex',
		]);
		for (const plan of ['london', '', undefined])
			expect(await afterPost(plans, first, { plans: plan, states: 'canceled' })).toEqual([
				'moved',
				'inactive',
				'',
			]);
	});

	test('says how to keep someone who has cancelled in until their last day', () =>
		withPlans({}, async ({ post }) => {
			const person = { email: 'a@example.com', status: 'cancelled', lastDay: day(9) };
			expect(await post('M-1', person)).toMatchObject({
				outcome: 'inactive',
				note: expect.stringMatching(new RegExp(`${day(9)}.*'Statuses With Access'`)),
			});
			const options = { statusesWithAccess: 'cancelled' };
			expect([
				await post('M-1', { ...person, options }),
				await post('M-1', { ...person, options, lastDay: day(-1) }),
			]).toMatchObject([
				{ outcome: 'added' },
				{ outcome: 'inactive', note: expect.not.stringContaining('To keep') },
			]);
		}));

	const rest = { value: mapped('plan'), options: { valuesWithoutGroup: '*' } };
	test.each([
		...['#N/A', '#REF!', 'undefined', '[object Object]', 'London, #N/A'].map((plan) => [
			plan,
			refused('failed formula'),
		]),
		['London|Workshop', ['moved', 'Workshop,London']],
		['London\r\nWorkshop', ['moved', 'Workshop,London']],
		['London trial', OUT],
		['#1 plan', OUT],
	])('beside *, the value %j', async (plan, result) =>
		expect(await afterPost(rest, { plan })).toEqual(result),
	);
});

test('a listed value with a | or an & matches whole, and a name with a comma is offered whole', () =>
	withPlans({}, async ({ groupOf, sync, plansOf }) => {
		const table = (values) => ({
			groups: {
				group: [
					['Flex', 'Gold'],
					['London', values],
				].map(([plan, own]) => ({ userGroupId: id(groupOf[plan].id), values: own })),
			},
		});
		const rows = planRows(
			['a', 'Gold | Nights'],
			['b', 'Desk &amp; Studio'],
			['c', 'Gold, weekends'],
		);
		const { error } = await sync(rows, table('Gold | Nights\nDesk & Studio'));
		const [, whole] = /^Add (".*?") to/.exec(error.description);
		await sync(rows, table(`Gold | Nights\nDesk & Studio\n${whole}`));
		expect([whole, ...[...'abc'].map(plansOf)]).toEqual([
			'"Gold, weekends"',
			['London'],
			['London'],
			['London'],
		]);
	}));

test('a booking whose item says cancelled gets no key until Status is settled', () =>
	withBookings(async ({ bold, keys }) => {
		const book = async (additionalFields, item = { booking_status: 'Cancelled' }) =>
			(
				await bold(
					'booking.upsert',
					{ ...STAY, reference: 'B-1', additionalFields },
					{ items: [item], settings: CONTINUE },
				)
			).json[0];
		expect([(await book({})).error, keys()]).toEqual([
			expect.stringContaining('map "booking_status" to it'),
			[],
		]);
		expect([
			await book({ status: 'confirmed' }),
			await book({ status: mapped('booking_status') }),
			await book({}, { last_payment: 'declined' }),
		]).toMatchObject(['created', 'cancelled', 'created'].map((outcome) => ({ outcome })));
	}));

describe('Share › Update judges the share as it will be', () => {
	const endAfter = (startTime, end, options = {}) =>
		withBold(async ({ store, bold }) => {
			const terms = { startDate: day(-5), startTime, endDate: '2037-07-01', endTime: '22:00:00' };
			const shareId = addShare(store, { user: { id: store.addUser({}) } }, terms);
			const { error } = await bold('share.update', {
				shareId: id(shareId),
				updateFields: { end },
				options,
			});
			const { endDate, endTime } = store.shares.get(shareId);
			return error ? `${error.message} ${error.description}` : `${endDate} ${endTime}`;
		});

	test.each([
		['18:00:00', '2037-07-02T00:00:00', {}, 'the day before and the time 23:59:00'],
		['18:00:00', '2037-07-01T23:59:00', {}, '2037-07-01 23:59:00'],
		['18:00:00', '2037-07-02T00:00:00', { checkOutTime: '10:00' }, '2037-07-02 10:00:00'],
		['00:00:00', '2037-07-02T00:00:00', {}, '2037-07-02 23:59:59'],
		['00:00:00', day(-3), {}, 'use Share › Revoke'],
		['00:00:00', `${day(0)} 09:30`, {}, "'End' is in the past"],
	])('from %s, with the end %s and %j', async (startTime, end, options, result) =>
		expect(await endAfter(startTime, end, options)).toContain(result),
	);
});

test.each([
	['share.create', { options: { checkOutTime: '10:00' } }],
	['booking.upsert', { checkOutTime: '10:00' }],
])('in %s, a picked End with a chosen Check-Out Time is no doubt', (name, hour) =>
	withBold(async ({ store, bold }) => {
		const dates = { start: '2037-07-01T18:00:00', end: '2037-07-02T00:00:00' };
		await bold(name, {
			deviceId: id(DOORS.front),
			userId: id(store.addUser({})),
			reference: 'B-1',
			...dates,
			...hour,
		});
		expect(liveShares(store)).toMatchObject([{ endDate: '2037-07-02', endTime: '10:00:00' }]);
	}),
);
