import { STAY, withBookings } from './support/booking';
import { outcomesOf, withGroup } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE, named } from './support/run';

const tableOf = (values) => ({
	group: Object.entries(values).map(([plan, own]) => ({ userGroupId: named(plan), values: own })),
});
const ldap = (name) => `CN=${name},OU=Groups,DC=example,DC=com`;
const REST = { valuesWithoutGroup: '*' };

/** Each way to give one person a plan. It gives the failure's text, if there is one. */
const WAYS = {
	'Sync Many Groups': async ({ sync }, value, parameters) =>
		(await sync(planRows(['a', value]), parameters, CONTINUE)).json[0].error,
	'Set Groups': async ({ bold, setParameters }, value, parameters) => {
		const settings = { items: [{ value }], settings: CONTINUE };
		return (
			await bold(
				'user.setGroups',
				{ ...setParameters('a', '={{ $json.value }}'), ...parameters },
				settings,
			)
		).json[0].error;
	},
	'Create or Update': async ({ bold, personParameters }, value, parameters) => {
		const person = personParameters('1', { email: 'a@example.com', value: '={{ $json.value }}' });
		return (
			await bold(
				'user.upsert',
				{ ...person, ...parameters },
				{ items: [{ value }], settings: CONTINUE },
			)
		).json[0].error;
	},
};

describe.each(Object.entries(WAYS))('%s', (_name, give) => {
	/** Gives the plans whose doors open after each cell, or the failure if the doors stayed as they were. */
	const plansAfter = (values, cells, options = {}) =>
		withPlans({ a: 'London' }, async (world) => {
			const results = [];
			for (const cell of cells) {
				const before = world.plansOf('a');
				const error = await give(world, cell, {
					groups: tableOf({ London: '', ...values }),
					options,
				});
				if (error) expect(world.plansOf('a')).toEqual(before);
				results.push(error ?? world.plansOf('a').join());
			}
			return results;
		});
	const refusal = (text) => expect.stringContaining(text);

	test.each([
		['Level -1', 'Level 1', 'level_-1', 'LEVEL-1'],
		['Unit 1-12', 'Unit 11-2', 'unit1–12', 'Unit_11-2'],
		['Flex (€49,95)', 'Workshop (€99,95)', 'flex(€49,95)', 'Workshop (€99,95)'],
		['Austin, TX', 'Dallas, TX', 'austin,tx', 'Dallas, TX'],
		['Austin, TX', 'Austin', 'Austin, TX', 'Austin'],
		[ldap('Lab'), ldap('Studio'), ldap('lab'), ldap('studio')],
		[
			`${'Lab '.repeat(60)}Admins`,
			`${'Lab '.repeat(60)}Admins Alumni`,
			`${'lab'.repeat(60)}admins`,
			`${'lab'.repeat(60)}adminsalumni`,
		],
	])('tells %j from %j', async (Flex, Workshop, ...spellings) =>
		expect(await plansAfter({ Flex, Workshop }, [...spellings, `${Workshop}, ${Flex}`])).toEqual([
			'Flex',
			'Workshop',
			'Flex,Workshop',
		]),
	);

	test('reads the values inside quotes and brackets, also beside *', async () => {
		const cells = [
			'"Flex","Workshop"',
			'{Flex,Workshop}',
			'["Flex", "Workshop"]',
			"['Flex', 'Workshop']",
			'Flex ::: Workshop',
			'{flex,"a, b",workshop}',
			['Flex', 'Workshop'],
		];
		expect(
			await plansAfter(
				{ Flex: '', Workshop: '' },
				[...cells, '"Flex, Workshop"', 'Day (no Workshop, Flex, x)'],
				REST,
			),
		).toEqual([...cells.map(() => 'Flex,Workshop'), '', '']);
	});

	test('reads a long cell to its end, and refuses one past the limit', async () => {
		const others = (count) => Array.from({ length: count }, (_, number) => ldap(`Team ${number}`));
		const cells = [1000, 30_000].map((count) => [...others(count), ldap('Lab')].join(';'));
		expect(await plansAfter({ Flex: ldap('Lab') }, cells, REST)).toEqual([
			'Flex',
			refusal('longer than 1,000,000 characters'),
		]);
	});

	test.each([[{}], [REST]])(
		'says so when two values stand on one line (%j), and the advice helps',
		async (options) => {
			const cells = ['Flex', 'Day pass', 'News, Flex'];
			expect(await plansAfter({ Flex: 'Flex, Day pass' }, cells, options)).toEqual(
				cells.map(() => refusal('put each on a line of its own')),
			);
			expect(await plansAfter({ Flex: 'Flex\nDay pass' }, cells.slice(0, 2), options)).toEqual([
				'Flex',
				'Flex',
			]);
		},
	);

	test('lets * take a value that only ends like a listed one', async () =>
		expect(await plansAfter({ Flex: 'Austin, TX' }, ['Dallas, TX'], REST)).toEqual(['']));

	test('names an unknown value whole', async () =>
		expect(await plansAfter({}, ['Flex (€49,95)', 'Austin, TX'])).toEqual([
			refusal('Add "Flex (€49,95)" to'),
			refusal('Add "Austin, TX" to'),
		]));

	test('takes -, n/a and false for empty, unless they are listed', async () => {
		const cells = ['-', 'n/a', false, 'false', '[]'];
		expect(await plansAfter({ Flex: '*' }, cells)).toEqual(
			cells.map(() => refusal('Add "(empty)"')),
		);
		expect(
			await plansAfter({ Flex: '*', Workshop: '-\nn/a\nfalse' }, ['-', 'n/a', false, 'Day']),
		).toEqual(['Workshop', 'Workshop', 'Workshop', 'Flex']);
	});
});

test("in a list, one row's plain value shows that a line holds several, for all rows", () =>
	withPlans({ a: 'Flex', b: 'Flex' }, async ({ sync, writes }) => {
		const parameters = { groups: tableOf({ Flex: 'Flex, Day pass' }), options: REST };
		await sync(
			planRows(['a', 'Flex'], ['b', 'News, Day pass'], ['c', 'Lapsed', 'Lapsed']),
			parameters,
			CONTINUE,
		);
		expect(writes()).toEqual([]);
	}));

test.each([
	[undefined, ['Flex']],
	[null, []],
	['', []],
	[[], []],
])('Set Groups with the value %j', (plan, plans) =>
	withPlans({ a: 'Flex' }, async ({ bold, setParameters, plansOf }) => {
		const parameters = {
			...setParameters('a', '={{ $json.plan }}'),
			options: { valuesWithoutGroup: '(empty)' },
		};
		const { error } = await bold('user.setGroups', parameters, {
			items: [{ plan }],
		});
		expect([plansOf('a'), error?.message.includes("'Value' is missing") ?? false]).toEqual([
			plans,
			plans.length > 0,
		]);
	}),
);

describe('* does not hide a renamed value', () => {
	const members = { a: 'Workshop', b: 'Workshop', c: 'Workshop', d: 'Flex' };
	const listWith = (plan, status?) =>
		planRows(...[...'abc'].map((name) => [name, plan, status]), ['d', 'Flex, News']);

	test('the run is refused, and each way out works', () =>
		withPlans(members, async ({ sync, plansOf, writes }) => {
			const { error } = await sync(listWith('Atelier'), { options: REST });
			expect([error.message, writes()]).toEqual([
				expect.stringMatching(/"Workshop", while \* stood for "Atelier", "News"/),
				[],
			]);
			await sync(listWith('Atelier'), {
				groups: tableOf({ Flex: '', Workshop: 'Atelier' }),
				options: REST,
			});
			expect(plansOf('a')).toEqual(['Workshop']);
			const maxRemovals = Number(/'Max Removals' to (\d+)/.exec(error.description)[1]);
			const { hints } = await sync(listWith('Atelier'), { options: { ...REST, maxRemovals } });
			expect([plansOf('a'), hints.slice(2, 4)]).toEqual([
				[],
				['* stood for "Atelier", "News".', 'No row has the listed values "Workshop", "London".'],
			]);
		}));

	test('a group whose members have all lapsed is emptied only with Max Removals', () =>
		withPlans(members, async ({ sync, plansOf }) => {
			const list = listWith('Workshop', 'Lapsed');
			expect((await sync(list, { options: REST })).error.message).toContain('would empty');
			await sync(list, { options: { ...REST, maxRemovals: 3 } });
			expect(plansOf('a')).toEqual([]);
		}));
});

test('thirty groups are read in one list', () =>
	withPlans({}, async ({ sandbox, store, sync }) => {
		const group = Array.from({ length: 30 }, (_, number) => ({
			userGroupId: {
				__rl: true,
				mode: 'id',
				value: store.add(store.userGroups, { name: `Plan ${number}`, members: new Set() }),
			},
		}));
		const { json } = await sync(planRows(['a', 'Plan 29, Plan 2']), {
			groups: { group },
			dryRun: true,
		});
		expect([json[0].groups.map(({ name }) => name), sandbox.log.length]).toEqual([
			['Plan 2', 'Plan 29'],
			// The first group, all groups, and for the preview's newcomer the organization and its users.
			4,
		]);
	}));

describe('statuses', () => {
	const membersAfter = (header, rows, parameters, settings?) =>
		withGroup([], async ({ sync, names }) => {
			const file = [
				`Email,${header}`,
				...rows.map((row, index) => `${'abcd'[index]}@example.com,${row}`),
				'',
			].join('\n');
			const { error } = await sync(file, { whoGetsAccess: 'byStatus', ...parameters }, settings);
			return error?.message ?? names().join();
		});

	test('-1 is not 1', async () =>
		expect(
			await membersAfter('Status', [1, -1, 0], { options: { statusesWithoutAccess: '-1' } }),
		).toBe('a'));

	test('a stay with the status -1 gets no key', () =>
		withBookings(async ({ book, keys }) => {
			const options = { statusesWithAccess: '1', statusesWithoutAccess: '*' };
			await book({ ...STAY, additionalFields: { status: '-1' }, options });
			expect(keys()).toEqual([]);
			await book({ ...STAY, additionalFields: { status: '1' }, options });
			expect(keys()).toHaveLength(1);
		}));

	test('a tick counts only by itself', async () =>
		expect(await membersAfter('Status', ['Active', '✅ Cancelled', '✅', '✔️'])).toBe('a,c,d'));

	test('two statuses on one line lock nobody out beside *', async () => {
		const options = { statusesWithAccess: 'Trial, On leave', statusesWithoutAccess: '*' };
		expect(await membersAfter('Status', ['Trial', 'On leave'], { options })).toContain(
			'listed on one line',
		);
	});

	test('an answer about Unpaid does not turn Active around', async () => {
		const options = { statusesWithAccess: 'no', statusesWithoutAccess: 'yes\npending' };
		const rows = ['yes,no', 'yes,yes', 'no,no', 'pending,no'];
		expect(
			await membersAfter('Active,Unpaid', rows, { columns: { status: 'Unpaid' }, options }),
		).toBe('a');
	});

	test('(empty) as out for Status does not hold for Blocked', async () => {
		const options = { statusesWithoutAccess: 'Status: (empty)\nreview' };
		expect(
			await membersAfter('Status,Blocked', ['Active,', ',', 'Active,yes', 'Active,review'], {
				options,
			}),
		).toBe('a');
	});
});

test("Active Directory's accountExpires is a Last Day", () =>
	withGroup([], async ({ sync }) => {
		const endOf = (day) => `${BigInt(Date.parse(day) + 86_400_000 + 11_644_473_600_000) * 10_000n}`;
		const today = new Date().toJSON().slice(0, 10);
		const yesterday = new Date(Date.now() - 86_400_000).toJSON().slice(0, 10);
		const cells = [
			0,
			'9223372036854775807',
			2 ** 63,
			endOf(today),
			endOf(yesterday),
			Number(endOf(yesterday)),
		];
		const list = cells.map((accountExpires, number) => ({
			mail: `${number}@example.com`,
			accountExpires,
		}));
		expect(outcomesOf(await sync(list, { columns: { lastDay: 'accountExpires' } }))).toEqual([
			...Array(4).fill('added'),
			'inactive',
			'inactive',
		]);
	}));

test("a domain is compared as a URL's host is", () =>
	withGroup(
		[{ emailAddress: 'a@xn--bcher-kva.example' }, { emailAddress: 'b@mail.example' }],
		async ({ sync }) => {
			const list = [
				'a@BÜCHER.example',
				'b@mail.example',
				'b@maİl.example',
				'c@bücher.example',
				'c@xn--bcher-kva.example',
			];
			expect(outcomesOf(await sync(list.map((Email) => ({ Email }))))).toEqual([
				'unchanged',
				'unchanged',
				'added',
				'added',
				'unchanged',
			]);
		},
	));

test.each([0, 7, 20])('a file with a NUL byte at %i is refused with that cause', (at) =>
	withGroup([], async ({ sync }) => {
		const file = 'Name,Email\nReception,reception@example.com\n';
		expect((await sync(`${file.slice(0, at)}\0${file.slice(at)}`)).error.message).toContain(
			'NUL byte',
		);
	}),
);
