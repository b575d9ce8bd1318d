import { outcomesOf, BY_STATUS, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const GO_ON = { ...BY_STATUS, ...CONTINUE };
const listOf = (...rows) =>
	rows.map((cells, index) => ({ Email: `${'abcde'[index]}@example.com`, ...cells }));
const under = (title, ...cells) => listOf(...cells.map((cell) => ({ [title]: cell })));
const lists = (statusesWithAccess, statusesWithoutAccess?) => ({
	options: { statusesWithAccess, statusesWithoutAccess },
});

const PLANS = `Name,Email,Plan,Status
Reception,reception@example.com,Flex,Active
Café,cafe@example.com,Flex,Lapsed
Studio,studio@example.com,"Flex, Workshop",Active
Post box,post@example.com,Mail only,Active
`;

test.each([
	['Trial', 'Trial', '', 'added'],
	['Active', 'Trial', '', 'added'],
	['Lapsed', 'lapsed', '', 'added'],
	['Active', 'Active', 'Active', 'inactive'],
	['Active', 'Trial', '*', 'inactive'],
	['', 'Trial', '*', 'inactive'],
	['', '(empty)', '', 'added'],
	['', '', '(Empty)', 'inactive'],
	['Night owl', '*', '', 'added'],
	['Terminated', '*', '', 'inactive'],
	['Night owl, Terminated', '*', '', 'inactive'],
	['Trial, Paused', 'Trial', 'Paused', 'inactive'],
	['Trial; Night owl', 'Trial', '*', 'added'],
	['Triall', 'Trial', '', 'InvalidInput'],
	['Lapsed, Night owl', '', '', 'InvalidInput'],
	['Active, Suspended', '', '', 'InvalidInput'],
])('%j, with %j in and %j out, is %s', (cell, withAccess, without, outcome) =>
	withGroup([], async ({ sync }) => {
		expect(
			outcomesOf(
				await sync(under('Status', cell, 'Disabled'), lists(withAccess, without), GO_ON),
			)[0],
		).toBe(outcome);
	}),
);

test('the advice on an unknown word keeps every active member', () =>
	withGroup(['a', 'b', 'c'], async ({ sync, names }) => {
		const list = under('Status', 'Active', 'Trial', 'Lapsed');

		expect((await sync(list, {}, BY_STATUS)).error.description).toContain(
			`Add "Trial" to the option 'Statuses With Access'`,
		);
		const { hints, json } = await sync(list, lists('Trial'), BY_STATUS);
		expect(names()).toEqual(['a', 'b']);
		expect(hints).toContain('"Status": Active 1 in, Trial 1 in, Lapsed 1 out');
		expect(json[2].note).toBe('"Status" is Lapsed.');
	}));

test('an empty status is refused until it is listed', () =>
	withGroup(['c'], async ({ sync, names }) => {
		const list = [...under('status', 'ACTIVE', 'SUSPENDED'), { Email: 'c@example.com' }];
		expect((await sync(list, {}, GO_ON)).hints).toContain(
			'"status": ACTIVE 1 in, SUSPENDED 1 out, (empty) 1 refused',
		);
		expect(outcomesOf(await sync(list, lists('(empty)'), BY_STATUS))).toEqual([
			'unchanged',
			'inactive',
			'unchanged',
		]);
		expect(names()).toEqual(['a', 'c']);
	}));

describe('a yes or no', () => {
	test.each(['Unpaid', 'Access revoked', 'Invalid', 'Onbetaald', 'Not blocked', 'Deactive'])(
		'is asked about under "%s"',
		(title) =>
			withGroup(['a'], async ({ sync, names, writes }) => {
				const [list, columns] = [under(title, 'no', 'yes'), { status: title }];
				expect((await sync(list, { columns }, BY_STATUS)).error?.message).toContain(
					'does not say whether a yes means in or out',
				);
				expect(writes()).toEqual([]);
				expect(outcomesOf(await sync(list, { columns, ...lists('no') }, BY_STATUS))).toEqual([
					'unchanged',
					'inactive',
				]);
				expect(names()).toEqual(['a']);
			}),
	);

	test.each([
		['Paid 2027', 'a'],
		['Has door access', 'a'],
		['Expired', 'b'],
		['Not active', 'b'],
	])('is read under "%s"', (title, member) =>
		withGroup([], async ({ sync, names }) => {
			await sync(under(title, 'yes', 'no'), { columns: { status: title } }, BY_STATUS);
			expect(names()).toEqual([member]);
		}),
	);
});

test('a named column counts beside the status, unless that is ignored', () =>
	withGroup([], async ({ sync, names }) => {
		const flex = { columns: { status: 'Plan' }, ...lists('Flex', '*') };
		expect((await sync(PLANS, flex, BY_STATUS)).json[1].note).toBe('"Status" is Lapsed.');
		expect(names()).toEqual(['reception', 'studio']);

		const ignoring = await sync(
			PLANS,
			{ ...flex, columns: { status: 'Plan', ignore: 'status' } },
			BY_STATUS,
		);
		expect(outcomesOf(ignoring)).toEqual(['unchanged', 'added', 'unchanged', 'inactive']);
	}));

test('a value that is listed for one column does not turn another one around', () =>
	withGroup([], async ({ sync, names }) => {
		const list = listOf({ Unpaid: 'no', Active: 'yes' }, { Unpaid: 'no', Active: 'no' });
		await sync(list, { columns: { status: 'Unpaid' }, ...lists('no') }, BY_STATUS);
		expect(names()).toEqual(['a']);
	}));

test('the last holder of a plan is removed', () =>
	withGroup(['a'], async ({ sync, names }) => {
		await sync(
			under('Plan', 'Mail only'),
			{
				columns: { status: 'Plan' },
				options: { statusesWithAccess: 'Flex', statusesWithoutAccess: '*' },
			},
			BY_STATUS,
		);
		expect(names()).toEqual([]);
	}));

test('advice on a second column never drops the status in use', () =>
	withGroup([], async ({ sync }) => {
		const history = (status, employmentHistoryStatus) => ({ status, employmentHistoryStatus });
		const agreeing = listOf(history('Active', 'Full-Time'), history('Inactive', 'Terminated'));
		expect((await sync(agreeing, {}, BY_STATUS)).hints.join()).not.toContain('Warning');
		const { error } = await sync(
			[...agreeing, { Email: 'c@example.com', ...history('Active', 'Terminated') }],
			{},
			BY_STATUS,
		);
		expect(error.description).toContain('"employmentHistoryStatus: Terminated"');
		expect(error.description).not.toMatch(/ - |Everyone/);
	}));

describe('cells', () => {
	const notion = (paid_until) => ({ status: 'Active', paid_until });
	const odoo = (departure_date) => ({
		mobile_phone: false,
		name: false,
		active: true,
		departure_date,
	});

	test.each([
		[
			'paid_until',
			listOf(notion(null), notion({ start: '2025-03-31', end: null, time_zone: null })),
		],
		[
			'paid_until',
			listOf(
				notion({ start: '2025-01-01', end: '2037-01-01' }),
				notion({ start: '2025-01-01', end: '2025-03-31' }),
			),
		],
		['departure_date', listOf(odoo(false), odoo('2025-03-31'))],
	])('the Last Day in %s is read (case %#)', (lastDay, list) =>
		withGroup(['b'], async ({ sync, names }) => {
			const { json } = await sync(list, { columns: { lastDay } }, BY_STATUS);
			expect([names(), json[0].note, json[1].note]).toEqual([
				['a'],
				null,
				`"${lastDay}" is 2025-03-31, which is past.`,
			]);
		}),
	);

	test('asks which part of an object to use', () =>
		withGroup([], async ({ sync, names }) => {
			const list = listOf(notion(null), notion({ from: '2024-01-01', to: '2025-03-31' }));
			expect(
				(await sync(list, { columns: { lastDay: 'paid_until' } }, BY_STATUS)).error?.description,
			).toContain('"paid_until.to"');
			await sync(list, { columns: { lastDay: 'paid_until.to', status: 'status' } }, BY_STATUS);
			expect(names()).toEqual(['a']);
		}));

	test('false is empty in a single operation too', () =>
		withGroup([], async ({ bold }) => {
			const { json } = await bold('user.createManaged', {
				email: 'a@example.com',
				phone: '={{ false }}',
			});
			expect(json).toMatchObject([{ created: true, phone: null }]);
		}));

	test("a message names a sheet's row", () =>
		withGroup([], async ({ sync, bold }) => {
			const items = [{ row_number: 2, Email: 'nobody', Status: 'Active' }];
			expect((await sync(items, {}, BY_STATUS)).error.message).toContain('[row 2]');
			expect(
				(await bold('user.createManaged', { email: '={{ $json.Email }}' }, { items })).error
					.message,
			).toContain('[row 2]');
		}));

	test('asks all its questions at once, and shows every column', () =>
		withGroup([], async ({ sync }) => {
			const many = Object.fromEntries(
				Array.from({ length: 30 }, (_, index) => [`Extra ${index}`, 'text']),
			);
			const list = [
				{
					'Work email': 'a@example.com',
					'Private email': 'b@example.com',
					...many,
					'Ends on': '2037-01-01',
				},
			];
			const { message } = (await sync(list, { columns: { lastDay: 'End' } }, BY_STATUS)).error;
			expect(message).toMatch(
				/2 columns that fit 'Email'.*no column named "End".*"Ends on".*no status.*"Extra 29"/,
			);
		}));

	test('a mobile wins over a home phone', () =>
		withGroup([], async ({ sync, names }) => {
			await sync([{ 'Home phone': '+31201234567', 'Mobile phone': '+31612345678' }]);
			expect(names()).toEqual(['+31612345678']);
		}));
});
