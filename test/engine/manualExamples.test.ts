// The worked examples of the manual.
import { BY_STATUS, outcomesOf, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const PHONE = '+31612345678';
const IDA = {
	firstName: 'Ida',
	lastName: 'Berg',
	externalId: 'M-1',
	emailAddress: 'ida@example.com',
	phoneNumber: PHONE,
};

test.each([
	['M-1', 'Ida Lund', 'lund', '', 'updated', ['lund']],
	['M-1', 'Ole Dahl', 'ole', '', 'Contradiction', ['ida']],
	['M-2', 'Ole Berg', 'ida', '', 'Contradiction', ['ida']],
	['M-2', 'Ole Berg', 'ole', PHONE, 'added', ['ida', 'ole']],
])('who is who: the row %s, %s, %s, %s is %s', (id, Name, email, Phone, outcome, members) =>
	withGroup([IDA], async ({ sync, names, store, userIds }) => {
		const row = { 'Member ID': id, Name, Email: `${email}@example.com`, Phone };
		const settings = { columns: { externalId: 'Member ID' }, options: { keepUnlisted: true } };
		const [first] = outcomesOf(await sync([row], settings, CONTINUE));
		expect([first, names()]).toEqual([outcome, members]);
		expect(store.users.get(userIds[0]).phoneNumber).toBe(PHONE);
	}),
);

test('which columns count: the question, and each of its answers', () =>
	withGroup([], async ({ sync, names }) => {
		const list = [
			['a', 'Paid', ''],
			['b', 'Overdue', ''],
			['c', 'Paid', '2020-01-31'],
		].map(([name, Payment, end]) => ({
			Email: `${name}@example.com`,
			Status: 'Active',
			Payment,
			'End Date': end,
			Newsletter: 'no',
		}));
		const membersWith = async (columns, options = {}) => {
			await sync(list, { columns: { status: 'Status', ...columns }, options });
			return names().join('');
		};
		const lines = {
			statusesWithoutAccess: 'Payment: Overdue',
			statusesWithAccess: 'Payment: Paid',
		};

		expect((await sync(list, {}, BY_STATUS)).error.message).toContain('"Payment", "End Date"');
		expect(await membersWith({})).toBe('abc');
		expect(await membersWith({}, lines)).toBe('ac');
		expect(await membersWith({ lastDay: 'End Date' })).toBe('ab');
	}));
