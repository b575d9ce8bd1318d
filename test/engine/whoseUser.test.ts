import fc from 'fast-check';
import { TAKEN_CONTACTS } from '../sandbox/readings';
import { draws } from '../support/draws';
import { outcomesOf } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE, id } from './support/run';
import { refusing } from './support/sandbox';

const [PHONE, OTHER_PHONE] = ['+31612345678', '+31687654321'];
const [EMAIL, OWN_EMAIL] = ['home@example.com', 'own@example.com'];
const IDA = { firstName: 'Ida', lastName: 'Berg' };
const TIA = { firstName: 'Tia', lastName: 'Lang' };

const rowOf = (
	externalId,
	{ email, phone, firstName, lastName, value = 'Flex', status = 'active' },
) => ({
	'Member ID': externalId,
	Email: email,
	Phone: phone,
	'First name': firstName,
	'Last name': lastName,
	Plan: value,
	Status: status,
});

/** Each way to send one person. It gives their item. */
const WAYS = {
	'by webhook': (world, externalId, person) => world.post(externalId, person),
	'by list': async ({ sync }, externalId, person) =>
		(await sync([rowOf(externalId, person)], { options: { keepUnlisted: true } }, CONTINUE))
			.json[0],
};

/** As `withPlans`, with one user, who is in Workshop unless they are no member. */
const withUser = (fields, work, isMember = true) =>
	withPlans({}, (world) => {
		const userId = world.store.addUser(fields);
		if (isMember) world.groupOf.Workshop.members.add(userId);
		const state = () => structuredClone([world.store.users.get(userId), world.plansOfUser(userId)]);
		const update = (updateFields) =>
			world.bold('user.update', { userId: id(userId), updateFields });
		return work({ ...world, userId, state, update });
	});

describe.each(Object.entries(WAYS))('%s', (_way, send) => {
	// The user, the person, the step if they are one person, and the step if the contact has passed on.
	const DOUBTS = [
		[
			'an email and another first name',
			{ ...IDA, emailAddress: EMAIL },
			{ ...TIA, email: EMAIL },
			{ firstName: 'Tia' },
			{ email: OWN_EMAIL },
		],
		[
			'a phone and nothing else',
			{ phoneNumber: PHONE },
			{ email: EMAIL, phone: PHONE },
			{ email: EMAIL },
			{ phone: OTHER_PHONE },
		],
		[
			'an email and another ID',
			{ ...IDA, emailAddress: EMAIL, externalId: '101' },
			{ email: EMAIL },
			{ externalId: 'M1' },
			{ email: OWN_EMAIL },
		],
	];
	describe.each(DOUBTS)('a user with %s', (_name, user, person, ifOne, ifTwo) => {
		test.each([true, false])(
			'is left as they are (a member: %s), and each way out leads to the right user',
			async (isMember) => {
				for (const step of [ifOne, ifTwo])
					await withUser(
						user,
						async (world) => {
							const { userId, state, update, plansOfUser } = world;
							const before = state();
							for (const status of isMember ? ['active', 'cancelled'] : ['active']) {
								const item = await send(world, 'M1', { ...person, status });
								expect([item.details?.code, item.userId, state()]).toEqual([
									'Contradiction',
									undefined,
									before,
								]);
								expect(item.error).toMatch(
									new RegExp(`user ${userId}.*If they are one person.*If they are two`),
								);
							}
							await update(step);
							const { userId: given } = await send(world, 'M1', person);
							expect([given === userId, plansOfUser(given)]).toEqual([step === ifOne, ['Flex']]);
							if (step === ifTwo) expect(plansOfUser(userId)).toEqual(before[1]);
						},
						isMember,
					);
			},
		);
	});

	test.each([
		[
			'a new email and surname under their ID',
			'M1',
			{ firstName: 'Ida', lastName: 'Lang', email: OWN_EMAIL },
		],
		['an initial', 'M1', { firstName: 'I.', lastName: 'Berg', email: OWN_EMAIL }],
		['another order', 'M1', { firstName: 'Berg,', lastName: 'Ida', email: OWN_EMAIL }],
		['an initial and their email', undefined, { firstName: 'I', lastName: 'Berg', email: EMAIL }],
		['their email and no name', undefined, { email: EMAIL }],
	])('a member with %s is found', (_name, externalId, person) =>
		withUser({ ...IDA, emailAddress: EMAIL, externalId }, async (world) => {
			expect(await send(world, 'M1', person)).toMatchObject({
				userId: world.userId,
				outcome: 'moved',
			});
		}),
	);

	test('a former member returns under a new ID', () =>
		withUser(
			{ ...IDA, emailAddress: EMAIL, externalId: '101' },
			async (world) => {
				expect(await send(world, '103', { ...IDA, email: EMAIL })).toMatchObject({
					userId: world.userId,
					externalId: '103',
				});
				await send(world, '103', { status: 'cancelled' });
				expect(world.plansOfUser(world.userId)).toEqual([]);
			},
			false,
		));

	test.each([
		['under another ID', '101', { ...IDA, email: EMAIL }, 'Contradiction'],
		['by an ID that was never stored', undefined, {}, 'MembersNotShown'],
	])(
		'a cancellation %s is refused, and works once the ID is stored',
		(_name, externalId, person, code) =>
			withUser({ ...IDA, emailAddress: EMAIL, externalId }, async (world) => {
				const cancel = () => send(world, '103', { ...person, status: 'cancelled' });
				expect((await cancel()).details?.code).toBe(code);
				await world.update({ externalId: '103' });
				expect([(await cancel()).outcome, world.plansOfUser(world.userId)]).toEqual([
					'inactive',
					[],
				]);
			}),
	);

	test.each([
		['an email', undefined, { email: OWN_EMAIL }],
		['an ID alone', '101', {}],
	])("a stranger's cancellation by %s is green", (_name, externalId, person) =>
		withUser({ emailAddress: EMAIL, externalId }, async (world) => {
			expect((await send(world, '103', { ...person, status: 'cancelled' })).outcome).toBe(
				'inactive',
			);
			expect(world.writes()).toEqual([]);
		}),
	);

	test('a member gets no new door before their ID is stored', () =>
		withUser({ emailAddress: EMAIL }, async (world) => {
			world.sandbox.fault = refusing(/^PUT/);
			expect((await send(world, 'M1', { email: EMAIL })).error).toContain('not updated');
			expect(world.plansOfUser(world.userId)).toEqual(['Workshop']);
		}));

	test.each(
		TAKEN_CONTACTS.flatMap((reading) => [
			[reading, 'email', EMAIL],
			[reading, 'phone', PHONE],
		]),
	)(
		"where a taken contact is %s, a former member's %s is left out, twice",
		(takenContact, kind, contact) =>
			withUser(
				{ emailAddress: EMAIL, phoneNumber: PHONE },
				async (world) => {
					const { store, userId, state } = world;
					store.takenContact = takenContact;
					const [own, before] = [await send(world, 'M1', { email: OWN_EMAIL }), state()];
					for (const outcome of ['moved', 'unchanged'])
						expect(await send(world, 'M1', { [kind]: contact, value: 'London' })).toMatchObject({
							outcome,
							userId: own.userId,
							note: expect.stringMatching(new RegExp(`The ${kind} was left out.*user ${userId}`)),
						});
					expect([store.contacts.get(contact), state()]).toEqual([userId, before]);
				},
				false,
			),
	);

	test.each(['409', '400'])(
		'without a list of users, a %s leaves the contact out too',
		(takenContact) =>
			withUser(
				{ emailAddress: EMAIL },
				async (world) => {
					Object.assign(world.store, { takenContact }).readings.userList = '404';
					await send(world, 'M1', { email: OWN_EMAIL });
					expect(await send(world, 'M1', { ...TIA, email: EMAIL })).toMatchObject({
						email: OWN_EMAIL,
						name: 'Tia Lang',
						note: expect.stringContaining(
							takenContact === '409' ? `user ${world.userId}` : 'another user',
						),
					});
				},
				false,
			),
	);
});

test.each([
	[TIA, 'Contradiction'],
	[IDA, 'added'],
])("the owner's mailbox in a row of %j changes none of the owner's details", (name, outcome) =>
	withUser(
		{ ...IDA, emailAddress: EMAIL, superUser: true },
		async ({ sync, state }) => {
			const before = state();
			const result = await sync(
				[rowOf('M1', { ...name, email: EMAIL, phone: PHONE })],
				{},
				CONTINUE,
			);
			expect([outcomesOf(result), state()]).toEqual([[outcome], before]);
		},
		false,
	),
);

describe('a whole list', () => {
	const ann = { ...IDA, emailAddress: EMAIL, externalId: '1' };
	const household = (email) => [
		rowOf('1', { ...IDA, email: EMAIL, status: 'cancelled' }),
		rowOf('2', { ...TIA, email, phone: PHONE }),
	];

	test('refuses two people with one email, and each way out gives the right doors', () =>
		withUser(ann, async ({ sync, state, userId, plansOfUser }) => {
			const before = state();
			expect([(await sync(household(EMAIL))).error.description, state()]).toEqual([
				expect.stringContaining("'Share User by Email'"),
				before,
			]);
			await sync(household(EMAIL), { options: { shareUserByEmail: true } });
			expect(state()).toEqual([before[0], ['Flex']]);
			const { json } = await sync(household(OWN_EMAIL));
			expect([userId, json[1].userId].map(plansOfUser)).toEqual([[], ['Flex']]);
		}));

	test.each([
		['renumbers a member', [['103', 'active']], ['Flex']],
		[
			'has them under two IDs',
			[
				['1', 'cancelled'],
				['103', 'active'],
			],
			['Flex'],
		],
		['cancels them under another ID', [['103', 'cancelled']], []],
	])('that %s ends right', (_name, rows, plans) =>
		withUser(ann, async ({ sync, state }) => {
			const { error } = await sync(
				rows.map(([externalId, status]) => rowOf(externalId, { ...IDA, email: EMAIL, status })),
			);
			expect([error, state()]).toMatchObject([
				undefined,
				[{ externalId: plans.length > 0 ? '103' : '1' }, plans],
			]);
		}),
	);
});

describe('an ID that identifies nobody', () => {
	const NO_IDS = ['0', 'None', 'n/a', '-', 'undefined', 'null'];

	test.each([...NO_IDS, '={{ 2 ** 60 }}', '=wc-{{ $json.id }}'])(
		'%s is refused where one is required',
		(externalId) =>
			withPlans({}, async ({ sandbox, post }) => {
				expect([(await post(externalId, { email: EMAIL })).error, sandbox.log]).toEqual([
					expect.stringContaining("'External ID'"),
					[],
				]);
			}),
	);

	test.each([
		['007', '007'],
		['12345678901234567890', '12345678901234567890'],
		['=wc-{{ 0 }}', 'wc-0'],
	])('%s is sound', (saved, externalId) =>
		withPlans({}, async ({ post }) =>
			expect(await post(saved, { email: EMAIL })).toMatchObject({ externalId }),
		),
	);

	test("counts as empty in a list's cell", () =>
		withPlans({}, async ({ store, sync }) => {
			await sync(
				[...NO_IDS, ...NO_IDS].map((one, at) => rowOf(one, { email: `${at}@example.com` })),
			);
			expect([...store.users.values()].map(({ externalId }) => externalId)).toEqual(
				Array(12).fill(undefined),
			);
		}));
});

test('two items of one run do not both get the user who has the contact of each', () =>
	withUser(
		{ emailAddress: EMAIL, phoneNumber: PHONE },
		async ({ bold, personParameters, userId, state }) => {
			const parameters = personParameters('={{ $json.id }}', {
				email: '={{ $json.email }}',
				phone: '={{ $json.phone }}',
			});
			const items = [
				{ id: 'M1', email: EMAIL },
				{ id: 'M2', phone: PHONE },
			];
			const { json } = await bold('user.upsert', parameters, { items, settings: CONTINUE });
			expect([json, state()[0].externalId]).toMatchObject([
				[{ userId }, { details: { code: 'Contradiction' } }],
				'M1',
			]);
		},
	));

test('where Bold hides contacts, Keep Unlisted moves nobody past Max Removals', () =>
	withPlans(
		{},
		async ({ sync, groupOf }) => {
			const listOf = (plan) => planRows(...[...'abcdefgh'].map((name) => [name, plan]));
			await sync(listOf('Flex'), { options: { updateDetails: false } });
			const move = (maxRemovals) =>
				sync(listOf('London'), { options: { keepUnlisted: true, maxRemovals } }, CONTINUE);
			expect([
				outcomesOf(await move(0)),
				groupOf.Flex.members.size,
				groupOf.London.members.size,
			]).toEqual([['TooManyRemovals'], 8, 0]);
			expect(outcomesOf(await move(8))).toEqual(Array(8).fill('moved'));
		},
		{ managedContacts: 'left out until written' },
	));

test('Create or Update and a list of one row never disagree about whose user it is', async () => {
	const maybe = (...values) => fc.constantFrom(undefined, ...values);
	const anyName = fc.constantFrom(
		{},
		IDA,
		IDA,
		TIA,
		{ firstName: 'I.', lastName: 'Berg' },
		{ firstName: 'Tia', lastName: 'Berg' },
	);
	const anyUser = (email, phone) =>
		fc.record({
			name: anyName,
			externalId: maybe('M1', 'M2'),
			emailAddress: maybe(email, email),
			phoneNumber: maybe(phone, phone),
			isMember: fc.boolean(),
		});
	const anyCase = fc.record({
		users: fc.tuple(anyUser(EMAIL, PHONE), anyUser(OWN_EMAIL, OTHER_PHONE)),
		person: fc.record({
			name: anyName,
			email: maybe(EMAIL, EMAIL, 'new@example.com'),
			phone: maybe(PHONE, OTHER_PHONE),
			status: fc.constantFrom('active', 'active', 'cancelled'),
		}),
	});
	const seen = new Set();
	const play = ({ users, person: { name, ...person } }, send) =>
		withPlans({}, async (world) => {
			const { store, groupOf, plansOfUser } = world;
			for (const { name: own, isMember, ...fields } of users) {
				const userId = store.addUser({ ...own, ...fields });
				if (isMember) groupOf.Workshop.members.add(userId);
			}
			const { userId, error, created } = await send(world, 'M1', { ...name, ...person });
			seen.add(error ? 'refused' : created ? 'new' : userId ? 'found' : 'nobody');
			return [
				userId,
				Boolean(error),
				[...store.users.values()].map((user) => [
					{ ...user, dateCreated: 0, madeBy: 0 },
					plansOfUser(user.id),
				]),
			];
		});
	await fc.assert(
		fc.asyncProperty(anyCase, async (one) =>
			expect(await play(one, WAYS['by list'])).toEqual(await play(one, WAYS['by webhook'])),
		),
		{ seed: 46, numRuns: draws(240), endOnFailure: true },
	);
	expect([...seen].sort()).toEqual(['found', 'new', 'nobody', 'refused']);
});
