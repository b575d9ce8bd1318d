import fc from 'fast-check';
import { draws } from '../support/draws';
import { withGroup } from './support/group';
import { CONTINUE } from './support/run';

const NAMES = [...'abcdef'];
const LONG = 'A status that goes on '.repeat(12);

/** A column: its title, and the cells that say in and out. */
const words = (title) =>
	fc.record({
		title,
		yes: fc.subarray(
			[
				'Active',
				'Actief',
				'Trial',
				'Flex',
				'Level 1',
				'Paid (€49,95)',
				'Tier 1-12',
				'On the "list"',
				`${LONG}one`,
			],
			{ minLength: 1 },
		),
		no: fc.subarray(
			[
				'Lapsed',
				'Terminated',
				'Paused',
				'Denied',
				'Level -1',
				'Due (€49,95)',
				'Tier 11-2',
				'-1',
				`${LONG}two`,
			],
			{ minLength: 1 },
		),
	});
const switches = (positive, negative) =>
	fc.oneof(
		fc.record({
			title: fc.constantFrom(...positive),
			yes: fc.constant(['yes']),
			no: fc.constant(['no']),
		}),
		fc.record({
			title: fc.constantFrom(...negative),
			yes: fc.constant(['no']),
			no: fc.constant(['yes']),
		}),
	);
const anyList = fc.record({
	main: fc.oneof(
		words(fc.constantFrom('Status', 'Enrollment', 'Plan')),
		switches(
			['Active', 'Paid', 'Badge'],
			['Unpaid', 'Access revoked', 'Invalid', 'Onbetaald', 'Archived'],
		),
	),
	second: fc.option(
		fc.oneof(words(fc.constant('Membership status')), switches(['Enabled'], ['Suspended'])),
		{ nil: undefined, freq: 2 },
	),
	/** A column of ticks for those who are out, in which one cell can hold a word. */
	third: fc.option(
		fc.constant({
			title: 'Blocked',
			yes: ['', '', 'no', 'cleared'],
			no: ['yes', 'yes', 'yes', 'review'],
		}),
		{ nil: undefined, freq: 2 },
	),
	emptyMeansIn: fc.boolean(),
	isOnErrorContinue: fc.boolean(),
	people: fc.array(
		fc.record({
			says: fc.tuple(fc.boolean(), fc.boolean(), fc.nat(3).map(Boolean)),
			pick: fc.nat(11),
			isEmpty: fc.nat(5).map((n) => n === 3),
			isMember: fc.boolean(),
		}),
		{ minLength: NAMES.length, maxLength: NAMES.length },
	),
});

/** Does what one piece of advice says, with the answer that the truth gives. */
function answer(text, settings, { main, second, third, emptyMeansIn }) {
	if (text.includes("Add the field 'Status' under 'Columns'")) settings.status = main.title;
	if (text.includes(`enter "${main.title}" as 'Status'`)) settings.status = main.title;
	for (const [, values] of text.matchAll(
		/Add (?:each of )?(".*?") to the option 'Statuses With Access'/g,
	)) {
		for (const line of values.slice(1, -1).split('", "')) {
			const value = line.replace(/^[\w ]+: /, '');
			const column = [main, second, third].find(
				(one) =>
					one &&
					[value, `${one.title}: ${value}`].includes(line) &&
					[...one.yes, ...one.no].includes(value),
			);
			settings[(column ? column.yes.includes(value) : emptyMeansIn) ? 'yes' : 'no'].add(line);
		}
	}
}

async function play(truth) {
	const { main, second, third, emptyMeansIn, people, isOnErrorContinue } = truth;
	// An empty cell under a title such as Archived is known to be a no.
	const hasEmpties = main.title !== 'Archived' || emptyMeansIn;
	const rows = people.map(({ says, pick, isEmpty }, index) => {
		const cellIn = (column, isIn) =>
			column[isIn ? 'yes' : 'no'][pick % column[isIn ? 'yes' : 'no'].length];
		const isBlank = isEmpty && hasEmpties && index > 0;
		return {
			isIn: (isBlank ? emptyMeansIn : says[0]) && (!second || says[1]) && (!third || says[2]),
			cells: {
				Email: `${NAMES[index]}@example.com`,
				[main.title]: isBlank ? '' : cellIn(main, says[0]),
				...(second && { [second.title]: cellIn(second, says[1]) }),
				...(third && { [third.title]: cellIn(third, says[2]) }),
			},
		};
	});
	const before = NAMES.filter((_, index) => people[index].isMember);
	const right = NAMES.filter((_, index) => rows[index].isIn);
	// Beside a column that the node finds, nothing tells it of another one, so the builder names that.
	const settings = { status: (second ?? third) && main.title, yes: new Set(), no: new Set() };

	return await withGroup(before, async ({ sync, names }) => {
		for (let answers = 0; ; answers++) {
			const options = {
				maxRemovals: 9,
				statusesWithAccess: [...settings.yes].join('\n'),
				statusesWithoutAccess: [...settings.no].join('\n'),
			};
			const { error, json } = await sync(
				rows.map(({ cells }) => cells),
				{ columns: { status: settings.status }, options },
				isOnErrorContinue ? CONTINUE : {},
			);
			for (const name of NAMES)
				expect([name, names().includes(name)]).toEqual([
					name,
					names().includes(name) === before.includes(name)
						? before.includes(name)
						: right.includes(name),
				]);
			const advice = error?.description ?? json.flatMap((item) => item.error ?? []).join(' ');
			if (!advice) {
				expect(names()).toEqual(right);
				return answers;
			}
			expect([advice, answers < 3]).toEqual([advice, true]);
			answer(advice, settings, truth);
		}
	});
}

test('following the advice leads to the right members within three answers, and no run moves anyone the wrong way', async () => {
	const needed = new Set();
	await fc.assert(
		fc.asyncProperty(anyList, async (truth) => void needed.add(await play(truth))),
		{ seed: 32, numRuns: draws(150), endOnFailure: true },
	);
	expect([...needed]).toEqual(expect.arrayContaining([0, 1, 2]));
});
