import fc from 'fast-check';
import { draws } from '../support/draws';
import { BY_STATUS, outcomesOf, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const GO_ON = { ...BY_STATUS, ...CONTINUE };
const NAMES = [...'abcdef'];
const listOf = (titles, ...rows) =>
	rows.map((cells, row) => ({
		Email: `${NAMES[row]}@example.com`,
		...Object.fromEntries(titles.map((title, at) => [title, cells[at]])),
	}));
const lists = (withAccess = [], without = []) => ({
	options: {
		maxRemovals: 9,
		statusesWithAccess: withAccess.join('\n'),
		statusesWithoutAccess: without.join('\n'),
	},
});

describe.each([
	['Paid', 'yes', 'no'],
	['Paid', 'x', ''],
	['Door access', 'yes', 'no'],
	['Expired', 'no', 'yes'],
	['Unpaid', 'no', 'yes'],
	['Unpaid', 0, -1],
	['Contract', 'Permanent', 'Terminated'],
])('beside a status, %s with %j and %j', (title, good, bad) => {
	const list = listOf(['Status', title], ['Active', good], ['Active', bad], ['Lapsed', bad]);
	const [goodLine, badLine] = [good, bad].map(
		(value) => `"${title}: ${value === '' ? '(empty)' : value}"`,
	);

	test('refuses that row, until the lines of its advice are pasted', () =>
		withGroup([], async ({ sync, names }) => {
			const refused = await sync(list, {}, GO_ON);
			expect([outcomesOf(refused), names()]).toEqual([
				['added', 'InvalidInput', 'inactive'],
				['a'],
			]);
			expect(refused.json[1].error).toContain(`Add each of ${goodLine}, ${badLine} to`);
			expect(outcomesOf(await sync(list, lists([`${goodLine},`], [badLine])))).toEqual([
				'unchanged',
				'inactive',
				'inactive',
			]);
		}));

	test.each([
		[{ columns: { ignore: title } }, ['a', 'b']],
		[{ whoGetsAccess: 'everyone' }, ['a', 'b', 'c']],
	])('needs no question with %j', (parameters, members) =>
		withGroup([], async ({ sync, names }) => {
			await sync(list, parameters, BY_STATUS);
			expect(names()).toEqual(members);
		}),
	);
});

test.each([
	['Newsletter', 'yes', 'no', 'no'],
	['Board member', 'yes', 'no', 'no'],
	['Paid', 'yes', 'yes', 'no'],
	['Unpaid', 'no', '', 'yes'],
])('%s with %j and %j, and %j for someone who is out, needs no question', (title, ...cells) =>
	withGroup([], async ({ sync }) => {
		const list = listOf(
			['Status', title],
			...['Active', 'Active', 'Lapsed'].map((status, at) => [status, cells[at]]),
		);
		expect(outcomesOf(await sync(list, {}, GO_ON))).toEqual(['added', 'added', 'inactive']);
	}),
);

test('under a title that could go either way, every answer is refused', () =>
	withGroup([], async ({ sync }) => {
		const list = listOf(['Status', 'Access on hold'], ['Active', 'no'], ['Active', 'yes']);
		expect(outcomesOf(await sync(list, { options: { keepUnlisted: true } }, GO_ON))).toEqual([
			'EmptyList',
		]);
	}));

test('a bare answer is refused beside two columns, and holds in the named one', () =>
	withGroup([], async ({ sync, names }) => {
		const list = listOf(['Active', 'Blocked'], ['yes', 'no'], ['', 'no'], ['yes', '']);
		expect((await sync(list, lists([], ['(empty)']))).error.description).toContain(
			'"Active: (empty)", "Blocked: (empty)"',
		);
		await sync(list, { ...lists([], ['(empty)']), columns: { status: 'Active' } });
		expect(names()).toEqual(['a', 'c']);
	}));

test('a value with a colon of its own matches whole, also beside a column of that title', () =>
	withGroup([], async ({ sync, names }) => {
		await sync(
			listOf(['Status', 'Tier'], ['Tier: Gold', 'Old'], ['Tier: Free', 'Gold']),
			lists(['Tier: Gold'], ['Tier: Free']),
		);
		expect(names()).toEqual(['a']);
	}));

test('a column that a line names does not stop counting unseen', () =>
	withGroup([], async ({ sync }) => {
		const { error } = await sync(
			listOf(['Status', 'Owes'], ['Active', 'yes']),
			lists([], ['Unpaid: yes']),
		);
		expect(error.message).toContain('has no column for the listed "Unpaid: yes"');
	}));

test('with two columns of answers, the advice leads to the right members, and no run moves anyone the wrong way', async () => {
	const anyCells = fc.constantFrom(
		['yes', 'no'],
		['yes', ''],
		['1', '0'],
		['-1', '0'],
		['1', ''],
		['-1', ''],
	);
	const anyColumn = (yesIn, yesOut) =>
		fc
			.record({ title: fc.constantFrom(...yesIn, ...yesOut), cells: anyCells })
			.map(({ title, cells }) => ({
				title,
				cells: yesIn.includes(title) ? cells : cells.toReversed(),
			}));
	const anyList = fc.record({
		columns: fc.tuple(
			anyColumn(['Active', 'Enabled'], []),
			anyColumn(['Paid', 'Door access'], ['Unpaid', 'Expired', 'Blocked', 'Access on hold']),
		),
		people: fc.array(fc.record({ picks: fc.tuple(fc.nat(1), fc.nat(1)), isMember: fc.boolean() }), {
			minLength: 5,
			maxLength: 5,
		}),
	});
	const needed = new Set();
	const play = ({ columns, people: drawn }) => {
		const people = [{ picks: [0, 0], isMember: true }, ...drawn];
		const before = NAMES.filter((_, at) => people[at].isMember);
		const right = NAMES.filter((_, at) => people[at].picks.join() === '0,0');
		const list = listOf(
			columns.map(({ title }) => title),
			...people.map(({ picks }) => picks.map((pick, at) => columns[at].cells[pick])),
		);
		const goodLines = columns.map(({ title, cells }) => `${title}: ${cells[0] || '(empty)'}`);
		return withGroup(before, async ({ sync, names }) => {
			const [yes, no] = [[], []];
			for (let answers = 0; ; answers++) {
				const { json } = await sync(list, lists(yes, no), CONTINUE);
				expect(
					NAMES.filter(
						(name) =>
							![before, right].some((some) => some.includes(name) === names().includes(name)),
					),
				).toEqual([]);
				const advice = json.flatMap(({ error }) => error ?? []).join(' ');
				if (!advice) {
					needed.add(answers);
					return expect(names()).toEqual(right);
				}
				expect([advice, answers < 3]).toEqual([advice, true]);
				for (const [, lines] of advice.matchAll(/Add (?:each of )?(".*?") to the option/g))
					for (const line of lines.split(', ')) {
						const text = line.slice(1, -1);
						(goodLines.includes(text) || goodLines[0].endsWith(`: ${text}`) ? yes : no).push(line);
					}
			}
		});
	};
	await fc.assert(fc.asyncProperty(anyList, play), {
		seed: 47,
		numRuns: draws(240),
		endOnFailure: true,
	});
	expect([...needed]).toEqual(expect.arrayContaining([0, 1, 2]));
});
