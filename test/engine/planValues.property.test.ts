import fc from 'fast-check';
import { draws } from '../support/draws';
import { PLAN_DOORS, planRows, withPlans } from './support/plans';
import { CONTINUE, named } from './support/run';

const NAMES = [...'abcde'];
const PLANS = Object.keys(PLAN_DOORS);

/** In each family, the values differ only in what used to be cut off or left out. */
const FAMILIES = [
	['Level -1', 'Level 1', 'Level 11', 'Level 1-1', 'Level 1.1'],
	['Flex (€49,95)', 'Flex (€4,995)', 'Day (€49,95)', 'Flex (€49.95)', 'Flex'],
	['Austin, TX', 'Dallas, TX', 'Austin, MN', 'Paris, TX', 'Paris, MN'],
	['Lab', 'Studio', 'Lab Admins', 'Lab Admins Alumni', 'All'].map(
		(name) => `CN=${name},OU=Groups,DC=example`,
	),
	['The "Lab"', 'The Lab', '19" rack', "'s-Hertogenbosch", 'Lab [old]'],
	[1, 2, 3, 4, 5].map((number) => `${'Long name '.repeat(25)}${number}`),
];
const FORMS = {
	commas: (values) => values.join(', '),
	semicolons: (values) => values.join(';'),
	colons: (values) => values.join(' ::: '),
	array: (values) => values,
	json: (values) => JSON.stringify(values),
	postgres: (values) => `{${values.map((value) => JSON.stringify(value))}}`,
	quotes: (values) => values.map((value) => `"${value.replaceAll('"', '""')}"`).join(),
};

const anyList = fc.record({
	values: fc
		.constantFrom(...FAMILIES)
		.chain((family) => fc.shuffledSubarray(family, { minLength: 5 })),
	form: fc.constantFrom(...Object.keys(FORMS)),
	/** Whether every cell also holds a hundred values that `*` takes. */
	isLong: fc.nat(3).map((number) => number === 0),
	people: fc.array(
		fc.record({
			has: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 1, maxLength: 3 }),
			had: fc.subarray(PLANS),
		}),
		{ minLength: NAMES.length, maxLength: NAMES.length },
	),
});

/** The first three values lead to the three groups, and the other two to none. */
async function play({ values, form, isLong, people }, { sync, plansOf }) {
	const filler = Array.from(
		{ length: isLong ? 100 : 0 },
		(_, number) => `Mailing list number ${number} of the office`,
	);
	const rows = planRows(
		...people.map(({ has }, index) => [
			NAMES[index],
			FORMS[form]([...filler, ...has.map((at) => values[at])]),
		]),
	);
	const right = people.map(({ has }) => PLANS.filter((_, at) => has.includes(at)));
	// A builder who enters * has listed the groups' values first.
	const listed = new Set(isLong ? values.slice(0, 3) : []);

	for (let answers = 0; ; answers++) {
		const group = PLANS.map((plan, at) => ({
			userGroupId: named(plan),
			values: listed.has(values[at]) ? values[at] : `unused ${at}`,
		}));
		const valuesWithoutGroup = [
			...values.slice(3).filter((value) => listed.has(value)),
			...(isLong ? ['*'] : []),
		].join('\n');
		const { json } = await sync(
			rows,
			{ groups: { group }, options: { maxRemovals: 9, valuesWithoutGroup } },
			CONTINUE,
		);
		for (const [index, name] of NAMES.entries())
			expect([right[index], people[index].had]).toContainEqual(plansOf(name));
		const advice = json.flatMap(({ error }) => error ?? []).join(' ');
		if (!advice) {
			expect(NAMES.map(plansOf)).toEqual(right);
			return answers;
		}
		expect([advice, answers < 3]).toEqual([advice, true]);
		// The builder lists each of their values that a message names, or that stands in a cell which it is about.
		const isAboutCell = (value) =>
			json.some(
				({ error }, index) =>
					/this cell's value/.test(error) && people[index]?.has.includes(values.indexOf(value)),
			);
		for (const value of values) if (advice.includes(value) || isAboutCell(value)) listed.add(value);
	}
}

test("two different values never give each other's doors, and the advice leads to the right ones", async () => {
	const needed = new Set();
	await fc.assert(
		fc.asyncProperty(anyList, (list) =>
			withPlans(
				Object.fromEntries(NAMES.map((name, index) => [name, list.people[index].had])),
				async (world) => void needed.add(await play(list, world)),
			),
		),
		{ seed: 2027, numRuns: draws(150), endOnFailure: true },
	);
	expect([...needed]).toEqual(expect.arrayContaining([0, 1]));
});
