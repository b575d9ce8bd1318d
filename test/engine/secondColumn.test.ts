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
	['Payment Status', 'Paid', 'Overdue'],
	['In arrears', 'no', 'yes'],
	['On Hold', '', 'yes'],
])('beside a status, %s with %j and %j', (title, good, bad) => {
	const list = listOf(['Status', title], ['Active', good], ['Active', bad], ['Lapsed', bad]);
	const [goodLine, badLine] = [good, bad].map(
		(value) => `"${title}: ${value === '' ? '(empty)' : value}"`,
	);

	test('asks once about the list, and the lines of its advice make the column count', () =>
		withGroup([], async ({ sync, writes }) => {
			const { json } = await sync(list, {}, GO_ON);
			expect([json.length, writes()]).toEqual([1, []]);
			for (const line of [goodLine, badLine]) expect(json[0].error).toContain(line);
			expect(outcomesOf(await sync(list, lists([`${goodLine},`], [badLine])))).toEqual([
				'added',
				'inactive',
				'inactive',
			]);
		}));

	test('asks also on a night when it puts nobody out', () =>
		withGroup([], async ({ sync }) => {
			expect((await sync(list.slice(0, 1), {}, BY_STATUS)).error.message).toContain(`"${title}"`);
		}));

	test.each([
		[{ columns: { status: 'Status' } }, ['a', 'b']],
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
	['Date of Birth', '1990-05-01', '', '1985-12-24'],
	['Member since', '2020-01-01', '2021-03-01', '2019-01-01'],
	['State', 'TX', 'IN', 'NY'],
	['Amount paid', '25.00', '0', '12'],
])('%s with %j and %j, and %j for someone who is out, needs no question', (title, ...cells) =>
	withGroup([], async ({ sync }) => {
		const list = listOf(
			['Status', title],
			...['Active', 'Active', 'Lapsed'].map((status, at) => [status, cells[at]]),
		);
		expect(outcomesOf(await sync(list, {}, GO_ON))).toEqual(['added', 'added', 'inactive']);
	}),
);

test('one question names every column that could decide, and the hint names them once Status is named', () =>
	withGroup([], async ({ sync }) => {
		const list = listOf(
			['Status', 'Desk', 'Payment Status', 'On Hold', 'End Date', 'Access code'],
			['Active', 'A', 'Paid', 'no', '', 'tulip'],
			['Active', 'B', 'Unpaid', 'no', '2026-03-31', 'daisy'],
		);
		const { error } = await sync(list, {}, BY_STATUS);
		expect(error.message).toContain('"Payment Status", "On Hold", "End Date"');
		expect(error.description).toMatch(
			/with "Status".*"Payment Status: Unpaid".*'Last Day': "End Date"/,
		);
		expect(error.description).not.toContain('tulip');
		const result = await sync(list, { columns: { status: 'Status' } });
		expect(outcomesOf(result)).toEqual(['added', 'added']);
		expect(result.hints.join()).toMatch(/could decide: "Payment Status".*Not used: "Desk"/);
	}));

test('Banned counts by its title', () =>
	withGroup([], async ({ sync }) => {
		const list = listOf(['Status', 'Banned'], ['Active', 'no'], ['Active', 'yes']);
		expect(outcomesOf(await sync(list, { columns: { status: 'Status' } }))).toEqual([
			'added',
			'inactive',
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

test.each(['Unpaid: yes', 'Unpaid: -1', 'Payment: Overdue'])(
	'the column of %s does not stop counting unseen',
	(line) =>
		withGroup([], async ({ sync }) => {
			const { error } = await sync(
				listOf(['Status', 'Owed'], ['Active', 'yes']),
				lists([], [line]),
			);
			expect([error.message, error.description]).toEqual([
				expect.stringContaining(`has no column for the listed "${line}"`),
				expect.stringContaining('Include Empty Cells'),
			]);
		}),
);

test('a listed value that nobody has tonight is no column, where a status begins as it does', () =>
	withGroup([], async ({ sync }) => {
		const result = await sync(
			listOf(['Status'], ['Tier: Gold']),
			lists(['Tier: Gold'], ['Tier: Free']),
		);
		expect(outcomesOf(result)).toEqual(['added']);
	}));

test('one question names a payment, a hold and an end, and naming Status answers it', () =>
	withGroup([], async ({ sync, names, writes }) => {
		const list = listOf(
			['Status', 'Payment Status', 'On Hold', 'End Date'],
			['Active', 'Paid', 'no', ''],
			['Active', 'Unpaid', 'no', ''],
			['Active', 'Paid', 'no', '2020-03-31'],
		);
		const { error } = await sync(list, {}, BY_STATUS);
		expect([error.message, writes()]).toEqual([
			expect.stringContaining('"Payment Status", "On Hold", "End Date"'),
			[],
		]);
		await sync(list, { columns: { status: 'Status' } });
		expect(names()).toEqual(['a', 'b', 'c']);
		await sync(list, {
			columns: { status: 'Status', lastDay: 'End Date' },
			...lists(['Payment Status: Paid'], ['Payment Status: Unpaid']),
		});
		expect(names()).toEqual(['a']);
	}));

test('beside a named Status, switches and a second name raise no question', () =>
	withGroup([], async ({ sync }) => {
		const list = listOf(
			['Display name', 'Full name', 'Status', 'email_disabled', 'suspended_count'],
			['desk', 'Reception Desk', 'Active', 'false', '0'],
			['counter', 'Café Counter', 'Active', 'true', '1'],
		);
		expect((await sync(list, { columns: { status: 'Status' } })).json).toMatchObject([
			{ outcome: 'added', name: 'Reception Desk' },
			{ outcome: 'added', name: 'Café Counter' },
		]);
	}));

test('Email takes the first filled of several columns, as the question about them advises', () =>
	withGroup(['a', 'b', 'c'], async ({ sync }) => {
		const list = [
			['a@example.com', ''],
			['', 'b@example.com'],
			['c@example.com', 'work@example.com'],
		].map(([home, work]) => ({ 'Home Email': home, 'Work Email': work }));
		expect((await sync(list)).error.description).toContain('Home Email, Work Email');
		expect(outcomesOf(await sync(list, { columns: { email: 'Home Email, Work Email' } }))).toEqual(
			Array(3).fill('unchanged'),
		);
	}));

test('Email takes a title that holds a comma whole', () =>
	withGroup(['a'], async ({ sync }) => {
		const list = [{ 'Email, work': 'a@example.com', Email: 'other@example.com', work: 'x' }];
		expect(outcomesOf(await sync(list, { columns: { email: 'Email, work' } }))).toEqual([
			'unchanged',
		]);
	}));

test('a Status with no known value lists each value once, however Unicode spells it', () =>
	withGroup([], async ({ sync }) => {
		const list = listOf(['Status'], ['Gelöst'], ['Gelöst'.normalize('NFD')]);
		const { error } = await sync(list, { columns: { status: 'Status' } });
		expect(error.message.normalize('NFC').match(/Gelöst/g)).toHaveLength(1);
	}));
