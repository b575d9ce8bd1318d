import fc from 'fast-check';
import { draws } from '../support/draws';
import { outcomesOf, rowsOf, BY_STATUS, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const EVERYONE = { whoGetsAccess: 'everyone' };
const listOf = (...rows) =>
	rows.map((cells, index) => ({ Email: `${'abcd'[index]}@example.com`, ...cells }));
const under = (title, ...cells) => listOf(...cells.map((cell) => ({ [title]: cell })));

describe('By Status', () => {
	const personio = (value) => ({ attributes: { status: { label: 'Status', value } } });

	test.each([
		['enrollment_status', under('enrollment_status', 'Active', 'Inactive')],
		['Subscription Status', under('Subscription Status', 'active', 'canceled')],
		['state', under('state', 'active', 'blocked')],
		['Access', under('Access', 'yes', 'no')],
		['Statut de la commande', under('Statut de la commande', 'Validé', 'Annulé'), 'Validé'],
		['attributes.status.value', listOf(personio('active'), personio('inactive'))],

		['Churned', under('Churned', 'no', 'yes'), 'no'],
	])(
		'asks about "%s", and its advice leads to the right members',
		(title, rows, statusesWithAccess = undefined) =>
			withGroup(['b'], async ({ sandbox, sync, names }) => {
				const list = rows.map((row) => ({ Team: 'Bar', Password: 'sesame', ...row }));
				for (const dryRun of [true, false]) {
					const { error } = await sync(list, { dryRun }, BY_STATUS);
					expect(error.message).toContain(`It could be in: "${title}" ("`);
					expect(error.message).not.toContain('sesame');
					expect(error.description).toMatch(
						/'Status'.*'Statuses With Access'.*'Everyone on the List'/,
					);
				}
				const columns = { status: title };
				if (statusesWithAccess)
					expect((await sync(list, { columns }, BY_STATUS)).error.description).toContain(
						'Statuses With',
					);
				expect(sandbox.log).toEqual([]);
				await sync(
					list,
					{
						columns,
						options: { statusesWithAccess, statusesWithoutAccess: statusesWithAccess && '*' },
					},
					BY_STATUS,
				);
				expect(names()).toEqual(['a']);
			}),
	);

	test('asks about a filled deleted_at, which then serves as the Last Day', () =>
		withGroup(['b'], async ({ sync, names }) => {
			const list = under('deleted_at', null, '2024-03-01T10:00:00Z');
			const { error } = await sync(list, {}, BY_STATUS);
			expect(`${error.message} ${error.description}`).toMatch(/"deleted_at" \("2024.*'Last Day'/);
			await sync(list, { ...EVERYONE, columns: { lastDay: 'deleted_at' } }, BY_STATUS);
			expect(names()).toEqual(['a']);
		}));

	test.each([[[{}]], ['Email,Status\n']])('needs no status for the empty list %j', (list) =>
		withGroup(['b'], async ({ sync, names }) => {
			expect((await sync(list, {}, BY_STATUS)).error.message).toContain('no usable row');
			await sync(
				list,
				{ options: { allowEmptyList: true, statusesWithAccess: 'Active' } },
				BY_STATUS,
			);
			expect(names()).toEqual([]);
		}),
	);

	test('gives the right members or changes nothing, whatever the title and the words', async () => {
		const anyWord = (...known) =>
			fc.oneof(fc.constantFrom(...known), fc.stringMatching(/^[a-z]{4,9}$/));
		const anyList = fc.record({
			title: anyWord('Status', 'Active', 'state', 'Lidstatus', 'member_status', 'Access', 'Etat'),
			yes: anyWord('Active', 'Actief', 'Approved', 'yes', 'paid'),
			no: anyWord('Inactive', 'Gekündigt', 'Denied', 'no', ''),
			areIn: fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }),
			isNamed: fc.boolean(),
		});
		const seen = new Set();
		await fc.assert(
			fc.asyncProperty(anyList, ({ title, yes, no, areIn, isNamed }) =>
				withGroup(['a', 'b'], async ({ sync, names, writes }) => {
					fc.pre(yes !== no);
					const list = under(title, ...areIn.map((isIn) => (isIn ? yes : no)));
					const { error } = await sync(
						list,
						isNamed ? { columns: { status: title } } : {},
						BY_STATUS,
					);
					seen.add(Boolean(error));
					if (error) expect(writes()).toEqual([]);
					else expect(names()).toEqual([...'abcd'].filter((_, index) => areIn[index]));
				}),
			),
			{ seed: 2027, numRuns: draws(150) },
		);
		expect(seen.size).toBe(2);
	});
});

describe('Everyone on the List', () => {
	test.each([EVERYONE, { columns: { status: '-' } }])(
		'with %j uses no status, and says so',
		(parameters) =>
			withGroup([], async ({ sync, names }) => {
				const { hints } = await sync(under('Status', 'Active', 'Lapsed'), parameters, BY_STATUS);
				expect(names()).toEqual(['a', 'b']);
				expect(hints[1]).toMatch(
					/No status was used, so everyone on the list gets access.*could decide: "Status"/,
				);
			}),
	);

	test.each([{ columns: { status: 'Status' } }, { options: { statusesWithAccess: 'Active' } }])(
		'refuses %j',
		(parameters) =>
			withGroup([], async ({ sandbox, sync }) => {
				const { error } = await sync(
					under('Status', 'Active'),
					{ ...EVERYONE, ...parameters },
					BY_STATUS,
				);
				expect([error.message, sandbox.log]).toEqual([expect.stringContaining('is set, and'), []]);
			}),
	);
});

describe('cells as no-code tools give them', () => {
	const settings = BY_STATUS;

	test.each([
		[under('Active', true, undefined)],
		['Email,Active\na@example.com,checked\nb@example.com,\n'],
	])('in a checkbox, blank is unticked (case %#)', (list) =>
		withGroup(['b'], async ({ sync, names }) => {
			await sync(list, { columns: { status: 'Active' } }, settings);
			expect(names()).toEqual(['a']);
		}),
	);

	test("a blank beside typed words is refused, and its member's item names the row and its fault", () =>
		withGroup(['b'], async ({ sync, names }) => {
			const parameters = { columns: { status: 'Active' } };
			const result = await sync(under('Active', 'yes', ''), parameters, {
				...settings,
				...CONTINUE,
			});
			expect([outcomesOf(result), names()]).toEqual([
				['added', 'InvalidInput', 'RemovalHeldBack'],
				['a', 'b'],
			]);
			expect(result.json[2].error).toMatch(
				/their row \(item 1\) was refused. 'Active' does not say/,
			);
		}));

	const choices = (...values) => values.map((value, id) => ({ id, value, color: 'blue' }));

	test.each([
		[['Bar, Kitchen', 'Barista', 'Kitchen;bar']],
		[[choices('Bar', 'Kitchen'), choices('Barista'), choices('Bar')]],
	])('a cell with several values counts by each (case %#)', (cells) =>
		withGroup(['a', 'b'], async ({ sync, names }) => {
			const parameters = {
				columns: { status: 'Teams' },
				options: { statusesWithAccess: 'Bar', statusesWithoutAccess: '*' },
			};
			await sync(under('Teams', ...cells), parameters, settings);
			expect(names()).toEqual(['a', 'c']);
		}),
	);

	test('two name columns raise no question, and a display name comes last', () =>
		withGroup([], async ({ sync }) => {
			const users = [
				{ profile: { email: 'a@example.com', display_name: 'desk' }, name: 'Front Desk' },
			];
			const { json } = await sync(users, { columns: { status: '-' } }, settings);
			expect(json).toMatchObject([{ name: 'Front Desk' }]);
		}));
});

test('a list of addresses alone is asked about ', () =>
	withGroup([], async ({ sync }) => {
		expect((await sync(rowsOf('a'), {}, BY_STATUS)).error.message).toContain('no other column');
	}));
