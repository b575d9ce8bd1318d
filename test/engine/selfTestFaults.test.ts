import fc from 'fast-check';
import { liveShares } from '../sandbox/doors';
import { draws } from '../support/draws';
import { playing } from './support/sandbox';
import { withSelfTest } from './support/selfTest';

describe.each([
	['refused', { play: { status: 403 } }, {}],
	['carried out and not confirmed', { play: { status: 408 }, afterWork: true }, {}],
	[
		'not confirmed, at a Bold that lists no users and deletes no shares',
		{ play: { status: 408 }, afterWork: true },
		{ userList: '404', deleteShare: '405' },
	],
])('with each request in turn %s', (_name, fault, readings) => {
	const playAt = (turn) =>
		withSelfTest(async ({ sandbox, store, selfTest }) => {
			const before = store.nextId();
			const play = {
				...fault.play,
				body: { message: `Resident ${'f'.repeat(32)}`, code: 'Resident' },
			};
			sandbox.fault = playing([[turn, { ...fault, play }]]);
			const left = (await selfTest()).leftBehind.join('\n');
			const stayed = {
				share: liveShares(store),
				user: [...store.users.values()],
				group: [...store.userGroups.values()],
			};
			for (const [kind, records] of Object.entries(stayed)) {
				for (const { id } of records.filter((record) => record.id > before))
					expect(`${turn}: ${left}`).toMatch(new RegExp(`The ${kind} ${id}|Perhaps a ${kind}`));
			}
		}, readings);

	test('every key and record that stays is named, and nothing of the answer is repeated', async () => {
		const log = await withSelfTest(
			async ({ sandbox, selfTest }) => (await selfTest()) && sandbox.log,
			readings,
		);
		// Every write, and a sample of the reads. Whether a read was carried out makes no difference.
		const turns = log.flatMap(({ method }, turn) =>
			method === 'GET' && (fault.afterWork || turn % 4 > 0) ? [] : turn,
		);
		const [drawn] = fc.sample(
			fc.subarray(turns, { minLength: draws(turns.length), maxLength: draws(turns.length) }),
			{ seed: 2027, numRuns: 1 },
		);
		for (const turn of drawn) await playAt(turn);
		expect(turns.length).toBeGreaterThan(25);
	});
});
