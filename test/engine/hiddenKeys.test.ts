import {
	acceptInvitation,
	addGroup,
	addShare,
	doorsOf,
	liveShares,
	sharesBehind,
} from '../sandbox/doors';
import { READINGS } from '../sandbox/readings';
import { day, withBookings } from './support/booking';
import { contact, id } from './support/run';

describe.each(READINGS.userList)('a leaver who was invited by link (users: %s)', (userList) => {
	test.each([
		['email', () => contact('Leaver@example.com')],
		['phone', () => contact('+31 6 12345678')],
		['the ID of either user', (users) => id(users[1])],
	])('loses the doors of every user of their account, by %s', (_name, whoOf) =>
		withBookings(
			async ({ store, bold }) => {
				const [own, inGroup, colleague] = [1, 2, 3].map(() =>
					store.addUser({ firstName: 'By link' }),
				);
				const account = { id: 8, emailAddress: 'leaver@example.com', phoneNumber: '+31612345678' };
				for (const userId of [own, inGroup]) acceptInvitation(store, userId, account);
				acceptInvitation(store, colleague);
				addShare(store, { user: { id: own } });
				addShare(store, { userGroup: { id: addGroup(store, 'Staff', [inGroup, colleague]) } });

				const [result] = (await bold('user.revokeAccess', { userId: whoOf([own, inGroup]) })).json;

				expect([result.outcome, result.userIds.sort()]).toEqual(['revoked', [own, inGroup]]);
				expect([own, inGroup, colleague].map((userId) => doorsOf(store, userId).length)).toEqual([
					0, 0, 1,
				]);
			},
			{ userList },
		),
	);
});

test('two accounts with one phone are two people, and neither is revoked', () =>
	withBookings(async ({ store, bold, writes }) => {
		for (const userId of [store.addUser({}), store.addUser({})]) {
			acceptInvitation(store, userId, { phoneNumber: '+31612345678' });
			addShare(store, { user: { id: userId } });
		}
		const { error } = await bold('user.revokeAccess', { userId: contact('+31612345678') });
		expect([error.message, writes()]).toEqual([expect.stringContaining('fits 2 users'), []]);
	}));

describe.each(READINGS.shareFilter)('a guest whom the host renamed (filter: %s)', (shareFilter) => {
	test.each(READINGS.shareExternalId)(
		'is still found with the external ID %s, and no resident is looked up',
		(shareExternalId) =>
			withBookings(
				async ({ sandbox, store, bold, book, cancel }) => {
					const residents = [{ emailAddress: 'desk@example.com' }, {}, {}, {}].map((user) =>
						store.addUser(user),
					);
					residents.forEach((userId, n) =>
						addShare(
							store,
							{ user: { id: userId } },
							n === 0 ? { endDate: day(9), endTime: '10:00:00' } : {},
						),
					);
					const { userId, url } = await book();
					Object.assign(store.users.get(userId), { firstName: 'Room', lastName: 'Four' });

					expect((await book()).url).toBe(url);
					expect((await bold('booking.getAll')).json).toMatchObject([{ reference: 'B-1' }]);
					expect([(await cancel()).outcome, sharesBehind(store, url)]).toEqual(['cancelled', []]);
					expect(
						sandbox.log.filter(({ path }) => residents.includes(Number(path.split('/users/')[1]))),
					).toEqual([]);
				},
				{ shareFilter, shareExternalId },
			),
	);
});

test.each(READINGS.put)(
	'a stay that moves past the removal of its user keeps a key (PUT %s)',
	(put) =>
		withBookings(
			async ({ store, bold, book }) => {
				const first = await book({ start: day(1), end: day(3) });
				const moved = await book({ start: day(400), end: day(403) });
				const [user] = (await bold('user.get', { userId: id(moved.userId), simplify: false })).json;
				expect([moved.outcome, user.autoRemoveDate, moved.url === first.url]).toEqual([
					'updated',
					undefined,
					false,
				]);
				expect([moved.userId === first.userId, liveShares(store).length]).toEqual([
					put === 'clears',
					1,
				]);
				expect(sharesBehind(store, moved.url)).toMatchObject([{ endDate: day(403) }]);
			},
			{ put, autoRemove: "from the user's creation" },
		),
);

describe.each(READINGS.webKeyRefusal)('a web key that Bold refuses with %s', (webKeyRefusal) => {
	const readings = { webKeyRefusal, shareWebKey: 'left out' };

	test("fails the item, leaves no key, and names the subscription's flag", () =>
		withBookings(async ({ store, book }) => {
			store.permissions.webKeys = false;
			expect((await book({ key: 'webKey' })).error).toContain('subscription has webKeys off');
			expect([store.shares.size, store.users.size]).toEqual([0, 0]);
		}, readings));

	test('in place of an old one leaves the guest that one', () =>
		withBookings(async ({ store, book }) => {
			const { url } = await book({ key: 'webKey' });
			store.permissions.webKeys = false;
			expect((await book({ key: 'webKey', options: { replaceLink: true } })).error).toContain(
				'refused the web key',
			);
			expect([sharesBehind(store, url).length, store.shares.size]).toEqual([1, 1]);
		}, readings));
});

test('a web key whose reply was lost is replaced by one that is given out', () =>
	withBookings(
		async ({ sandbox, store, book }) => {
			sandbox.fault = ({ path }) =>
				path.endsWith('web-key') ? { play: 'reset', afterWork: true } : undefined;
			expect((await book({ key: 'webKey' })).error).toContain('connection to Bold broke');
			sandbox.fault = undefined;
			const { url } = await book({ key: 'webKey' });
			expect([sharesBehind(store, url).length, store.shares.size]).toEqual([1, 1]);
		},
		{ shareWebKey: 'left out' },
	));
