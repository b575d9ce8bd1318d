import { waitFor } from '../../scripts/shell';
import { STAY } from './support/booking';
import { outcomesOf } from './support/group';
import { withPlans } from './support/plans';
import { contact, CONTINUE, id } from './support/run';

const signUps = (count) =>
	Array.from({ length: count }, (_, n) => ({
		id: `M-${n}`,
		email: `${n}@example.com`,
		status: 'active',
	}));
const postAll = ({ bold, personParameters }, items, options?) =>
	bold(
		'user.upsert',
		personParameters('={{ $json.id }}', {
			email: '={{ $json.email }}',
			status: '={{ $json.status }}',
			options,
		}),
		{ items, settings: CONTINUE },
	);

test('the items of a run share one read of the groups, whether they write or not', () =>
	withPlans({}, async (world) => {
		for (const outcome of ['added', 'unchanged']) {
			expect(outcomesOf(await postAll(world, signUps(60)))).toEqual(Array(60).fill(outcome));
			expect(world.sandbox.log.splice(0).filter(({ query }) => query.includeUsers)).toHaveLength(1);
		}
	}));

test('a sign-up and its cancellation in one run go in order', () =>
	withPlans({}, async (world) => {
		const items = [...signUps(3), { id: 'M-1', status: 'cancelled' }];
		expect(outcomesOf(await postAll(world, items))).toEqual([
			'added',
			'added',
			'added',
			'inactive',
		]);
		expect([0, 1, 2].map(world.plansOf)).toEqual([['Flex'], [], ['Flex']]);
	}));

describe('beside a list of sign-ups that is stuck', () => {
	const withStuckList = (work) =>
		withPlans({ stranger: 'London', 29: [] }, async (world) => {
			const { sandbox } = world;
			sandbox.fault = ({ path }) => (path === '/v1/users' ? { play: { status: 429 } } : undefined);
			const list = postAll(world, signUps(30), { maxConcurrency: 2 });
			await waitFor('the first refusal', () => sandbox.log.some(({ status }) => status === 429));
			const finish = () => ((sandbox.fault = undefined), list);
			await work({ ...world, finish });
		});

	test('calls about a stranger do not wait', () =>
		withStuckList(async ({ bold, userIdOf, groupOf, plansOf, finish }) => {
			const parameters = {
				...STAY,
				userId: id(userIdOf('stranger')),
				userGroupId: id(groupOf.London.id),
				options: { maxWaitSeconds: 20 },
			};
			for (const name of ['share.create', 'userGroup.removeUser', 'user.revokeAccess'])
				expect((await bold(name, parameters)).error).toBeUndefined();
			expect(plansOf('stranger')).toEqual([]);
			await finish();
		}));

	test.each([
		['ID', ({ userIdOf }) => id(userIdOf(29))],
		['email', () => contact('29@example.com')],
		['external ID', () => ({ __rl: true, mode: 'externalId', value: 'M-29' })],
	])('a revocation by %s of its last person, a former member, has the last word', (_by, userOf) =>
		withStuckList(async (world) => {
			const revoking = world.bold('user.revokeAccess', { userId: userOf(world) });
			await new Promise((resolve) => setTimeout(resolve, 300));
			await world.finish();
			expect([outcomesOf(await revoking), world.plansOf(29)]).toEqual([['revoked'], []]);
		}),
	);
});
