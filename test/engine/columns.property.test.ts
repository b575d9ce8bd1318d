import fc from 'fast-check';
import { draws } from '../support/draws';
import { BY_STATUS, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const NAMES = [...'abcde'];
const SWITCHES = [
	['yes', 'no'],
	['yes', ''],
	['1', '0'],
	['-1', '0'],
	['-1', ''],
];
const whereYesIsOut = SWITCHES.map((cells) => cells.toReversed());

/** For each title, the ways to write its good and its bad cell. */
const STATUSES = { Status: [['Active', 'Lapsed']], Active: SWITCHES, Enabled: SWITCHES };
const DECIDING = {
	Paid: SWITCHES,
	'Door access': SWITCHES,
	Unpaid: whereYesIsOut,
	'In arrears': whereYesIsOut,
	'On Hold': whereYesIsOut,
	email_disabled: [['false', 'true']],
	'Payment Status': [['Paid', 'Overdue']],
	'End Date': [
		['', '2020-01-31'],
		['2040-01-31', '2020-01-31'],
	],
};
const HARMLESS = {
	Newsletter: SWITCHES,
	State: [['TX', 'NY']],
	'Member since': [['2020-01-01', '2024-06-30']],
};

const columnsOf = (titles, least, most) =>
	fc
		.uniqueArray(fc.constantFrom(...Object.keys(titles)), { minLength: least, maxLength: most })
		.chain((some) =>
			fc.tuple(
				...some.map((title) =>
					fc.record({
						title: fc.constant(title),
						cells: fc.constantFrom(...titles[title]),
						counts: fc.boolean(),
					}),
				),
			),
		);

/** For each person and column, whether the cell is the bad one. The first person is always in. */
const anyNight = fc
	.array(fc.array(fc.constantFrom(0, 0, 0, 1), { minLength: 7, maxLength: 7 }), {
		minLength: 4,
		maxLength: 4,
	})
	.map((picks) => [Array(7).fill(0), ...picks]);

test('once the questions are answered, no night asks about a column, and the members are those that the answers mean', async () => {
	const rounds = new Set();
	const play = ([status], deciding, harmless, [first, ...nights]) =>
		withGroup([], async ({ sync, names }) => {
			const columns = [status, ...deciding, ...harmless];
			const counting = [status, ...deciding.filter(({ counts }) => counts)];
			const listOf = (night) =>
				night.map((picks, row) => ({
					Email: `${NAMES[row]}@example.com`,
					...Object.fromEntries(columns.map(({ title, cells }, at) => [title, cells[picks[at]]])),
				}));
			const [named, lines] = [{}, [[], []]];
			const run = async (night) => {
				const [statusesWithAccess, statusesWithoutAccess] = lines.map((some) => some.join('\n'));
				const parameters = {
					columns: named,
					options: { statusesWithAccess, statusesWithoutAccess },
				};
				const { json } = await sync(listOf(night), parameters, { ...BY_STATUS, ...CONTINUE });
				return json.flatMap(({ error }) => error ?? []).join(' ');
			};
			/** Does what the advice says, for the columns that the builder means. */
			const follow = (advice) => {
				named.status ??= /'Columns', with "(.*?)"/.exec(advice)?.[1];
				for (const { title, cells } of counting) {
					if (title === 'End Date') named.lastDay ??= /'Last Day': "(.*?)"/.exec(advice)?.[1];
					for (const [side, cell] of cells.entries()) {
						const [value, line] = [cell || '(empty)', `${title}: ${cell || '(empty)'}`];
						const isBare =
							title === status.title &&
							new RegExp(`Add (each of )?("[^":]*", )*"${value.replace(/[()]/g, '\\$&')}"`).test(
								advice,
							);
						if (advice.includes(`"${line}"`) || isBare) lines[side].push(line);
					}
				}
			};
			/** A value that first comes on a later night is asked about then. It gives each message. */
			const settle = async (night) => {
				const asked = [];
				for (let advice; (advice = await run(night)); follow(advice))
					expect(asked.push(advice)).toBeLessThan(3);
				expect(names()).toEqual(
					NAMES.filter((_, row) => counting.every((one) => night[row][columns.indexOf(one)] === 0)),
				);
				return asked;
			};

			rounds.add((await settle(first)).length);
			for (const night of nights)
				expect((await settle(night)).join()).not.toMatch(/The list has|could decide/);
		});
	await fc.assert(
		fc.asyncProperty(
			columnsOf(STATUSES, 1, 1),
			columnsOf(DECIDING, 0, 3),
			columnsOf(HARMLESS, 0, 3),
			fc.array(anyNight, { minLength: 6, maxLength: 6 }),
			play,
		),
		{ seed: 2702, numRuns: draws(120), endOnFailure: true },
	);
	expect([...rounds]).toEqual(expect.arrayContaining([0, 1]));
});
