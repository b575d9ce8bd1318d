import fc from 'fast-check';
import { draws } from '../support/draws';
import { withGroup } from './support/group';
import { CONTINUE } from './support/run';
import { anyFaults, anyReadings, playing } from './support/sandbox';

const PEOPLE = [0, 1, 2, 3, 4, 5, 6];
const emailOf = (person) => `p${person}@example.com`;
const phoneOf = (person) => `+3161234567${person}`;

const SPELLINGS = {
	whole: (person) => ({ Email: emailOf(person), Phone: phoneOf(person) }),
	untidy: (person) => ({
		Email: ` P${person}@Example.com`,
		Phone: phoneOf(person).replace('+31', '0031 '),
	}),
	'bad email': (person) => ({ Email: `p${person}@`, Phone: '' }),
	'bad phone': (person) => ({ Email: emailOf(person), Phone: '123' }),
	"another's phone": (person) => ({ Email: emailOf(person), Phone: '+31687654321' }),
};

const anyNight = fc.record({
	rows: fc.array(
		fc.tuple(
			fc.constantFrom(...PEOPLE),
			fc.constantFrom('whole', 'whole', 'whole', ...Object.keys(SPELLINGS)),
		),
		{ minLength: 1, maxLength: 8 },
	),
	faults: anyFaults(6),
	settings: fc.constantFrom(CONTINUE, CONTINUE, {}),
});

const anyStory = fc.record({
	readings: anyReadings,
	members: fc.subarray(PEOPLE),
	userKind: fc.constantFrom('managed', 'invited'),
	nights: fc.array(anyNight, { minLength: 1, maxLength: 3 }),
	last: fc.subarray(PEOPLE, { minLength: 1 }),
});

const planIn = ({ json }) =>
	json.map(({ outcome, email, row, error }) => [outcome, email, row, error]);

test('through changing lists, bad rows and faults, nobody listed is removed or made twice', async () => {
	await fc.assert(
		fc.asyncProperty(anyStory, ({ readings, members, userKind, nights, last }) =>
			withGroup(
				members.map((person) => ({ emailAddress: emailOf(person), phoneNumber: phoneOf(person) })),
				async ({ sandbox, store, group, sync, names, writes }) => {
					const parameters = { userKind, options: { maxRemovals: 10 } };
					const preview = (list, settings) => sync(list, { ...parameters, dryRun: true }, settings);
					for (const { rows, faults, settings } of nights) {
						const list = rows.map(([person, spelling]) => SPELLINGS[spelling](person));
						const listed = rows.map(([person]) => `p${person}`);
						const [before, written] = [names(), writes().length];
						const plan = await preview(list, settings);
						expect(writes()).toHaveLength(written);

						sandbox.fault = playing(faults);
						const result = await sync(list, parameters, settings);
						sandbox.fault = undefined;

						expect(names()).toEqual(
							expect.arrayContaining(before.filter((name) => listed.includes(name))),
						);
						expect([...before, ...listed]).toEqual(expect.arrayContaining(names()));
						for (const { outcome, userId } of result.json.filter(({ outcome }) => outcome)) {
							expect([outcome, group.members.has(userId)]).toEqual([
								outcome,
								outcome !== 'removed',
							]);
						}
						// Only a creation shows that Bold knows a phone under another address.
						const isForeseeable =
							faults.length === 0 && !rows.some(([, spelling]) => spelling === "another's phone");
						if (isForeseeable) expect(planIn(result)).toEqual(planIn(plan));
					}

					const list = last.map(SPELLINGS.whole);
					const plan = await preview(list);
					expect(planIn(await sync(list, parameters))).toEqual(planIn(plan));
					expect(names()).toEqual(last.map((person) => `p${person}`));
					const emails = [...store.users.values()].map(({ emailAddress }) => emailAddress);
					expect(emails).toEqual([...new Set(emails)]);
				},
				readings,
			),
		),
		{ seed: 2027, numRuns: draws(20) },
	);
});
