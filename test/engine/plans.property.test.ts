import fc from 'fast-check';
import { draws } from '../support/draws';
import { nodeOf } from './support/host';
import { PLAN_DOORS, planRows, withPlans } from './support/plans';
import { CONTINUE, parametersOf, start } from './support/run';
import { anyFaults, anyReadings, playing } from './support/sandbox';

const PEOPLE = ['a', 'b', 'c', 'd'];
const anyPlans = fc.subarray(Object.keys(PLAN_DOORS), { minLength: 1, maxLength: 2 });
const anyStep = fc.record({
	changes: fc.array(fc.tuple(fc.constantFrom(...PEOPLE), anyPlans), { minLength: 1, maxLength: 3 }),
	by: fc.constantFrom('list', 'webhook', 'both'),
	goesOn: fc.boolean(),
	faults: anyFaults(14),
	ignoresAdditions: fc.nat(5).map((n) => n === 3),
	stopAt: fc.option(fc.nat(12), { nil: undefined }),
});

async function play(steps, { sandbox, credentials, plansOf, sync, listParameters, setParameters }) {
	const truth = Object.fromEntries(PEOPLE.map((name) => [name, ['Flex']]));
	const rows = () => planRows(...PEOPLE.map((name) => [name, truth[name].join()]));
	const lockedOut = [];
	const watch = () => lockedOut.push(...PEOPLE.filter((name) => plansOf(name).length === 0));

	for (const { changes, by, goesOn, faults, ignoresAdditions, stopAt } of steps) {
		for (const [name, plans] of changes) truth[name] = plans;
		const calls = [
			...(by === 'list'
				? []
				: changes.map(([name, plans]) => ['user.setGroups', setParameters(name, plans.join())])),
			...(by === 'webhook' ? [] : [['userGroup.syncMany', listParameters]]),
		];
		const [fault, first] = [playing(faults), sandbox.log.length];
		const running = calls.map(([name, parameters]) =>
			start([nodeOf('bold', parametersOf(name, parameters), goesOn ? CONTINUE : {})], {
				credentials,
				items: name === 'user.setGroups' ? [{}] : rows(),
			}),
		);
		sandbox.fault = ({ method }) => {
			watch();
			if (sandbox.log.length - first === stopAt)
				for (const execution of running) execution.cancel();
			return ignoresAdditions && method === 'POST' ? { play: { status: 200, body: {} } } : fault();
		};
		await Promise.allSettled(running);
		watch();
	}
	sandbox.fault = () => void watch();
	expect((await sync(rows())).error?.message).toBeUndefined();
	expect([PEOPLE.map(plansOf), lockedOut]).toEqual([PEOPLE.map((name) => truth[name]), []]);
}

test('through faults and stops, no mover is ever without a door, and a clean run leaves the right ones', () =>
	fc.assert(
		fc.asyncProperty(
			fc.array(anyStep, { minLength: 3, maxLength: 4 }),
			anyReadings,
			(steps, readings) =>
				withPlans(
					Object.fromEntries(PEOPLE.map((name) => [name, 'Flex'])),
					(world) => play(steps, world),
					readings,
				),
		),
		{ seed: 33, numRuns: draws(15), endOnFailure: true },
	));
