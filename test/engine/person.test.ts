import { waitFor } from '../../scripts/shell';
import { CONFLICTS } from '../sandbox/readings';
import { day } from './support/days';
import { withPlans } from './support/plans';
import { contact, id, RETRY } from './support/run';
import { playing, refusing } from './support/sandbox';

const [PHONE, OTHER_PHONE] = ['+31612345678', '+31687654321'];
const DESK = { email: 'desk@example.com', phone: PHONE, firstName: 'Night', lastName: 'Desk' };
const HIDDEN = { managedContacts: 'left out until written' };
const namesIn = (groups) => groups.map(({ name }) => name);

test.each([{}, HIDDEN, { put: 'keeps', userList: '404' }])(
	'a member stays one user from sign-up to leaving and back, with each call sent twice (%j)',
	(readings) =>
		withPlans(
			{},
			async ({ store, post, plansOfUser, writes }) => {
				const moved = { ...DESK, email: 'new@example.com' };
				const life = [
					[DESK, 'added', ['Flex']],
					[moved, 'updated', ['Flex']],
					[{ value: 'Workshop, London' }, 'moved', ['Workshop', 'London']],
					[{ status: 'canceled' }, 'inactive', []],
					[{ ...moved, status: 'active' }, 'added', ['Flex']],
				];
				for (const [fields, outcome, plans] of life) {
					const item = await post('M-1', fields);
					const [user, ...others] = store.users.values();
					expect([item, others]).toMatchObject([{ outcome, userId: user.id }, []]);
					expect([namesIn(item.groups), plansOfUser(user.id)]).toEqual([plans, plans]);
					const written = writes().length;
					expect((await post('M-1', fields)).outcome).toBe(plans.length ? 'unchanged' : 'inactive');
					expect(writes()).toHaveLength(written);
				}
				expect([...store.users.values()]).toMatchObject([
					{ externalId: 'M-1', emailAddress: moved.email, phoneNumber: PHONE, lastName: 'Desk' },
				]);
			},
			readings,
		),
);

test('among 10,000 members, a new person costs 10 requests and an unchanged one 3', () =>
	withPlans({}, async ({ sandbox, store, groupOf, post }) => {
		for (let number = 0; number < 10_000; number++)
			groupOf.Workshop.members.add(store.addUser({ emailAddress: `m${number}@example.com` }));
		const costOf = async () => [(await post('M-1', DESK)).outcome, sandbox.log.splice(0).length];
		expect([await costOf(), await costOf()]).toEqual([
			['added', 10],
			['unchanged', 3],
		]);
	}));

describe('someone who is out', () => {
	test.each([
		['a cancelled subscription that still names its plan', { status: 'cancelled' }],
		['a sign-up for next month', { firstDay: day(30) }],
		['a last day that is past', { lastDay: day(-2) }],
		['a plan without doors', { value: 'Mail only', options: { valuesWithoutGroup: 'Mail only' } }],
		['no plan in the call', { status: 'lapsed', value: '={{ $json.plan }}' }],
	])('gets no user for %s', (_name, fields) =>
		withPlans({ other: 'Flex' }, async ({ post, writes }) => {
			expect([await post('M-1', { ...DESK, ...fields }), writes()]).toMatchObject([
				{
					outcome: 'inactive',
					userId: null,
					groups: [],
					note: expect.stringContaining('Nobody was found'),
				},
				[],
			]);
		}),
	);

	test('leaves with each user that has their ID, also as an admin, and nobody else does', () =>
		withPlans({ a: 'Flex', b: ['Flex', 'London'], c: 'Flex' }, async (world) => {
			const { store, groupOf, post, plansOf, userIdOf } = world;
			for (const name of ['a', 'b']) store.users.get(userIdOf(name)).externalId = 'M-1';
			groupOf.Flex.admins = new Set([userIdOf('a')]);
			expect((await post('M-1', { email: 'a@example.com' })).note).toContain(
				`User ${userIdOf('b')} has this external ID too`,
			);
			const cancel = () => post('M-1', { status: 'cancelled', email: 'c@example.com' });
			expect((await cancel()).error).toContain('give both users one full name');
			for (const name of ['a', 'b'])
				Object.assign(store.users.get(userIdOf(name)), { firstName: 'Night', lastName: 'Desk' });
			const { removedFromGroups } = await cancel();
			expect([namesIn(removedFromGroups), ['a', 'b', 'c'].map(plansOf)]).toEqual([
				['Flex', 'London'],
				[[], [], ['Flex']],
			]);
		}));

	test('is found by their email while their user has no ID', () =>
		withPlans({ a: 'Flex' }, async ({ post, plansOf }) => {
			await post('M-1', { status: 'cancelled', email: 'a@example.com' });
			expect(plansOf('a')).toEqual([]);
		}));

	test('is not reported as gone while Bold shows nothing of a member', () =>
		withPlans(
			{},
			async ({ bold, groupOf, post, sync, plansOf }) => {
				groupOf.Flex.members.add(
					(await bold('user.createManaged', { email: DESK.email })).json[0].userId,
				);
				const leave = () => post('M-1', { ...DESK, status: 'cancelled' });
				expect((await leave()).details?.code).toBe('MembersNotShown');
				expect(
					(await bold('user.revokeAccess', { userId: contact(DESK.email) })).error?.message,
				).toContain('shows no email or phone');
				await sync([{ 'Member ID': 'M-1', Email: DESK.email, Plan: 'Flex', Status: 'Active' }]);
				expect([(await leave()).outcome, plansOf('desk')]).toEqual(['inactive', []]);
			},
			HIDDEN,
		));
});

test.each([
	['no external ID', '={{ $json.no }}', DESK, "'External ID' is empty"],
	['a bad email', 'M-1', { email: 'desk@' }, "'Email' is not an email address"],
	['an unknown status', 'M-1', { ...DESK, status: 'past_due' }, 'Add "past_due" to the option'],
	[
		'a status that the call lacks',
		'M-1',
		{ ...DESK, status: '={{ $json.no }}' },
		"'Status' is missing",
	],
	[
		'listed statuses without a status',
		'M-1',
		{ ...DESK, options: { statusesWithAccess: 'Trial' } },
		"'Status' is not filled in",
	],
	[
		'a plan that the call lacks',
		'M-1',
		{ ...DESK, value: '={{ $json.no }}', options: { valuesWithoutGroup: '(empty)' } },
		"'Value' is missing",
	],
])('%s is refused before any request', (_name, externalId, fields, cause) =>
	withPlans({}, async ({ sandbox, post }) => {
		expect([(await post(externalId, fields)).error, sandbox.log]).toEqual([
			expect.stringContaining(cause),
			[],
		]);
	}),
);

test.each([
	['an unknown plan', { ...DESK, value: 'Night owl' }, 'Add "Night owl"'],
	['a newcomer without a contact', {}, "'Email' and 'Phone' are both empty"],
])('%s is refused before any write', (_name, fields, cause) =>
	withPlans({}, async ({ post, writes }) => {
		expect([(await post('M-1', fields)).error, writes()]).toEqual([
			expect.stringContaining(cause),
			[],
		]);
	}),
);

describe.each([
	['a member', 'active', {}],
	['a former member', 'lapsed', {}],
	['a former member whose contacts were not shown at first', 'lapsed', HIDDEN],
])('beside %s', (_name, status, readings) => {
	const withParent = (work) =>
		withPlans(
			{},
			async (world) => {
				const { userId } = await world.post('M-1', DESK);
				await world.post('M-1', { status });
				const state = () =>
					structuredClone([world.store.users.get(userId), world.plansOfUser(userId)]);
				const before = state();
				await work({ ...world, parent: userId });
				expect(state()).toEqual(before);
			},
			readings,
		);

	test("a child on their email neither gets the parent's user nor cancels the parent", () =>
		withParent(async ({ post }) => {
			for (const child of [
				{ ...DESK, firstName: 'Day' },
				{ email: DESK.email },
				{ phone: PHONE },
			]) {
				const item = await post('M-2', { ...child, value: 'London' });
				expect(item.details?.code).toBe('Contradiction');
				expect(item.error).not.toMatch(/desk|\+316/i);
				expect((await post('M-2', { ...child, status: 'cancelled' })).userId ?? null).toBeNull();
			}
		}));

	test('a newcomer with their phone and name gets a user without that phone, and a repeat writes nothing', () =>
		withParent(async ({ post, parent, writes }) => {
			const child = { ...DESK, email: 'child@example.com' };
			const first = await post('M-2', child);
			expect(first).toMatchObject({
				created: true,
				phone: null,
				note: expect.stringContaining('phone was left out'),
			});
			const written = writes().length;
			expect([(await post('M-2', child)).userId, first.userId === parent, writes().length]).toEqual(
				[first.userId, false, written],
			);
		}));

	test('a member who takes their email keeps their own user, and changes plan', () =>
		withParent(async ({ post, plansOfUser }) => {
			const { userId } = await post('M-2', { email: 'child@example.com' });
			expect(
				await post('M-2', { email: DESK.email, phone: OTHER_PHONE, value: 'London' }),
			).toMatchObject({
				userId,
				email: 'child@example.com',
				phone: OTHER_PHONE,
				note: expect.stringContaining('email was left out'),
			});
			expect(plansOfUser(userId)).toEqual(['London']);
		}));
});

test.each([true, false])('a super user is never returned or changed (a member: %s)', (isMember) =>
	withPlans({ boss: isMember ? 'Flex' : [] }, async ({ store, post, userIdOf }) => {
		const boss = Object.assign(store.users.get(userIdOf('boss')), { superUser: true });
		const codeFor = async (status) =>
			(await post('M-1', { email: 'boss@example.com', status })).details?.code;
		expect([await codeFor('active'), await codeFor('cancelled')]).toEqual([
			'SuperUser',
			isMember ? 'SuperUser' : undefined,
		]);
		expect(store.users.get(boss.id).externalId).toBeUndefined();
	}),
);

test('a user without an ID is taken by their email, and not by their phone beside another email', () =>
	withPlans({}, async ({ store, groupOf, post }) => {
		const userId = store.addUser({
			emailAddress: DESK.email,
			phoneNumber: PHONE,
			firstName: 'Night',
			lastName: 'Desk',
		});
		groupOf.Flex.members.add(userId);
		expect((await post('M-2', { ...DESK, email: 'other@example.com' })).created).toBe(true);
		expect(await post('M-1', DESK)).toMatchObject({ userId, outcome: 'updated' });
	}));

test.each(CONFLICTS)(
	'where Bold hides contacts and %s makes a 409, a broken-off sign-up is finished, and a housemate gets a user of their own',
	(conflictOn) =>
		withPlans(
			{},
			async ({ sandbox, store, post, plansOfUser }) => {
				store.conflictOn = conflictOn;
				sandbox.fault = refusing(/^PUT/);
				expect((await post('M-1', DESK)).error).toContain('not updated');
				const [first] = store.users.keys();
				// Without the ID, a cancellation could not find this user.
				expect(plansOfUser(first)).toEqual([]);
				sandbox.fault = undefined;
				expect(await post('M-2', { email: 'mate@example.com', phone: PHONE })).toMatchObject({
					created: true,
				});
				const { userId } = await post('M-1', DESK);
				expect([userId, plansOfUser(userId)]).toEqual([first, ['Flex']]);
			},
			HIDDEN,
		),
);

describe('in the order of arrival', () => {
	test('calls at once with one ID and different contacts make one user, with the last plan', () =>
		withPlans({}, async ({ sandbox, store, post, plansOfUser }) => {
			sandbox.latencyMs = 10;
			const items = await Promise.all(
				['Flex', 'Workshop', 'London'].map((value) =>
					post('M-1', { email: `${value}@example.com`, value }),
				),
			);
			expect([store.users.size, plansOfUser(items[0].userId)]).toEqual([1, ['London']]);
		}));

	test.each(['id', 'contact'])(
		'a Revoke Access by %s just behind a change of plan leaves no door',
		(by) =>
			withPlans({}, async ({ sandbox, bold, post, plansOfUser }) => {
				const { userId } = await post('M-1', DESK);
				Object.assign(sandbox, { latencyMs: 30 }).log.length = 0;
				const changing = post('M-1', { value: 'London' });
				await waitFor('the first request', () => sandbox.log.length > 0);
				const { json } = await bold('user.revokeAccess', {
					userId: by === 'id' ? id(userId) : contact(DESK.email),
				});
				expect([(await changing).outcome, json[0].outcome, plansOfUser(userId)]).toEqual([
					'moved',
					'revoked',
					[],
				]);
			}),
	);

	test.each([
		[
			'Revoke Access',
			({ bold }, userId) => bold('user.revokeAccess', { userId: id(userId) }),
			'active',
			['Flex'],
		],
		['Set Groups', ({ set }) => set('desk', 'London'), 'cancelled', []],
	])('a call just behind %s has the last word', (_name, earlier, status, plans) =>
		withPlans({}, async (world) => {
			const { sandbox, post, plansOfUser } = world;
			const { userId } = await post('M-1', DESK);
			if (status === 'cancelled') await post('M-1', { status });
			sandbox.log.length = 0;
			sandbox.fault = playing([[0, { play: { status: 429, headers: { 'retry-after': '1' } } }]]);
			const first = earlier(world, userId);
			await waitFor('the first request', () => sandbox.log.length > 0);
			const [item] = await Promise.all([post('M-1', { ...DESK, status }), first]);
			expect(item.outcome).toBe(plans.length > 0 ? 'added' : 'inactive');
			expect(plansOfUser(userId)).toEqual(plans);
		}),
	);

	test('a retry does not undo a later cancellation', () =>
		withPlans({}, async ({ sandbox, bold, post, personParameters, plansOf }) => {
			sandbox.fault = refusing(/^POST \/v1\/users/);
			const joining = bold('user.upsert', personParameters('M-1', DESK), {
				settings: { ...RETRY, waitBetweenTries: 1000 },
			});
			await waitFor('the refusal', () => sandbox.log.some(({ status }) => status === 403));
			sandbox.fault = undefined;
			await post('M-1', { status: 'cancelled' });
			expect([(await joining).error?.message, plansOf('desk')]).toEqual([
				expect.stringContaining('A later call'),
				[],
			]);
		}));
});

test('each item gets its own user', () =>
	withPlans({}, async ({ bold, personParameters, userIdOf }) => {
		const parameters = personParameters('={{ $json.n }}', { email: '={{ $json.n }}@example.com' });
		const items = [...'abcdefghijklmno'].map((n) => ({ n }));
		const { json } = await bold('user.upsert', parameters, { items });
		expect(json.map(({ userId }) => userId)).toEqual(items.map(({ n }) => userIdOf(n)));
		expect(new Set(json.map(({ userId }) => userId)).size).toBe(items.length);
	}));
