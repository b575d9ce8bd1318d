import { outcomesOf, rowsOf, BY_STATUS, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const PHONE = '+31612345678';
const GO_ON = { ...CONTINUE, ...BY_STATUS };
const row = (name, more = {}) => ({ Email: `${name}@example.com`, ...more });
const user = (name, more = {}) => ({ emailAddress: `${name}@example.com`, ...more });
const LEFT_OUT = expect.stringContaining('The phone was left out');

describe("a leaver's phone on a newcomer's row", () => {
	const leaver = user('leaver', { phoneNumber: PHONE, firstName: 'Night', lastName: 'Desk' });
	const newcomer = row('new', { Phone: PHONE, Active: true });

	test.each([
		['is out', row('leaver', { Active: false }), ['new']],
		['stays', row('leaver', { Active: true }), ['leaver', 'new']],
	])('passes to the newcomer when the holder has a row without it and %s', (_name, own, members) =>
		withGroup([leaver], async ({ sync, names }) => {
			const { json } = await sync([newcomer, own], {}, BY_STATUS);
			expect(json[0]).toMatchObject({ outcome: 'added', phone: PHONE });
			expect(names()).toEqual(members);
		}),
	);

	test.each([
		[leaver, 'works'],
		[{ phoneNumber: PHONE, externalId: 'L-1', emailAddress: 'leaver@example.com' }, '404'],
	])(
		'is left out when the holder is no member, which then updates nothing (case %#)',
		(holder, userList) =>
			withGroup(
				[],
				async ({ store, sync, names, writes }) => {
					store.addUser(holder);
					const parameters = { options: { updateDetails: true } };
					expect((await sync([newcomer], parameters)).json).toMatchObject([
						{ outcome: 'added', created: true, note: LEFT_OUT },
					]);
					const written = writes().length;
					expect((await sync([newcomer], parameters)).json).toMatchObject([
						{ outcome: 'unchanged', note: LEFT_OUT },
					]);
					expect(names()).toEqual(['new']);
					// Without a list of users, only Bold's refusal shows that the number is taken.
					expect(
						writes()
							.slice(written)
							.map(({ status }) => status),
					).toEqual(userList === '404' ? [409] : []);
				},
				{ userList },
			),
	);

	test("gives the newcomer none of the holder's user when the holder has no row", () =>
		withGroup([leaver, 'stays'], async ({ sync, names }) => {
			const { json } = await sync([{ ...newcomer, Name: 'Day Porter' }, row('stays')]);
			expect([json[0], names()]).toMatchObject([
				{ created: true, note: LEFT_OUT },
				['new', 'stays'],
			]);
		}));

	test('lets no former member back in when the row has nothing else', () =>
		withGroup([], async ({ store, sync, names }) => {
			store.addUser(leaver);
			const list = [{ Phone: PHONE, Active: true }, row('leaver', { Active: false })];
			expect(outcomesOf(await sync(list, {}, GO_ON))).toEqual(['Contradiction', 'inactive']);
			expect(names()).toEqual([]);
		}));
});

test('two people with one home phone are both members, and each can leave', () =>
	withGroup([], async ({ sync, names }) => {
		const home = (first, second) => [
			row('a', { Phone: PHONE, Active: first }),
			row('b', { Phone: PHONE, Active: second }),
		];
		expect((await sync(home(true, true), {}, BY_STATUS)).json).toMatchObject([
			{ outcome: 'added', phone: PHONE, note: null },
			{ outcome: 'added', phone: null, note: LEFT_OUT },
		]);
		await sync(home(false, true), {}, BY_STATUS);
		expect(names()).toEqual(['b']);
		await sync(home(true, false), {}, BY_STATUS);
		expect(names()).toEqual(['a']);
	}));

test("a housemate's row that has lost its email costs them no door", () =>
	withGroup([user('a', { phoneNumber: PHONE }), 'b'], async ({ sync, names }) => {
		for (const named of [() => ({}), (Name) => ({ Name })]) {
			const list = [
				row('a', { Phone: PHONE, ...named('Bar') }),
				{ Phone: PHONE, ...named('Café') },
			];
			expect(outcomesOf(await sync(list, {}, CONTINUE)).at(-1)).toBe('RemovalHeldBack');
		}
		expect(names()).toEqual(['a', 'b']);
	}));

test('with Share User by Email, a family is one member while any of its rows is active', () =>
	withGroup([], async ({ sync, names }) => {
		const family = async (...active) =>
			await sync(
				active.map((Active, n) =>
					row('home', { Name: ['Bar', 'Café'][n], 'Member ID': n + 1, Active }),
				),
				{ userKind: 'invited', options: { shareUserByEmail: true } },
				BY_STATUS,
			);
		expect(outcomesOf(await family(true, true))).toEqual(['added', 'unchanged']);
		expect((await family(false, true)).json).toMatchObject([
			{ outcome: 'inactive', note: '"Active" is false. The member stays in, through item 1.' },
			{ outcome: 'unchanged' },
		]);
		expect(outcomesOf(await family(false, false))).toEqual(['inactive', 'inactive', 'removed']);
		await family(false, true);
		expect(names()).toEqual(['home']);
	}));

test.each(['204', `${PHONE} / +31687654321`])(
	'a good email beside the phone %j is added',
	(Phone) =>
		withGroup([], async ({ sync }) => {
			expect((await sync([row('a', { Phone })])).json).toMatchObject([
				{ outcome: 'added', email: 'a@example.com', phone: null, note: LEFT_OUT },
			]);
		}),
);

describe('a rehire', () => {
	const before = user('a', { firstName: 'Night', lastName: 'Desk', externalId: '1' });

	test('with the same email and name is readmitted under a new number, and nobody else is', () =>
		withGroup([], async ({ store, sync }) => {
			const userId = store.addUser(before);
			const hire = (Name) => sync([row('a', { Name, 'Employee #': 9 })], {}, CONTINUE);
			expect(outcomesOf(await hire('Back Office'))).toEqual(['Contradiction']);
			expect((await hire('Night Desk')).json).toMatchObject([{ outcome: 'added', userId }]);
			expect(outcomesOf(await hire('Night Desk'))).toEqual(['unchanged']);
		}));

	test('whose old last day is still there is refused, with advice for that', () =>
		withGroup([], async ({ sync }) => {
			const { error } = await sync([row('a', { From: '2024-01-01', To: '2022-01-01' })], {
				columns: { firstDay: 'From', lastDay: 'To' },
			});
			expect(error.description).toContain('has come back, clear their old last day');
		}));
});

test.each(['2,', '2,#N/A', '2,#REF!', '#2,'])('the row %j removes nobody', (last) =>
	withGroup(['ann', 'bob'], async ({ sync, names }) => {
		const result = await sync(`Employee number,Email\n1,ann@example.com\n${last}\n`, {}, CONTINUE);
		expect(outcomesOf(result)).toEqual(['updated', 'InvalidInput', 'RemovalHeldBack']);
		expect(names()).toEqual(['ann', 'bob']);
	}),
);

test('a name alone holds back who is unlisted, and not who has ended or is out', () =>
	withGroup(['ended', 'out', 'unlisted', 'stays'], async ({ sync, names }) => {
		const list = [
			{ Name: 'Scanner', Active: true },
			row('ended', { Active: true, Until: '2020-01-01' }),
			row('out', { Active: false }),
			row('stays', { Active: true }),
		];
		const columns = { lastDay: 'Until' };
		await sync(list, { columns }, GO_ON);
		expect(names()).toEqual(['stays', 'unlisted']);
		await sync(list, { columns, options: { skipRowsWithoutContact: true } }, BY_STATUS);
		expect(names()).toEqual(['stays']);
	}));

test("a skipped row with a member's name keeps that member", () =>
	withGroup([user('a', { firstName: 'Night', lastName: 'Desk' }), 'b'], async ({ sync }) => {
		const options = { skipRowsWithoutContact: true };
		expect(
			outcomesOf(await sync([{ Name: 'Night Desk' }, row('b')], { options }, CONTINUE)),
		).toEqual(['skipped', 'unchanged', 'RemovalHeldBack']);
	}));

describe('guards', () => {
	test('a list of strangers is the wrong file, unless Max Removals is set', () =>
		withGroup(['a', 'b', 'c'], async ({ sync, writes, names }) => {
			const strangers = [...rowsOf('x', 'y'), { Name: 'Scanner' }];
			expect(outcomesOf(await sync(strangers, {}, CONTINUE))).toEqual(['WrongList']);
			expect(writes()).toEqual([]);
			await sync(rowsOf('x', 'y'), { options: { maxRemovals: 3 } });
			expect(names()).toEqual(['x', 'y']);
		}));

	test('over Max Removals, the error names who would go and a preview shows the plan', () =>
		withGroup(['a', 'b', 'c'], async ({ sync }) => {
			const options = { maxRemovals: 1 };
			expect((await sync(rowsOf('a'), { options })).error.message).toContain(
				'These would go: b@example.com, c@example.com',
			);
			const preview = await sync(rowsOf('a'), { options, dryRun: true });
			expect(outcomesOf(preview)).toEqual(['unchanged', 'removed', 'removed']);
			expect(preview.hints[1]).toMatch(/^Warning: .*would remove 2 of 3/);
		}));

	test('Keep Unlisted removes only those whose own row says so', () =>
		withGroup(['out', 'portal', 'other'], async ({ sync, names }) => {
			const options = { keepUnlisted: true };
			expect(outcomesOf(await sync(rowsOf('new'), { options }))).toEqual([
				'added',
				'kept',
				'kept',
				'kept',
			]);
			await sync([row('out', { Active: false })], { options }, BY_STATUS);
			expect(names()).toEqual(['new', 'other', 'portal']);
		}));
});
