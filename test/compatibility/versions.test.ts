import { NODE_VERSIONS } from '../../nodes/Bold/version';
import { STAY, withBookings } from '../engine/support/booking';
import { BY_STATUS, withGroup } from '../engine/support/group';

import { planRows, withPlans } from '../engine/support/plans';
import { id, named } from '../engine/support/run';
import { withBold } from '../engine/support/sandbox';
import { liveShares } from '../sandbox/doors';

const PHONE = '+31612345678';
const under = (title, ...cells) =>
	cells.map((cell, index) => ({ Email: `${'abc'[index]}@example.com`, [title]: cell }));

describe.each(NODE_VERSIONS)('a node that was saved with version %s', (typeVersion) => {
	const settings = { typeVersion };

	test('reads a status, and asks about one that it cannot find', () =>
		withGroup(['b'], async ({ sync, names }) => {
			const saved = { ...BY_STATUS, typeVersion };
			const { error } = await sync(under('Enrollment', 'Active', 'Terminated'), {}, saved);
			expect([error.message, names()]).toEqual([expect.stringContaining('has no status'), ['b']]);
			await sync(under('Status', 'Active', 'Terminated'), {}, saved);
			expect(names()).toEqual(['a']);
		}));

	test("gives out neither the owner's user nor a code without a user", () =>
		withBold(async ({ store, bold }) => {
			store.addUser({ phoneNumber: PHONE, superUser: true });
			const results = [
				await bold('user.createManaged', { email: 'new@example.com', phone: PHONE }, { settings }),
				await bold('authorization.create', {}, { settings }),
			];
			expect(results.map(({ error }) => error?.message)).toEqual([
				expect.stringContaining('does not have this email'),
				expect.stringContaining("'User' is empty"),
			]);
		}));

	test('gives no key to a booking whose mapped Status is gone', () =>
		withBookings(async ({ book, keys }) => {
			const { error } = await book({ additionalFields: { status: '={{ $json.gone }}' } }, settings);
			expect([error, keys()]).toEqual([expect.stringContaining("'Status' is"), []]);
		}));

	test.each(['Paused, *', '*; Paused', 'Paused*'])('refuses the line %j', (line) =>
		withGroup([], async ({ sandbox, sync, names }) => {
			const list = under('Status', 'Trial', 'Active', '5* Gold');
			const run = (statusesWithoutAccess) =>
				sync(
					list,
					{ options: { statusesWithAccess: 'Trial\n"5* Gold"', statusesWithoutAccess } },
					settings,
				);
			expect([(await run(line)).error.message, sandbox.log]).toEqual([
				expect.stringContaining('has a * beside other text'),
				[],
			]);
			await run('Paused\n*');
			expect(names()).toEqual(['a', 'c']);
		}),
	);
});

describe('a saved setting that would open more is refused, and its step mends the node', () => {
	test('Statuses With Access alone', () =>
		withGroup([], async ({ sandbox, sync, names }) => {
			const run = (typeVersion, more?) =>
				sync(
					under('Status', 'Trial', 'Active'),
					{ options: { statusesWithAccess: 'Trial', ...more } },
					{ typeVersion },
				);
			expect([(await run(1.2)).error.description, sandbox.log]).toEqual([
				"Add the option 'Statuses Without Access', with * as its value.",
				[],
			]);
			await run(1.2, { statusesWithoutAccess: '*' });
			expect(names()).toEqual(['a']);
			await run(1.3);
			expect(names()).toEqual(['a', 'b']);
		}));

	test.each([
		['Day pass, Flex', 'Day pass\nFlex', 1.3, ['Day pass', 'News']],
		['Austin, TX', 'Austin, TX', 1.4, ['Austin, TX', 'Dallas, TX']],
	])('the values %j', (saved, mended, version, [inside, outside]) =>
		withPlans({}, async ({ sandbox, sync, plansOf }) => {
			const run = (values, typeVersion) =>
				sync(
					planRows(['a', inside], ['b', outside]),
					{
						groups: { group: [{ userGroupId: named('Flex'), values }] },
						options: { valuesWithoutGroup: '*' },
					},
					{ typeVersion },
				);
			expect([(await run(saved, 1.3)).error.description, sandbox.log]).toEqual([
				expect.stringMatching(/on a line of its own.*replace this node/),
				[],
			]);
			await run(mended, version);
			expect(['a', 'b'].map(plansOf)).toEqual([['Flex'], []]);
		}),
	);

	test.each(['createManaged', 'create'])('Recognize People By, in %s', (operation) =>
		withBold(async ({ sandbox, store, bold }) => {
			const run = (parameters) =>
				bold(
					`user.${operation}`,
					{ email: 'a@example.com', ...parameters },
					{ settings: { typeVersion: 1.3 } },
				);
			const { error } = await run({ phone: PHONE, options: { recognizeBy: 'email' } });
			expect([error.description, sandbox.log]).toEqual([
				"Remove that option, and clear the field 'Phone'.",
				[],
			]);
			const userId = store.addUser({ emailAddress: 'a@example.com', phoneNumber: '+31687654321' });
			for (const options of [{}, { recognizeBy: 'both' }])
				expect((await run({ options })).json).toMatchObject([{ userId }]);
		}),
	);

	test.each(['share.create', 'booking.upsert'])('a midnight as the End of %s', (name) =>
		withBold(async ({ sandbox, store, bold }) => {
			const parameters = { ...STAY, userId: id(store.addUser({})), reference: 'B-1' };
			const run = (end) => bold(name, { ...parameters, end }, { settings: { typeVersion: 1.2 } });
			expect([(await run('2037-07-08T00:00:00')).error.description, sandbox.log]).toEqual([
				"Give 'End' the day before, and the time 23:59:00.",
				[],
			]);
			await run('2037-07-07T23:59:00');
			expect(liveShares(store)).toMatchObject([{ endDate: '2037-07-07', endTime: '23:59:00' }]);
		}),
	);
});
