import { waitFor } from '../../scripts/shell';
import { liveShares } from '../sandbox/doors';
import { STAY, withBookings } from './support/booking';
import { outcomesOf, withGroup } from './support/group';
import { planRows, withPlans } from './support/plans';
import { afterOneFault, SLOW_RETRY } from './support/retries';
import { CONTINUE, id, named, RETRY } from './support/run';
import { people, refusing } from './support/sandbox';

const MEMBERS = { a: 'Flex', b: 'Flex', c: 'London' };
const only = (plan) => ({ groups: { group: [{ userGroupId: named(plan) }] } });

describe('a retry that would undo nothing goes ahead', () => {
	const CALLS = {
		'Revoke Access': [
			({ bold, userIdOf }) =>
				bold('user.revokeAccess', { userId: id(userIdOf('a')) }, { settings: SLOW_RETRY }),
			[],
		],
		'Set Groups to no doors': [
			({ bold, setParameters }) =>
				bold(
					'user.setGroups',
					{ ...setParameters('a', 'None'), options: { valuesWithoutGroup: 'None' } },
					{ settings: SLOW_RETRY },
				),
			[],
		],
		'a change of plan': [
			({ bold, setParameters }) =>
				bold('user.setGroups', setParameters('a', 'Workshop'), { settings: SLOW_RETRY }),
			['Workshop'],
		],
		'the nightly Sync': [
			({ sync }) =>
				sync(planRows(['a', 'Workshop'], ['b', 'Flex'], ['c', 'London']), {}, SLOW_RETRY),
			['Workshop'],
		],
	};
	const BETWEEN = {
		'a Sync of a group that they are not in': ({ sync }) =>
			sync(planRows(['c', 'London']), only('London')),
		'a Sync that keeps them in': ({ sync }) =>
			sync(planRows(['a', 'Flex'], ['b', 'Flex']), only('Flex')),
		'a Sync that refused its list': ({ sync }) => sync(planRows(['a', 'Night owl'])),
		'a sign-in code': ({ bold, userIdOf }) =>
			bold('authorization.create', { userId: id(userIdOf('a')) }),
		"an unchanged member's post": ({ set }) => set('b', 'Flex'),
		"a stranger's revocation": ({ bold, store }) =>
			bold('user.revokeAccess', { userId: id(store.addUser({ firstName: 'Stranger' })) }),
	};

	test.each([
		['Revoke Access', 'a Sync of a group that they are not in'],
		['Revoke Access', 'a Sync that keeps them in'],
		['Revoke Access', 'a sign-in code'],
		['Set Groups to no doors', 'a sign-in code'],
		['Set Groups to no doors', 'a Sync that keeps them in'],
		['a change of plan', 'a Sync that refused its list'],
		['a change of plan', 'a sign-in code'],
		['the nightly Sync', "an unchanged member's post"],
		['the nightly Sync', "a stranger's revocation"],
		['the nightly Sync', 'a Sync that refused its list'],
	])('%s, after %s', (call, between) =>
		withPlans(MEMBERS, async (world) => {
			const [begin, plans] = CALLS[call];
			const { error } = await afterOneFault(
				world,
				() => begin(world),
				() => BETWEEN[between](world),
			);
			expect([error?.message, world.plansOf('a')]).toEqual([undefined, plans]);
		}),
	);

	test.each([
		['a change of plan', 'a Sync that keeps them in'],
		['the nightly Sync', 'a Sync that keeps them in'],
		['Revoke Access', 'a post of their own'],
	])('but %s gives way to %s', (call, between) =>
		withPlans(MEMBERS, async (world) => {
			const later = BETWEEN[between] ?? (({ post }) => post('M-1', { email: 'a@example.com' }));
			const { error } = await afterOneFault(
				world,
				() => CALLS[call][0](world),
				() => later(world),
			);
			expect([error?.message, world.plansOf('a')]).toEqual([
				expect.stringContaining('A later call'),
				['Flex'],
			]);
		}),
	);
});

describe('an item that gives way does not keep the rest of its list from being tried', () => {
	test('of forty changes of plan', () => {
		const names = Array.from({ length: 40 }, (_, number) => `p${number}`);
		return withPlans(Object.fromEntries(names.map((name) => [name, 'Flex'])), async (world) => {
			const { bold, set, setParameters, userIdOf, plansOf } = world;
			const parameters = {
				...setParameters('', 'London'),
				userId: id('={{ $json.userId }}'),
				options: { maxConcurrency: 1 },
			};
			const items = names.map((name) => ({ userId: userIdOf(name) }));
			const { error } = await afterOneFault(
				world,
				() => bold('user.setGroups', parameters, { items, settings: SLOW_RETRY }),
				() => set('p0', 'Workshop'),
			);
			expect([error?.message, names.flatMap(plansOf)]).toEqual([
				expect.stringMatching(/A later call.*item 0/),
				['Workshop', ...Array(39).fill('London')],
			]);
		});
	});

	test('of a Booking › Sync', () =>
		withBookings(async (world) => {
			const { bold, cancel, keys } = world;
			const parameters = {
				...STAY,
				list: 'L',
				reference: '={{ $json.id }}',
				dryRun: false,
				options: { maxConcurrency: 1 },
			};
			const { error } = await afterOneFault(
				world,
				() =>
					bold('booking.sync', parameters, {
						items: [{ id: 'B-1' }, { id: 'B-2' }],
						settings: SLOW_RETRY,
					}),
				() => cancel({ additionalFields: { list: 'L' } }),
			);
			expect([
				error?.message,
				['B-1', 'B-2'].map((one) => keys(`n8n-booking:1:L:${one}`).length),
			]).toEqual([expect.stringContaining('A later call'), [0, 1]]);
		}));
});

describe('waiting', () => {
	test('a search for a group that is stuck holds up no code, and no call about someone else', () =>
		withPlans(MEMBERS, async ({ sandbox, bold, groupOf, userIdOf, plansOf }) => {
			const parameters = { userGroupId: named('London'), userId: id(userIdOf('a')) };
			const play = { status: 429 };
			sandbox.fault = ({ path }) => (path === '/v1/user-groups' ? { play } : undefined);
			const hanging = bold('userGroup.addUser', parameters);
			await waitFor('the search', () => sandbox.requests('GET /v1/user-groups').length > 0);
			const options = { maxWaitSeconds: 3 };
			const results = await Promise.all([
				bold('authorization.create', { userId: id(userIdOf('a')), options }),
				bold('user.revokeAccess', { userId: id(userIdOf('b')), options }),
				bold('userGroup.removeUser', {
					userGroupId: id(groupOf.London.id),
					userId: id(userIdOf('c')),
					options,
				}),
			]);
			expect([results.map(({ error }) => error?.message), ['b', 'c'].flatMap(plansOf)]).toEqual([
				Array(3).fill(undefined),
				[],
			]);
			play.status = 403;
			await hanging;
		}));

	test("a Sync's time-outs are no progress for the call behind it", () =>
		withGroup([], async ({ sandbox, store, sync, bold }) => {
			sandbox.fault = ({ method }) => (method === 'POST' ? { play: 'hang' } : undefined);
			const syncing = sync(
				people(8),
				{ options: { maxConcurrency: 1 }, requestOptions: { timeout: 400 } },
				CONTINUE,
			);
			await waitFor('the first creation', () => sandbox.requests('POST /v1/users').length > 0);
			const parameters = { userId: id(store.addUser({})), options: { maxWaitSeconds: 1 } };
			expect(
				outcomesOf(await bold('user.revokeAccess', parameters, { settings: CONTINUE })),
			).toEqual(['Busy']);
			await syncing;
		}));
});

describe.each([
	['booking.upsert', { additionalFields: { list: 'L' } }],
	['booking.sync', { list: 'L', dryRun: false }],
])('under Stop Workflow, %s', (name, own) => {
	const runWith = ({ bold }, key, ids, settings = {}) =>
		bold(
			name,
			{ ...STAY, ...own, key, reference: '={{ $json.id }}', options: { maxConcurrency: 2 } },
			{ items: ids.map((one) => ({ id: one })), settings },
		);
	const failing = ({ sandbox }, reference) => {
		sandbox.fault = (request) =>
			request.body.externalId?.endsWith(reference) ? refusing(/^POST/)(request) : undefined;
	};

	test.each([[{}], [RETRY]])('keeps a web key beside an item that fails (%j)', (settings) =>
		withBookings(
			async (world) => {
				world.sandbox.latencyMs = 10;
				failing(world, 'B-2');
				const { json, error } = await runWith(world, 'webKey', ['B-2', 'B-1'], settings);
				expect([error?.message, json[1]?.url]).toEqual([
					undefined,
					liveShares(world.store)[0].webKey,
				]);
				expect(json[0].error).toContain('Warning: the workflow was not stopped');
			},
			{ shareWebKey: 'left out' },
		),
	);

	test('throws when it has received no web key', () =>
		withBookings(async (world) => {
			await runWith(world, 'webKey', ['B-1']);
			failing(world, 'B-2');
			for (const key of ['webKey', 'invitation'])
				expect((await runWith(world, key, ['B-1', 'B-2'])).error?.httpCode).toBe('403');
		}));
});

test('Add User is not overtaken by the next item of its run, for another group', () =>
	withPlans({ a: [] }, async (world) => {
		const parameters = { userId: id(world.userIdOf('a')), userGroupId: named('={{ $json.plan }}') };
		const items = [{ plan: 'Flex' }, { plan: 'London' }];
		const { json } = await afterOneFault(
			world,
			() =>
				world.bold('userGroup.addUser', parameters, {
					items,
					settings: { ...SLOW_RETRY, ...CONTINUE },
				}),
			() => undefined,
		);
		expect([json.map(({ added }) => added), world.plansOf('a')]).toEqual([
			[true, true],
			['Flex', 'London'],
		]);
	}));

test('a Sync is not overtaken by a Sync whose writes all failed', () =>
	withPlans(MEMBERS, async (world) => {
		const { sandbox, sync, plansOf } = world;
		const { error } = await afterOneFault(
			world,
			() =>
				sync(
					planRows(['a', 'Workshop'], ['b', 'Flex'], ['c', 'London']),
					{},
					{ ...SLOW_RETRY, waitBetweenTries: 1500 },
				),
			async () => {
				sandbox.fault = refusing(/^POST/);
				await sync(planRows(['a', 'Flex'], ['b', 'London'], ['c', 'London']), {}, CONTINUE);
				sandbox.fault = undefined;
			},
		);
		expect([error?.message, plansOf('a')]).toEqual([undefined, ['Workshop']]);
	}));
