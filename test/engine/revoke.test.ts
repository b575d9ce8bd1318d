import fc from 'fast-check';
import { addShare, doorsOf, liveShares } from '../sandbox/doors';
import { READINGS } from '../sandbox/readings';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { contact, CONTINUE, id } from './support/run';
import { anyFaults, anyReadings, playing, refusing, withBold } from './support/sandbox';

const FUTURE = {
	startDate: '2040-01-01',
	startTime: '10:00:00',
	endDate: '2040-02-01',
	endTime: '10:00:00',
};
const PAST = { endDate: '2020-01-01', endTime: '10:00:00' };

/** A leaver and a colleague who share a group, and have shares of their own. */
function office(store, leaverFields = {}) {
	const leaver = store.addUser({
		emailAddress: 'Leaver@Example.com',
		phoneNumber: '+31612345678',
		...leaverFields,
	});
	const colleague = store.addUser({ emailAddress: 'not-leaver@example.com' });
	const group = store.add(store.userGroups, {
		name: 'Staff',
		members: new Set([leaver, colleague]),
	});
	addShare(store, { userGroup: { id: group } }, { source: { device: { id: DOORS.storage } } });
	const shares = [{}, FUTURE].map((terms) => addShare(store, { user: { id: leaver } }, terms));
	addShare(store, { user: { id: leaver } }, PAST);
	addShare(store, { user: { id: colleague } });
	return { leaver, colleague, group, shares };
}

describe('Share › Revoke', () => {
	test.each(READINGS.deleteShare)(
		'shuts the door when DELETE: %s, also twice at once and again',
		(deleteShare) =>
			withBold(
				async ({ store, bold }) => {
					const shareId = addShare(store, { user: { id: store.addUser({}) } }, FUTURE);
					const revoke = async () => (await bold('share.revoke', { shareId: id(shareId) })).json[0];
					const works = deleteShare === 'works';

					expect(await Promise.all([revoke(), revoke()])).toContainEqual({
						shareId,
						outcome: works ? 'deleted' : 'ended',
						note: null,
					});

					expect(liveShares(store)).toEqual([]);
					expect((await revoke()).outcome).toBe(works ? 'notFound' : 'ended');
					for (const { startDate, endDate } of store.shares.values()) {
						for (const day of [startDate, endDate])
							expect(Date.now() - Date.parse(day)).toBeGreaterThan(2 * 86_400_000);
					}
				},
				{ deleteShare },
			),
	);

	test.each([
		[
			'says yes to both writes and does neither',
			refusing(/^(DELETE|PUT)/, 200),
			/may still open its door/,
		],
		[
			'is answered for by a proxy',
			() => ({ play: { status: 404, body: 'Not found here' } }),
			/404 without/,
		],
	])('fails when Bold %s', (_name, fault, message) =>
		withBold(async ({ sandbox, store, bold }) => {
			const shareId = addShare(store, { user: { id: store.addUser({}) } });
			sandbox.fault = fault;
			expect((await bold('share.revoke', { shareId: id(shareId) })).error.message).toMatch(message);
		}),
	);
});

describe('User › Revoke Access', () => {
	test('says what it took, finds nothing the second time, and deletes the user last', () =>
		withBold(async ({ store, bold, writes }) => {
			const { leaver, group, shares } = office(store);
			const revoke = async (options = {}) =>
				(await bold('user.revokeAccess', { userId: id(leaver), options })).json[0];

			expect(await revoke()).toEqual({
				userId: leaver,
				userIds: [leaver],
				outcome: 'revoked',
				removedFromGroups: [{ userGroupId: group, name: 'Staff' }],
				revokedShares: shares.map((shareId) => ({
					shareId,
					sourceName: 'Front door',
					outcome: 'deleted',
				})),
				userDeleted: false,
				blocked: false,
			});
			expect(await revoke({ deleteUser: true })).toMatchObject({
				outcome: 'noAccess',
				userDeleted: true,
			});
			expect(writes().at(-1).path).toBe(`/v2/users/${leaver}`);
			expect((await revoke({ deleteUser: true })).outcome).toBe('notFound');
		}));

	test('carries on past a step that fails, names it, and keeps the user', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const { leaver, group } = office(store);
			sandbox.fault = refusing(/^DELETE \/v1\/user-groups/);
			const { error } = await bold('user.revokeAccess', {
				userId: id(leaver),
				options: { deleteUser: true },
			});
			expect(error.message).toContain(`through: group ${group} (Staff). Bold does not allow this`);
			expect([doorsOf(store, leaver), store.users.has(leaver)]).toEqual([[DOORS.storage], true]);
		}));

	test('finishes a person that it has begun when another item stops the run', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const { leaver } = office(store);
			const boss = store.addUser({ superUser: true });
			sandbox.latencyMs = 20;
			const items = [leaver, boss].map((user) => ({ user }));
			const { error } = await bold(
				'user.revokeAccess',
				{ userId: id('={{ $json.user }}') },
				{ items },
			);
			expect(error.message).toContain('as a super user [item 1]');
			expect(doorsOf(store, leaver)).toEqual([]);
		}));

	test('fails when Bold keeps a user that it was asked to delete', () =>
		withBold(
			async ({ store, bold }) => {
				const { leaver } = office(store);
				const { error } = await bold('user.revokeAccess', {
					userId: id(leaver),
					options: { deleteUser: true },
				});
				expect(error.message).toContain('has no access left, but was not deleted');
			},
			{ deleteUser: 'changes nothing' },
		));

	test('leaves no door open after a success, names what is left after a failure, and spares all others', async () => {
		const outcomes = new Set();
		const check = (readings, faults, others, superUser, byEmail) =>
			withBold(async ({ sandbox, store, bold }) => {
				const crowd = store.addUser({});
				for (let count = 0; count < others; count++) addShare(store, { user: { id: crowd } });
				const { leaver, colleague, group } = office(store, { superUser });
				const ofOthers = () =>
					structuredClone([
						doorsOf(store, colleague),
						liveShares(store).filter(({ receiver }) => receiver.user?.id !== leaver),
					]);
				const before = ofOthers();
				sandbox.fault = playing(faults);

				const userId = byEmail ? contact('leaver@example.com') : id(leaver);
				const [result] = (await bold('user.revokeAccess', { userId }, { settings: CONTINUE })).json;

				expect(ofOthers()).toEqual(before);
				outcomes.add(result.outcome ?? result.details.code);
				if (!result.error) return expect(doorsOf(store, leaver)).toEqual([]);
				// The lookup failed, and nothing was begun.
				if (!result.details.stillOpen)
					return expect(sandbox.log.every(({ method }) => method === 'GET')).toBe(true);
				for (const share of liveShares(store).filter(
					({ receiver }) => receiver.user?.id === leaver,
				)) {
					expect(result.error).toMatch(
						new RegExp(`share ${share.id}|share that Bold did not list`),
					);
				}
				if (store.userGroups.get(group).members.has(leaver))
					expect(result.error).toMatch(/group \d+ \(Staff|their groups/);
				if (superUser) expect(result.error).toContain('super user');
			}, readings);
		const scenario = [
			anyReadings,
			anyFaults(12),
			fc.constantFrom(0, 45, 95, 130),
			fc.constantFrom(false, false, false, true),
			fc.boolean(),
		];
		await fc.assert(fc.asyncProperty(...scenario, check), { seed: 2027, numRuns: draws(50) });
		expect([...outcomes]).toEqual(expect.arrayContaining(['revoked', 'StillOpen']));
	});
});

describe.each(READINGS.userList)(
	'a user by email or phone, when the list of users: %s',
	(userList) => {
		const get = (bold, value, options = {}) =>
			bold('user.get', { userId: contact(value), options });

		test('is found by the whole cleaned value', () =>
			withBold(
				async ({ store, bold }) => {
					const { leaver } = office(store);
					expect((await get(bold, ' LEAVER@example.com')).json[0].id).toBe(leaver);
					expect((await get(bold, '06-12345678', { defaultCountryCode: '31' })).json[0].id).toBe(
						leaver,
					);
					expect((await get(bold, 'eaver@example.com')).error.message).toContain('fits nobody');
					expect((await get(bold, 'Leaver')).error.message).toContain(
						'neither an email address nor',
					);
					const { json } = await bold('user.revokeAccess', {
						userId: contact('nobody@example.com'),
					});
					expect(json).toMatchObject([{ userId: null, outcome: 'notFound' }]);
					expect(json[0].note.includes('super user')).toBe(userList === '404');
				},
				{ userList },
			));

		test('is an error when two fit', () =>
			withBold(
				async ({ store, bold, writes }) => {
					office(store);
					addShare(store, { user: { id: store.addUser({ phoneNumber: '+31612345678' }) } });
					const { error } = await bold('user.revokeAccess', { userId: contact('+31612345678') });
					expect([error.message, writes()]).toEqual([expect.stringContaining('fits 2 users'), []]);
				},
				{ userList },
			));
	},
);
