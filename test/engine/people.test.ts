import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { addGroup, addShare, doorsOf } from '../sandbox/doors';
import { STAY } from './support/booking';
import { outcomesOf } from './support/group';
import { withPlans } from './support/plans';
import { afterOneFault, SLOW_RETRY } from './support/retries';
import { contact, CONTINUE, id, named } from './support/run';
import { refusing } from './support/sandbox';

const BLOCKED = 'Blocked (n8n)';
const PHONE = '+31612345678';
const NAME = { firstName: 'Ida', lastName: 'Berg' };
const IDA = { ...NAME, email: 'ida@example.com', phone: PHONE };
const byExternalId = (value) => ({ __rl: true, mode: 'externalId', value });
const rowOf = (
	externalId,
	{ firstName, lastName, email, phone },
	Status = 'Active',
	Plan = 'Flex',
) => ({
	'Member ID': externalId,
	Name: [firstName, lastName].join(' '),
	Email: email ?? '',
	Phone: phone ?? '',
	Plan,
	Status,
});

/** As `withPlans`, with Ida as member M-1 in Flex. `call` gives an operation's item, also a failed one. */
const withIda = (work, readings?) =>
	withPlans(
		{},
		async (world) => {
			const { store, bold, post, groupOf } = world;
			const { userId } = await post('M-1', IDA);
			const call = async (name, parameters) =>
				(await bold(name, parameters, { settings: CONTINUE })).json[0];
			const revoke = (user, options = {}) => call('user.revokeAccess', { userId: user, options });
			const lift = (user = userId) =>
				call('userGroup.removeUser', { userId: id(user), userGroupId: named(BLOCKED) });
			const join = (plan, fields) => {
				const added = store.addUser(fields);
				groupOf[plan].members.add(added);
				return added;
			};
			const keyHolders = () => [...store.users.keys()].filter((one) => doorsOf(store, one)[0]);
			return await work({ ...world, userId, call, revoke, lift, join, keyHolders });
		},
		readings,
	);

const crowd = (store, count) => {
	for (let number = 0; number < count; number++) store.addUser({ lastName: `Other ${number}` });
};

describe('a former member with a new email', () => {
	const back = { ...NAME, email: 'new@example.com' };

	test.each(['name and email', 'name', 'ignored'])(
		'stays one user, where the search of users is by: %s',
		(userSearch) =>
			withPlans({}, async ({ sandbox, store, post, sync, plansOfUser }) => {
				store.userSearch = userSearch;
				crowd(store, 250);
				const { userId } = await post('M-1', IDA);
				await post('M-1', { status: 'suspended' });
				expect((await sync([rowOf('M-1', back)])).json).toMatchObject([{ userId, created: false }]);
				if (userSearch === 'ignored') return;

				await post('M-1', { status: 'suspended' });
				sandbox.log.length = 0;
				expect(await post('M-1', { ...NAME, email: 'newer@example.com' })).toMatchObject({
					userId,
				});
				// Two look for her, and one for a user who has the new email.
				expect([plansOfUser(userId), sandbox.requests('GET /v2/users').length]).toEqual([
					['Flex'],
					3,
				]);
			}),
	);

	test.each([
		[403, 'added'],
		[404, 'added'],
		[405, 'added'],
		[500, undefined],
	])('is a sign-up when the list of users answers %i: %s', (status, outcome) =>
		withPlans({}, async ({ sandbox, store, post }) => {
			sandbox.fault = refusing(/^GET \/v2\/users$/, status);
			expect([(await post('M-1', back)).outcome, store.users.size]).toEqual([
				outcome,
				outcome ? 1 : 0,
			]);
		}),
	);

	test("does not take over another list's user by a number alone", () =>
		withIda(async ({ store, post, call }) => {
			const staff = store.addUser({
				externalId: '9',
				firstName: 'Anna',
				lastName: 'Berg',
				emailAddress: 'berg@example.com',
			});
			addGroup(store, 'Staff', [staff]);
			const smit = { firstName: 'Anna', lastName: 'Smit', email: 'smit@example.com' };
			expect((await post('9', smit)).error).toMatch(
				/If they are one person.*a prefix for each list/,
			);
			expect(await post('club-9', { ...smit, email: 'club@example.com' })).toMatchObject({
				created: true,
			});
			await call('user.update', { userId: id(staff), updateFields: { email: smit.email } });
			expect(await post('9', smit)).toMatchObject({ userId: staff });
		}));
});

describe.each(['works', '404'])('Revoke Access, where the list of users: %s', (userList) => {
	test.each([
		['the old email', () => contact(IDA.email)],
		["a user's ID", id],
		['the external ID', () => byExternalId('M-1')],
	])('by %s blocks both users of one person, and lifting frees both', (_name, user) =>
		withIda(
			async ({ userId, join, revoke, lift, keyHolders, post }) => {
				const second = join('London', {
					...NAME,
					externalId: 'M-1',
					emailAddress: 'new@example.com',
				});
				expect([await revoke(user(userId), { block: true }), keyHolders()]).toMatchObject([
					{ blocked: true, userIds: [userId, second] },
					[],
				]);
				await lift(second);
				expect((await post('M-1', IDA)).outcome).toBe('added');
			},
			{ userList },
		),
	);

	test('erases neither of two people who may only share a number, until they are told apart', () =>
		withIda(
			async ({ store, join, revoke, call }) => {
				const [berg, smit] = ['Berg', 'Smit'].map((lastName) =>
					join('London', { externalId: '9', firstName: 'Anna', lastName }),
				);
				const erase = () => revoke(byExternalId('9'), { deleteUser: true });
				expect([(await erase()).details.code, store.users.size]).toEqual(['SeveralMatches', 3]);
				await call('user.update', { userId: id(smit), updateFields: { externalId: 'staff-9' } });
				expect([(await erase()).userIds, store.users.has(smit)]).toEqual([[berg], true]);
			},
			{ userList },
		));

	test.each([
		['Tia', 'revoked'],
		['Ida', undefined],
	])('by email leaves %s Lang, who has the same number, her doors: %s', (firstName, outcome) =>
		withIda(
			async ({ join, revoke, keyHolders }) => {
				const other = join('London', { externalId: 'M-1', firstName, lastName: 'Lang' });
				expect([(await revoke(contact(IDA.email))).outcome, keyHolders()]).toEqual([
					outcome,
					[other],
				]);
			},
			{ userList },
		),
	);

	test('by an ID that nobody has is notFound only while every member has one', () =>
		withIda(
			async ({ groupOf, userId, join, revoke, keyHolders }) => {
				groupOf.Flex.admins = new Set([join('Flex', { firstName: 'Admin' })]);
				expect((await revoke(byExternalId('M-2'))).outcome).toBe('notFound');
				const member = join('Flex', { emailAddress: 'm2@example.com' });
				expect((await revoke(byExternalId('M-2'))).error).toMatch(
					new RegExp(`user ${member}.*by their email`),
				);
				await revoke(contact('m2@example.com'));
				expect(keyHolders()).toEqual([userId, ...groupOf.Flex.admins]);
			},
			{ userList },
		));

	test('finds a user whose only door is a share that does not show their ID', () =>
		withIda(
			async ({ store, userId, revoke, keyHolders }) => {
				addShare(store, { user: { id: store.addUser({ ...NAME, externalId: 'M-1' }) } });
				await revoke(id(userId));
				expect(keyHolders()).toEqual([]);
			},
			{ userList, shareExternalId: 'left out' },
		));

	test("erases a blocked person by the manual's steps", () =>
		withIda(
			async ({ store, join, revoke, lift }) => {
				join('London', { ...NAME, externalId: 'M-1' });
				await revoke(contact(IDA.email), { block: true });
				const { userIds } = await revoke(byExternalId('M-1'));
				await lift(userIds[0]);
				for (const one of userIds) await revoke(id(one), { deleteUser: true });
				expect(store.users.size).toBe(0);
			},
			{ userList },
		));
});

test("among many users, Revoke Access by ID finds a person's other user in two requests", () =>
	withIda(async ({ sandbox, store, userId, join, revoke, keyHolders }) => {
		crowd(store, 500);
		store.users.get(userId).account = { id: 77 };
		join('London', { firstName: 'Mum', account: { id: 77 } });
		sandbox.log.length = 0;
		await revoke(id(userId));
		const lists = ['GET /v2/users', 'GET /v1/user-groups'].flatMap((route) =>
			sandbox.requests(route),
		);
		expect([keyHolders(), lists.length]).toEqual([[], 2]);
	}));

describe('a blocked person', () => {
	const withBlock = (work) =>
		withIda(async (world) => {
			await world.revoke(id(world.userId), { block: true });
			const [blockGroup] = [...world.store.userGroups.values()].slice(-1);
			return await work({ ...world, blockGroup });
		});

	test('stays out under a new ID and email, and a partner with her phone gets in', () =>
		withBlock(async ({ post, sync, keyHolders }) => {
			const again = { ...IDA, email: 'new@example.com' };
			expect([
				await post('M-2', again),
				...(await sync([rowOf('M-1', IDA), rowOf('M-2', again)])).json,
			]).toMatchObject(Array(3).fill({ outcome: 'inactive', groups: [] }));
			const partner = await post('M-3', { ...again, firstName: 'Ole' });
			expect(keyHolders()).toEqual([partner.userId]);
		}));

	test('gets no door from a single operation, through any of her users, until the block is lifted', () =>
		withBlock(async ({ store, groupOf, userId, call, lift, keyHolders, blockGroup }) => {
			const second = store.addUser({ ...NAME, externalId: 'M-1' });
			const ended = addShare(
				store,
				{ user: { id: second } },
				{ endDate: '2020-01-01', endTime: '10:00:00' },
			);
			const userGroupId = id(groupOf.Flex.id);
			const calls = [
				...[userId, second].flatMap((one) => [
					['userGroup.addUser', { userId: id(one), userGroupId }],
					['share.create', { ...STAY, userId: id(one) }],
					['user.update', { userId: id(one), updateFields: { superUser: true } }],
				]),
				['share.update', { shareId: id(ended), updateFields: { end: STAY.end } }],
				['user.create', { additionalFields: { ...NAME, externalId: 'M-1', userGroupId } }],
			];
			for (const one of calls)
				expect([one, (await call(...one)).details?.code]).toEqual([one, 'Blocked']);
			const toGroup = { ...STAY, receiver: 'userGroup', userGroupId: id(blockGroup.id) };
			expect([(await call('share.create', toGroup)).error, keyHolders()]).toEqual([
				expect.stringContaining('may get no door'),
				[],
			]);
			expect(
				await call('userGroup.addUser', { userId: id(second), userGroupId: named(BLOCKED) }),
			).toMatchObject({ added: true });
			await lift();
			for (const one of calls) expect((await call(...one)).error).toBeUndefined();
		}));

	test('stays blocked when her user or the block group is to be deleted or renamed', () =>
		withBlock(async ({ sandbox, store, userId, call, lift, blockGroup }) => {
			const userGroupId = id(blockGroup.id);
			const rename = (name) => call('userGroup.update', { userGroupId, updateFields: { name } });
			const remove = () => call('userGroup.delete', { userGroupId });
			expect([await rename('Old'), await remove(), await rename('blocked (n8n)')]).toMatchObject([
				{ details: { code: 'Blocked' } },
				{ details: { code: 'Blocked' } },
				{ updated: true },
			]);
			sandbox.fault = refusing(/^GET \/v2\/users/);
			expect([
				(await call('user.delete', { userId: id(userId) })).deleted,
				store.users.size,
			]).toEqual([undefined, 1]);
			sandbox.fault = undefined;
			await lift();
			expect(await remove()).toEqual({ deleted: true });
		}));

	test('is shown as blocked by Check and Get Many', () =>
		withBlock(async ({ store, userId, call }) => {
			addShare(store, { user: { id: userId } });
			const check = await call('access.check', { userId: id(userId), deviceId: STAY.deviceId });
			expect([check.explanation, (await call('access.getAll', {})).flags]).toEqual([
				expect.stringMatching(/They are blocked.*Revoke Access/),
				expect.arrayContaining(['blocked']),
			]);
		}));

	test('is freed from every group of that name', () =>
		withBlock(async ({ store, userId, lift, post }) => {
			addGroup(store, 'BLOCKED (n8n)', [userId]);
			expect([await lift(), await post('M-1', IDA)]).toMatchObject([
				{ removed: true },
				{ outcome: 'added' },
			]);
		}));

	test('costs a long Add User or Share › Create no request for each item', () =>
		withBlock(async ({ sandbox, store, bold, groupOf }) => {
			const items = Array.from({ length: 90 }, () => ({ user: store.addUser({}) }));
			for (const [name, more] of [
				['userGroup.addUser', { userGroupId: id(groupOf.Flex.id) }],
				['share.create', STAY],
			]) {
				sandbox.log.length = 0;
				await bold(name, { ...more, userId: id('={{ $json.user }}') }, { items });
				const reads = sandbox.log.filter(({ method }) => method === 'GET').length;
				expect([sandbox.log.length - reads, reads < 30]).toEqual([90, true]);
			}
		}));
});

test('five first blocks at once make one group', () =>
	withIda(async ({ sandbox, store, join, revoke }) => {
		sandbox.latencyMs = 10;
		await Promise.all([1, 2, 3, 4, 5].map(() => revoke(id(join('Flex', {})), { block: true })));
		expect([...store.userGroups.values()].slice(3).map(({ members }) => members.size)).toEqual([5]);
	}));

test('someone without a user is blocked by the advice', () =>
	withIda(async ({ revoke, call, post }) => {
		const email = 'unwanted@example.com';
		expect((await revoke(contact(email), { block: true })).error).toContain('Create Managed');
		await revoke(id((await call('user.createManaged', { email })).userId), { block: true });
		expect((await post('M-2', { email })).outcome).toBe('inactive');
	}));

test('Share › Create works where the subscription has no groups, and not where they are only hidden', () =>
	withIda(async ({ store, userId, call }) => {
		store.refusesGroups = true;
		const shareWith = (user) => call('share.create', { ...STAY, userId: id(user) });
		expect([(await shareWith(store.addUser({}))).created, (await shareWith(userId)).error]).toEqual(
			[true, expect.stringContaining('could not check who is blocked')],
		);
	}));

test('a retried block gives way to its lifting', () =>
	withIda(async (world) => {
		const { store, bold, userId, lift } = world;
		addGroup(store, BLOCKED);
		const block = () =>
			bold(
				'user.revokeAccess',
				{ userId: id(userId), options: { block: true } },
				{ settings: SLOW_RETRY },
			);
		expect((await afterOneFault(world, block, lift)).error.message).toContain('A later call');
	}));

test("a Sync's retry does not report a removal that has been undone and has failed since", () =>
	withIda(async ({ sandbox, groupOf, userId, sync }) => {
		let tries = 0;
		sandbox.fault = ({ method, path }) => {
			if (path === '/v1/users' && ++tries === 1) return { play: { status: 403 } };
			return method === 'DELETE' && tries > 1 ? { play: { status: 403 } } : undefined;
		};
		sandbox.log.length = 0;
		const settings = { ...SLOW_RETRY, ...CONTINUE };
		const running = sync([rowOf('M-2', { email: 'b@example.com' })], {}, settings);
		await waitFor('the removal', () => !groupOf.Flex.members.has(userId));
		await delay(200);
		groupOf.Flex.members.add(userId);
		expect(outcomesOf(await running)).toEqual(['added', null]);
	}));

test('a member who is also staff keeps her ID, however often the staff list has her', () =>
	withIda(async ({ store, bold, userId, post, plansOfUser }) => {
		const staff = addGroup(store, 'Staff');
		const items = [rowOf('E2', IDA)];
		const groups = { group: [{ userGroupId: id(staff) }] };
		for (const outcome of ['added', 'unchanged']) {
			const { json } = await bold(
				'userGroup.sync',
				{ userGroupId: id(staff), dryRun: false },
				{ items },
			);
			expect(json).toMatchObject([
				{ outcome, userId, note: expect.stringContaining('keeps its external ID') },
			]);
		}
		const parameters = {
			groups,
			externalId: 'E2',
			email: IDA.email,
			value: 'Staff',
			additionalFields: NAME,
		};
		expect((await bold('user.upsert', parameters)).json).toMatchObject([
			{ outcome: 'unchanged', userId },
		]);
		await post('M-1', { status: 'cancelled' });
		expect(plansOfUser(userId)).toEqual([]);
	}));

describe('the company phone', () => {
	const ute = { firstName: 'Ute', lastName: 'Lang', email: 'ute@example.com', phone: PHONE };
	const list = (phone?) => [rowOf('M-1', { ...IDA, phone }), rowOf('M-2', ute)];

	test.each([
		['clears it', 'keeps', true],
		['400', 'clears', true],
		['keeps it', 'keeps', false],
		['400', 'keeps', false],
	])('where null %s and a PUT %s what it leaves out, passes on: %s', (nullPhone, put, passes) =>
		withIda(
			async ({ store, userId, sync, keyHolders }) => {
				store.nullPhone = nullPhone;
				for (const outcome of ['added', 'unchanged'])
					expect([outcomesOf(await sync(list(), {}, CONTINUE)), keyHolders().length]).toEqual([
						['unchanged', passes ? outcome : 'ContactTaken'],
						2,
					]);
				expect(store.contacts.get(PHONE) !== userId).toBe(passes);
				await sync(list('+31687654321'));
				expect(store.contacts.get(PHONE)).toBe(store.contacts.get(ute.email));
			},
			{ put },
		),
	);

	test.each([
		['her row still has it', PHONE, {}],
		['her cell cannot be read', '06-1', {}],
		['the list is not whole', undefined, { keepUnlisted: true }],
	])('stays hers when %s', (_name, phone, options) =>
		withIda(async ({ store, userId, sync }) => {
			expect([outcomesOf(await sync(list(phone), { options })), store.contacts.get(PHONE)]).toEqual(
				[['unchanged', 'added'], userId],
			);
		}),
	);
});

test('with Keep Unlisted, a cancelled row whose email cannot be read is refused', () =>
	withIda(async ({ sync, keyHolders }) => {
		const cancel = (email) =>
			sync([rowOf('', { email }, 'Cancelled')], { options: { keepUnlisted: true } }, CONTINUE);
		expect((await cancel('ida@example,com')).json[0].error).toMatch(
			/may still have their doors.*'Email'/,
		);
		await cancel(IDA.email);
		expect(keyHolders()).toEqual([]);
	}));

describe('one email', () => {
	const jan = (lastName) => rowOf('', { firstName: 'Jan', lastName, email: 'jan@example.com' });

	test.each([
		['Visser', ['Contradiction', 'Contradiction']],
		['', ['added', 'unchanged']],
	])('of Jan Smit and Jan %s', (lastName, outcomes) =>
		withIda(async ({ sync }) => {
			const result = await sync([rowOf('M-1', IDA), jan('Smit'), jan(lastName)], {}, CONTINUE);
			expect(outcomesOf(result).slice(1)).toEqual(outcomes);
		}),
	);

	test("keeps a shared user in after the first person's row has gone", () =>
		withIda(async ({ sync, userId, keyHolders }) => {
			const night = (status) =>
				sync([rowOf('M-2', { ...IDA, firstName: 'Tia' }, status)], {
					options: { shareUserByEmail: true },
				});
			expect([(await night('Active')).json, keyHolders()]).toMatchObject([
				[{ outcome: 'unchanged', userId }],
				[userId],
			]);
			await night('Lapsed');
			expect(keyHolders()).toEqual([]);
		}));
});
