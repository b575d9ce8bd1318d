import { BY_STATUS, outcomesOf, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const GO_ON = { ...CONTINUE, ...BY_STATUS };
const under = (title, ...cells) =>
	cells.map((cell, index) => ({ Email: `${'abcd'[index]}@example.com`, [title]: cell }));

test.each([
	['active', true, false],
	['suspended', false, true],
	['Archived', undefined, true],
	['accountEnabled', 'True', 'False'],
	['Block credential', 'FALSE', 'TRUE'],
	['Status', 'Active', 'Lapsed'],
	['Status [READ ONLY]', ' active ', 'Suspended'],
	['Employment Status', 'Current', 'Terminated'],
	['Lidstatus', 'Actief', 'Niet actief'],
	['Uit dienst', 'nee', 'ja'],
	['Gesperrt', 'Nein', 'Ja'],
	['Mitgliedsstatus', 'aktiv', 'gekündigt'],
	['Statut', 'Actif', 'Résilié'],
	['Activé', 'oui', 'non'],
])('under "%s", %j is in and %j is out', (title, yes, no) =>
	withGroup(['b'], async ({ sync, names }) => {
		const result = await sync(under(title, yes, no), {}, BY_STATUS);
		expect([outcomesOf(result), names()]).toEqual([['added', 'inactive', 'removed'], ['a']]);
		expect(result.hints[1]).toContain(`"${title}" as Status`);
	}),
);

test.each(['On leave', ''])('%j beside known words changes nothing for its person', (word) =>
	withGroup(['a', 'b'], async ({ sync, names }) => {
		const result = await sync(under('Status', 'Active', word, word), {}, GO_ON);
		expect(result.json[1].error).toContain(
			"'Status' does not say whether this person is in or out",
		);
		expect(names()).toEqual(['a', 'b']);
	}),
);

test('a status with no known word asks for its values', () =>
	withGroup([], async ({ sync }) => {
		const { error } = await sync(under('Status', 'Full-time', 'Part-time'), {}, BY_STATUS);
		expect(error.description).toContain("'Statuses With Access'");
	}));

test('of two status columns, either puts a row out', () =>
	withGroup([], async ({ sync, names }) => {
		await sync(
			'Email,Status,Suspended\na@example.com,Active,no\nb@example.com,Active,yes\nc@example.com,Inactive,no\n',
			{},
			BY_STATUS,
		);
		expect(names()).toEqual(['a']);
	}));

describe('Statuses With Access, with * for all others', () => {
	test('lists the values that count, in any case and spacing', () =>
		withGroup([], async ({ sync, names }) => {
			const options = { statusesWithAccess: 'onleave \n  TRIAL', statusesWithoutAccess: '*' };
			await sync(under('Status', 'On Leave', 'trial', 'Active'), { options }, BY_STATUS);
			expect(names()).toEqual(['a', 'b']);
		}));

	test('picks one team from any column that is named', () =>
		withGroup(['b'], async ({ sync, names }) => {
			await sync(
				under('Department', 'Front Office', 'Sales', '', ['Sales', 'front office']),
				{
					columns: { status: 'Department' },
					options: { statusesWithAccess: 'Front office', statusesWithoutAccess: '*' },
				},
				BY_STATUS,
			);
			expect(names()).toEqual(['a', 'd']);
		}));

	test('with no status column changes nothing', () =>
		withGroup(['a'], async ({ sandbox, sync }) => {
			const parameters = { columns: { status: '-' }, options: { statusesWithAccess: 'Active' } };
			const { error } = await sync(under('Status', 'Active'), parameters);
			expect([error.message, sandbox.log]).toEqual([expect.stringContaining('has no status'), []]);
		}));
});

test("a directory's export", () =>
	withGroup(['cafe'], async ({ sync, names }) => {
		const file = `displayName,mail,accountEnabled
Reception,reception@example.com,True
Café,cafe@example.com,False
Scanner,,True
`;
		const refused = await sync(file, {}, GO_ON);
		expect(outcomesOf(refused)).toEqual(['added', 'inactive', 'InvalidInput', 'removed']);
		expect(refused.json[2].error).toContain("'Skip Rows Without Contact'");
		expect(names()).toEqual(['reception']);
		const options = { skipRowsWithoutContact: true };
		expect(outcomesOf(await sync(file, { options }, BY_STATUS))).toEqual([
			'unchanged',
			'inactive',
			'skipped',
		]);
	}));

test.each([
	['managed', false],
	['invited', true],
])("a club's export, for %s users, twice", (userKind, updateDetails) =>
	withGroup([], async ({ sync, names, writes }) => {
		const file = `Lidnummer;Naam;E-mail;Telefoon;Status;Lid sinds;Lid tot
1;Receptie;reception@example.com;020-1234567;Actief;1968-09-01;0000-00-00
2;Café;cafe@example.com;020-1234567;Actief;2019-08-16;31-12-9999
3;Terras;cafe@example.com;;Actief;2021-01-01;
4;Garderobe;cloakroom@example.com;204;Actief;2021-01-01;
5;Nachtdienst;night@example.com;;Opgezegd;2020-01-01;
`;
		const parameters = {
			userKind,
			columns: { firstDay: 'Lid sinds', lastDay: 'Lid tot' },
			options: { defaultCountryCode: '31', updateDetails, shareUserByEmail: true },
		};
		const options = { ...parameters.options, shareUserByEmail: false };
		expect(outcomesOf(await sync(file, { ...parameters, options, dryRun: true }, GO_ON))).toEqual([
			'added',
			'Contradiction',
			'Contradiction',
			'added',
			'inactive',
		]);
		expect((await sync(file, parameters, BY_STATUS)).json).toMatchObject([
			{ outcome: 'added', phone: '+31201234567', note: null },
			{ outcome: 'added', phone: null, note: expect.stringContaining('is for row 2') },
			{ outcome: 'unchanged', name: 'Terras', note: 'This row and row 3 are one member.' },
			{ outcome: 'added', phone: null, note: expect.stringContaining("'Telefoon' is not a phone") },
			{ outcome: 'inactive' },
		]);
		expect(names()).toEqual(['cafe', 'cloakroom', 'reception']);
		const written = writes().length;
		await sync(file, parameters, BY_STATUS);
		expect(writes()).toHaveLength(written);
	}),
);
