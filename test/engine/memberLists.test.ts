import { outcomesOf, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const ROWS = [
	['Reception', 'reception@example.com', '06-12345678'],
	['Café Š', 'cafe@example.com', '06-87654321'],
];
const HEADER = ['Name', 'Email', 'Phone'];
const csv = (rows, separator = ',', end = '\n') => rows.map((row) => row.join(separator)).join(end);
const plain = csv([HEADER, ...ROWS]);
const under = (...header) =>
	ROWS.map((row) =>
		Object.fromEntries(header.map((title, i) => [title, row[i] ?? 'office@example.com'])),
	);
const titled = [
	['Staff list'],
	['Exported by', 'hr@example.com'],
	[],
	HEADER,
	...ROWS,
	[],
	['Total: 2'],
];

const preview = (list, columns = {}) =>
	withGroup([], ({ sync }) =>
		sync(list, { dryRun: true, columns, options: { defaultCountryCode: '31' } }, CONTINUE),
	);

test.each([
	['a title above the header and a total below', csv(titled)],
	[
		'semicolons in Windows-1252',
		Buffer.from(
			csv([['Naam', 'E-mail (werk)', 'Mobiel'], ...ROWS], ';', '\r\n').replace('Š', '\x8a'),
			'latin1',
		),
	],

	['a byte-order mark', `\ufeff${plain}`],
	['tabs in UTF-16', Buffer.from(`\ufeff${csv([HEADER, ...ROWS], '\t')}`, 'utf16le')],
	['big-endian UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le').swap16()],
	['a declared separator and old line ends', `sep=|\r${csv([HEADER, ...ROWS], '|', '\r')}`],
	[
		'quotes around every cell',
		csv([HEADER, ...ROWS].map((row) => [...row, 'a ""b"",\nc'].map((cell) => `"${cell}"`))),
	],
	[
		'a title with commas above semicolons',
		`Staff, all sites, 2027\n${csv([HEADER, ...ROWS], ';')}`,
	],
	['empty rows and a repeated header', csv([HEADER, ROWS[0], ['', '', ''], HEADER, ROWS[1], []])],
	['longer headers', under('Full name', 'Work email', 'Mobile phone')],
	['German headers', under('NAME', 'E-Mail-Adresse', 'Handynummer')],
	['French headers', under('Nom complet', 'Adresse e-mail', 'Numéro de téléphone portable')],
	[
		"someone else's columns",
		under(...HEADER, 'Manager email', 'Emergency contact phone', 'Company name', 'id'),
	],
	[
		"Airtable's records",
		under(...HEADER).map((fields) => ({ id: 'rec1', fields, manager: { email: 'x@example.com' } })),
	],
	["a shop's headers", under('Customer Name', 'Customer Email', 'Customer Phone')],
	["Google's headers", under('Name', 'Email Address [Required]', 'Mobile Phone', 'Recovery Email')],
	['a sign-in name alone', under('Display name', 'User principal name', 'Mobile Phone')],
	[
		'a sign-in name beside an email',
		under('displayName', 'mail', 'mobilePhone', 'userPrincipalName'),
	],
	['a less sure title beside a sure one', under(...HEADER, 'Customer email')],
	['a second column that is empty', under(...HEADER).map((row) => ({ 'Home phone': '', ...row }))],
	["Notion's properties", under('name', 'property_email', 'property_phone')],
	[
		"HubSpot's properties",
		ROWS.map((row) => ({
			vid: 1,
			properties: Object.fromEntries(
				row.map((value, i) => [['name', 'email', 'phone'][i], { value, versions: [] }]),
			),
		})),
	],
	['a million empty rows', `${plain}\n${',,\r\n'.repeat(1_000_000)}`],
	['rows from Extract From File', titled.map((row) => ({ row }))],
	[
		'a title taken for the header',
		[HEADER, ...ROWS].map(([a, b, c]) => ({ 'Staff list': a, __EMPTY: b, __EMPTY_1: c })),
	],
])('a list with %s', async (_name, list) => {
	expect((await preview(list)).json).toMatchObject([
		{ name: 'Reception', email: 'reception@example.com', phone: '+31612345678', externalId: null },
		{ name: 'Café Š', email: 'cafe@example.com', phone: '+31687654321' },
	]);
});

test('the hint names the columns, and rows are numbered as in a spreadsheet', async () => {
	const { json, hints } = await preview(
		'Staff\n\nPrénom,Nom,Courriel,<b>Desk\nAccueil,Nord,a@example.com,4\n,,b',
	);
	expect(json).toMatchObject([
		{ row: 4, name: 'Accueil Nord' },
		{ error: expect.stringContaining('[row 5]'), details: { row: 5 } },
	]);
	expect(hints).toContain(
		'Columns used: "Courriel" as Email, "Nom" as Name, "Prénom" as First Name. No status was used, so everyone on the list gets access. Not used: "&lt;b>Desk". Taken for a title or footer: "Staff".',
	);
});

test.each(['1001', '1 001', '"1,001"', '1001.0', '1.001E+03'])(
	'%s is the employee number 1001',
	(cell) =>
		withGroup([{ externalId: '1001' }], async ({ sync }) => {
			expect(outcomesOf(await sync(`Employee number\n${cell}`))).toEqual(['unchanged']);
		}),
);

test('a downloaded file is not taken for an empty list of items', () =>
	withGroup(['member'], async ({ sync, names }) => {
		const { error } = await sync(plain, { rowsFrom: 'items', options: { allowEmptyList: true } });
		expect([error.message, names()]).toEqual([
			expect.stringContaining('The input is a file'),
			['member'],
		]);
	}));

test('two columns that fit are refused until one is chosen, or none', async () => {
	const list =
		'Name,Work email,Private email,Phone\nReception,reception@example.com,desk@example.org,0612345678';
	expect((await preview(list)).json[0].error).toMatch(
		/"Work email", "Private email".*'Email' under 'Columns'/,
	);
	expect((await preview(list, { email: 'private-EMAIL', phone: '-' })).json).toMatchObject([
		{ email: 'desk@example.org', phone: null },
	]);
});

test.each(
	[
		[
			'Name,Manager email\nA,a@example.com',
			{},
			'has no column for an email, a phone or an external ID among "Name", "Manager email"',
		],
		[plain, { lastDay: 'Leaves' }, 'has no column named "Leaves"'],
		[plain, { lastDay: 'Leaves' }, 'Include Empty Cells'],
		[plain.replace('Email', 'Login'), {}, 'has addresses in "Login"'],
		['PK\u0003\u0004', {}, 'is a workbook'],
		[`Email\n${'a\n'.repeat(250_000)}`, {}, 'more than 250,000 rows'],
		[','.repeat(1001), {}, 'more than 1,000 columns'],
	].map(([list, columns, cause]) => [cause, list, columns]),
)('a list that %s is refused', async (cause, list, columns) => {
	expect((await preview(list, columns)).json).toEqual([
		expect.objectContaining({ error: expect.stringContaining(cause) }),
	]);
});

test.each([
	['more cells than the header', `${plain}\nDesk, late,late@example.com,0611111111`],
	['a stray quote', plain.replace('\nCafé', '\n"Desk,late@example.com,\nCafé')],
	['took in the rows below', `${plain}\n"Desk,late@example.com,\nBar",bar@example.com,`],
	['may have been cut short', `${plain}\nDesk,late@example.co`],
	['stands above the header', `Desk,late@example.com\n${plain}`],
])('a row with "%s" is refused, and could be anyone\'s', (cause, file) =>
	withGroup(['late'], async ({ sync }) => {
		const result = await sync(file, { options: { defaultCountryCode: '31' } }, CONTINUE);
		expect(outcomesOf(result).sort()).toEqual([
			'InvalidInput',
			'RemovalHeldBack',
			'added',
			'added',
		]);
		expect(result.json.find(({ error }) => error).error).toContain(cause);
	}),
);

test.each([
	['Employee number,Name,Email\n1,Ann,ann@example.com\n#2,Bea,\n'],
	['Achternaam;Voornaam;E-mail\nSmit;Ann;ann@example.com\nBron;Bea;bea.example.com\n'],
	['Achternaam;Voornaam;E-mail\nSmit;Ann;ann@example.com\nBron;;\n'],
	[[{ Email: 'ann@example.com' }, { error: 'Export failed' }]],
])('the last row of %j is no footer', (list) =>
	withGroup(['ann', 'bea'], async ({ sync }) => {
		expect(outcomesOf(await sync(list, { options: { updateDetails: false } }, CONTINUE))).toEqual([
			'unchanged',
			'InvalidInput',
			'RemovalHeldBack',
		]);
	}),
);

test('the hint names what was taken for a title or footer', async () => {
	expect((await preview(csv(titled))).hints.join()).toContain(
		'Taken for a title or footer: "Staff list", "Exported by hr@example.com", "Total: 2".',
	);
});

test('a Dutch infix is part of the last name', async () => {
	const { json } = await preview(
		'Voornaam;Tussenvoegsel;Achternaam;E-mail\nBalie;van de;Hal;a@example.com',
	);
	expect(json[0].name).toBe('Balie van de Hal');
});

test.each([
	['', '0000-00-00', 'added'],
	['0', 'Never', 'added'],
	['1968-09-01', 0, 'added'],
	['01/09/1968', 2958465, 'added'],
	[25082, '9999-12-31T23:59:59Z', 'added'],
	['1 September 1968', '31-12-2020', 'inactive'],
	['Never', '', 'InvalidInput'],
	[2031, '', 'InvalidInput'],
	['', '1900-01-01', 'InvalidInput'],
])('a row from %j until %j is %s', async (From, Until, outcome) => {
	const list = [{ Email: 'a@example.com', From, Until }, { Email: 'b@example.com' }];
	expect(outcomesOf(await preview(list, { firstDay: 'From', lastDay: 'Until' }))[0]).toBe(outcome);
});
