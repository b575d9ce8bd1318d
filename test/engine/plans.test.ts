import { addGroup } from '../sandbox/doors';
import { outcomesOf } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE, id, named } from './support/run';
import { refusing } from './support/sandbox';

const PLANS = `Name,Email,Plan,Status
Reception,reception@example.com,Flex,Active
Café,cafe@example.com,Flex,Lapsed
Studio,studio@example.com,"Flex, Workshop",Active
Post box,post@example.com,Mail only,Active
Night desk,night@example.com,Night owl,Active
`;
const MAIL_ONLY = { options: { valuesWithoutGroup: 'Mail only' } };
const namesIn = (groups) => groups.map(({ name }) => name);
const ignoringAdditions = ({ method, path }) =>
	method === 'POST' && path.includes('user-groups')
		? { play: { status: 200, body: {} } }
		: undefined;

describe('Sync Many Groups', () => {
	test.each([1, 1.3])(
		'puts everyone in the groups of their plan, twice, in a node of version %s',
		(typeVersion) =>
			withPlans(
				{ reception: 'Workshop', cafe: 'Flex', post: 'Flex', night: 'Workshop' },
				async ({ store, sync, plansOf, userIdOf, writes }) => {
					const other = store.userGroups.get(addGroup(store, 'Board', [userIdOf('cafe')]));
					const result = await sync(PLANS, MAIL_ONLY, { ...CONTINUE, typeVersion });
					expect(outcomesOf(result)).toEqual([
						'moved',
						'inactive',
						'added',
						'inactive',
						'InvalidInput',
						'removed',
						'removed',
						'RemovalHeldBack',
					]);
					expect(['reception', 'cafe', 'studio', 'post', 'night'].map(plansOf)).toEqual([
						['Flex'],
						[],
						['Flex', 'Workshop'],
						[],
						['Workshop'],
					]);
					const { groups, addedToGroups, removedFromGroups } = result.json[0];
					expect([groups, addedToGroups, removedFromGroups].map(namesIn)).toEqual([
						['Flex'],
						['Flex'],
						['Workshop'],
					]);
					expect(result.json[4].error).toContain(`Add "Night owl" to the 'Values' of a group`);
					expect(result.hints[1]).toContain('Group "Flex": 2 members, 2 added, 2 removed.');
					expect(other.members.size).toBe(1);
					const written = writes().length;
					await sync(PLANS, MAIL_ONLY, { ...CONTINUE, typeVersion });
					expect(writes()).toHaveLength(written);
				},
			),
	);

	test('joins the rows of one person, and takes nothing while one of them is refused', () =>
		withPlans({ a: 'London' }, async ({ sync, plansOf }) => {
			await sync(planRows(['a', 'Flex'], ['a', 'Workshop'], ['a', 'London', 'Lapsed']));
			expect(plansOf('a')).toEqual(['Flex', 'Workshop']);
			for (const unclear of ['Workshopp', '']) {
				const rows = planRows(['a', 'Flex'], ['a', unclear], ['b', 'Flex']);
				const preview = await sync(rows, { dryRun: true }, CONTINUE);
				const result = await sync(rows, {}, CONTINUE);
				expect(outcomesOf(result)).toEqual(outcomesOf(preview));
				expect([outcomesOf(result), plansOf('a')]).toEqual([
					['RemovalHeldBack', 'InvalidInput', unclear ? 'added' : 'unchanged'],
					['Flex', 'Workshop'],
				]);
			}
			await sync(planRows(['a', ''], ['b', 'Flex']), {
				options: { valuesWithoutGroup: '(empty)' },
			});
			expect(plansOf('a')).toEqual([]);
		}));

	test.each([
		['in one list', false, 1],
		['one by one where Bold refuses that list', true, 7],
	])('reads many groups back %s', (_, isRefused, singleReads) =>
		withPlans({ a: 'Flex', b: 'Workshop', c: 'London' }, async (world) => {
			const { sandbox, sync, groupOf, plansOf, writes } = world;
			sandbox.fault = (request) =>
				isRefused && writes().length > 0 ? refusing(/^GET \/v1\/user-groups$/)(request) : undefined;
			const group = Object.values(groupOf).map((one) => ({ userGroupId: id(one.id) }));
			const rows = planRows(['a', 'Workshop'], ['b', 'London'], ['c', 'Flex']);
			expect(outcomesOf(await sync(rows, { groups: { group } }))).toEqual(Array(3).fill('moved'));
			expect(['a', 'b', 'c'].flatMap(plansOf)).toEqual(['Workshop', 'London', 'Flex']);
			expect(
				sandbox.log.filter(({ method, path }) => method === 'GET' && /groups\/\d+$/.test(path)),
			).toHaveLength(singleReads);
		}),
	);

	test('counts movers toward Max Removals, and then changes no group', () =>
		withPlans({ a: 'Flex', b: ['Flex', 'London'], c: 'Workshop' }, async ({ sync, writes }) => {
			const list = planRows(['a', 'Workshop'], ['c', 'Workshop'], ['new', 'Flex']);
			expect((await sync(list, { options: { maxRemovals: 1 } })).error.message).toContain(
				'would remove 2 of 3',
			);
			expect(outcomesOf(await sync(list, { dryRun: true }))).toEqual([
				'moved',
				'unchanged',
				'added',
				'removed',
			]);
			expect(writes()).toEqual([]);
		}));

	test('counts the members that Bold shows after a half-finished move', () =>
		withPlans({ a: 'Flex' }, async ({ sandbox, sync }) => {
			sandbox.fault = refusing(/^DELETE/);
			expect((await sync(planRows(['a', 'London']), {}, CONTINUE)).hints[1]).toMatch(
				/"Flex": 1 member, 0 added, 0 removed.*"London": 1 member, 1 added/,
			);
		}));

	test("keeps a group's admin in that group only, and says so", () =>
		withPlans({ a: ['Flex', 'London'] }, async ({ sync, groupOf, userIdOf, plansOf }) => {
			groupOf.Flex.admins = new Set([userIdOf('a')]);
			const { json } = await sync(planRows(['a', 'Workshop']));
			expect([plansOf('a'), json[0].note]).toEqual([
				['Flex', 'Workshop'],
				expect.stringContaining('admin'),
			]);
		}));
});

describe.each([
	['Sync Many Groups', ({ sync }, plan, parameters?) => sync(planRows(['a', plan]), parameters)],
	['Set Groups', ({ set }, plan, parameters?) => set('a', plan, parameters)],
])('%s', (_name, change) => {
	test.each([
		['no group', () => [], 'lists no group'],
		['a group twice', ({ groupOf }) => [named('Flex'), id(groupOf.Flex.id)], 'twice'],
		[
			'two organizations',
			({ groupOf }) => [
				id(groupOf.Flex.id),
				id(Object.assign(groupOf.London, { organizationId: 8 }).id),
			],
			'different organizations',
		],
	])('refuses %s before any write', (_case, idsOf, cause) =>
		withPlans({ a: 'London' }, async (world) => {
			const groups = { group: idsOf(world).map((userGroupId) => ({ userGroupId })) };
			expect([(await change(world, 'Flex', { groups })).error.message, world.writes()]).toEqual([
				expect.stringContaining(cause),
				[],
			]);
		}),
	);

	test.each([
		['refuses', refusing(/^POST .*groups/)],
		['ignores', ignoringAdditions],
	])('leaves a mover in the old group when Bold %s the new one', (_case, fault) =>
		withPlans({ a: 'Flex' }, async (world) => {
			world.sandbox.fault = fault;
			expect([(await change(world, 'London')).error.message, world.plansOf('a')]).toEqual([
				expect.stringContaining('does not show'),
				['Flex'],
			]);
			world.sandbox.fault = refusing(/^DELETE/);
			expect([(await change(world, 'London')).error.message, world.plansOf('a')]).toEqual([
				expect.stringContaining('still shows'),
				['Flex', 'London'],
			]);
			world.sandbox.fault = undefined;
			await change(world, 'London');
			expect(world.plansOf('a')).toEqual(['London']);
		}),
	);

	test('two changes at once leave the later plan', () =>
		withPlans({ a: 'Flex' }, async (world) => {
			world.sandbox.latencyMs = 10;
			const results = await Promise.all([change(world, 'Workshop'), change(world, 'London')]);
			expect([results.flatMap(outcomesOf), world.plansOf('a')]).toEqual([
				['moved', 'moved'],
				['London'],
			]);
		}));

	test('* leads to a group for any other value, but not for an empty one', () =>
		withPlans({ a: 'Flex' }, async (world) => {
			const groups = {
				group: [{ userGroupId: named('Flex') }, { userGroupId: named('London'), values: '*' }],
			};
			expect((await change(world, '', { groups })).error.description).toContain('"(empty)"');
			await change(world, 'Night owl', { groups });
			expect(world.plansOf('a')).toEqual(['London']);
		}));
});

test.each(['shown', 'left out'])(
	"Set Groups is safe to repeat, with a user's groups %s",
	(userGroups) =>
		withPlans({ a: [] }, async ({ store, set, plansOf }) => {
			store.hidesGroupsOfUsers = userGroups === 'left out';
			const steps = [
				['Flex', 'added', ['Flex']],
				['Flex', 'unchanged', ['Flex']],
				['Workshop, London', 'moved', ['Workshop', 'London']],
				['Flex, Night owl', undefined, ['Workshop', 'London']],
				['Mail only', 'removed', []],
			];
			for (const [value, outcome, plans] of steps)
				expect([(await set('a', value, MAIL_ONLY)).json[0]?.outcome, plansOf('a')]).toEqual([
					outcome,
					plans,
				]);
		}),
);

describe("at a month's end, of 60 members", () => {
	const names = Array.from({ length: 60 }, (_, number) => `p${number}`);
	test.each([
		[20, 0, 0, undefined, 40],
		[4, 10, 6, undefined, 50],
		[15, 0, 6, undefined, 60],
		[21, 0, 0, undefined, 60],
		[11, 10, 0, undefined, 60],
		[0, 0, 7, undefined, 60],
		[5, 0, 6, 10, 60],
	])(
		'with %i lapsed, %i moved, %i without a row and Max Removals at %s, %i keep a door',
		(lapsed, moved, unlisted, maxRemovals, staying) =>
			withPlans(
				Object.fromEntries(names.map((name) => [name, 'Flex'])),
				async ({ sync, plansOf }) => {
					const rows = names
						.slice(unlisted)
						.map((name, at) => [
							name,
							at < moved ? 'London' : 'Flex',
							at >= moved && at < moved + lapsed ? 'Lapsed' : 'Active',
						]);
					const { error } = await sync(planRows(...rows), { options: { maxRemovals } });
					expect([names.flatMap(plansOf).length, Boolean(error)]).toEqual([
						staying,
						staying === 60,
					]);
				},
			),
	);
});

test('a user whom Bold keeps out of a group fails alone, with the likely cause', () =>
	withPlans({ a: [], b: [], c: [] }, async ({ store, groupOf, sync, plansOf }) => {
		Object.assign(store, { personalOrganizationId: 1, makesPersonalUsers: true });
		const groups = { group: [{ userGroupId: id(groupOf.Flex.id) }] };
		const rows = planRows(...['a', 'new', 'b', 'c'].map((name) => [name, 'Flex']));
		const { json } = await sync(rows, { groups, authentication: 'oAuth2' }, CONTINUE);
		expect(json[1].error).toContain('in your personal organization');
		expect(['a', 'new', 'b', 'c'].map(plansOf)).toEqual([['Flex'], [], ['Flex'], ['Flex']]);
	}));
