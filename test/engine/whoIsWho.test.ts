import { outcomesOf, rowsOf, withGroup } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE } from './support/run';

const row = (ID, name, Name?) => ({ 'Member ID': ID, Email: `${name}@example.com`, Name });
const EMPLOYEE = {
	externalId: '9',
	emailAddress: 'staff@example.com',
	firstName: 'Night',
	lastName: 'van Desk',
};

test('a Sync stores the ID by default, and follows a changed email', () =>
	withGroup([], async ({ store, sync, names }) => {
		await sync([row(1, 'old')]);
		const { hints } = await sync([row(1, 'new')]);
		expect([store.users.size, names(), hints.join()]).toEqual([
			1,
			['new'],
			expect.not.stringContaining('Warning'),
		]);
	}));

test('with Update Details off, it says that the ID is not stored', () =>
	withGroup([], async ({ store, sync }) => {
		const { hints } = await sync([row(1, 'a')], { options: { updateDetails: false } });
		expect(hints.join()).toMatch(
			/external ID is not stored, and a changed email will make a second user/,
		);
		expect([...store.users.values()][0].externalId).toBeUndefined();
	}));

describe('an external ID does not outweigh everything', () => {
	test("member 9 does not take over employee 9's user", () =>
		withGroup([EMPLOYEE], async ({ store, sync, writes, names }) => {
			const options = { keepUnlisted: true };
			for (const Active of [true, false]) {
				const list = [
					{ ...row(9, 'member', 'Back van Office'), Active },
					{ ...row(9 + 1, 'x'), Active: false },
				];
				const result = await sync(list, { whoGetsAccess: 'byStatus', options }, CONTINUE);
				expect([outcomesOf(result)[0], writes()]).toEqual(['Contradiction', []]);
			}
			await sync([row('M-9', 'member', 'Back van Office')], { options });
			expect([names(), store.users.size]).toEqual([['member', 'staff'], 2]);
		}));

	test.each([
		['a new surname with a new email', row(9, 'new', 'Night Porter')],
		['a wholly new name with the same email', row(9, 'staff', 'Back Office')],
		['a new email without a name', row(9, 'new')],
	])('%s goes through', (_name, one) =>
		withGroup([EMPLOYEE], async ({ sync, userIds }) => {
			expect((await sync([one])).json).toMatchObject([
				{ outcome: 'updated', userId: userIds[0], note: null },
			]);
		}),
	);

	test('a replaced ID gets a note', () =>
		withGroup([EMPLOYEE], async ({ sync }) => {
			expect((await sync([row(12, 'staff', 'Night van Desk')])).json[0].note).toMatch(
				/replaces the external ID "9". Two lists must not/,
			);
		}));

	test("a relative who keeps a family's user in does not become that user", () =>
		withGroup([EMPLOYEE], async ({ store, sync, userIds, names }) => {
			const list = [
				{ ...row(9, 'staff', 'Night van Desk'), Active: false },
				{ ...row(10, 'staff', 'Day van Desk'), Active: true },
			];
			await sync(list, { whoGetsAccess: 'byStatus', options: { shareUserByEmail: true } });
			expect([names(), store.users.get(userIds[0])]).toMatchObject([['staff'], EMPLOYEE]);
		}));
});

describe("a member who was made in Bold's app", () => {
	const members = [{ firstName: 'Night', lastName: 'Desk' }, 'stays'];

	test('keeps their key when a new row has their full name, and the advice links the two', () =>
		withGroup(members, async ({ group, sync, userIds }) => {
			const list = [row(1, 'desk', 'Desk, Night'), row(2, 'stays')];
			const refused = await sync(list, {}, CONTINUE);
			expect(outcomesOf(refused)).toEqual(['Contradiction', 'updated']);
			expect(refused.json[0].error).toContain("'Accept Matches'");
			expect([
				outcomesOf(await sync(list, { options: { acceptMatches: true } })),
				[...group.members],
			]).toEqual([['updated', 'unchanged'], userIds]);
		}));

	test('is removed when only a part of the name is the same', () =>
		withGroup(members, async ({ sync }) => {
			expect(outcomesOf(await sync([row(1, 'desk', 'Day Desk'), ...rowsOf('stays')]))).toEqual([
				'added',
				'unchanged',
				'removed',
			]);
		}));
});

test.each([
	[
		'could be theirs',
		'a@example',
		['RemovalHeldBack', 'InvalidInput'],
		['Flex', 'Workshop', 'London'],
	],
	["is someone else's", 'b@example.com', ['moved', 'InvalidInput'], ['Flex', 'London']],
])("a refused row that %s, and a mover's second group", (_name, Email, outcomes, plans) =>
	withPlans({ a: ['Flex', 'Workshop'] }, async ({ sync, plansOf }) => {
		const list = [
			...planRows(['a', 'Flex, London']),
			{ Email, Plan: 'Workshop', Status: Email.startsWith('a') ? 'Active' : 'Odd' },
		];
		expect(outcomesOf(await sync(list, { dryRun: true }, CONTINUE))).toEqual(outcomes);
		expect([outcomesOf(await sync(list, {}, CONTINUE)), plansOf('a')]).toEqual([outcomes, plans]);
	}),
);

describe('where Bold shows no contacts of a managed user', () => {
	const HIDDEN = { managedContacts: 'left out until written' };

	test('a list of emails alone needs no write on its second night', () =>
		withGroup(
			[],
			async ({ sync, writes }) => {
				expect(outcomesOf(await sync(rowsOf(...'abc')))).toEqual(Array(3).fill('added'));
				const written = writes().length;
				expect([outcomesOf(await sync(rowsOf(...'abc'))), writes().length]).toEqual([
					Array(3).fill('unchanged'),
					written,
				]);
			},
			HIDDEN,
		));

	test('a list whose details were not stored is not called the wrong list, and the advice removes only the leaver', () =>
		withGroup(
			[],
			async ({ store, sync, names }) => {
				await sync(rowsOf(...'abc'), { options: { updateDetails: false } });
				const { error } = await sync(rowsOf(...'ab'));
				expect(error.message).toContain('shows no email, phone or external ID for 3 members');
				await sync(rowsOf(...'ab'), {
					options: { maxRemovals: Number(/'Max Removals' to (\d+)/.exec(error.description)[1]) },
				});
				expect([names(), store.users.size]).toEqual([['a', 'b'], 3]);
			},
			HIDDEN,
		));
});
