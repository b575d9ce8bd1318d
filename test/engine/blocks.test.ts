import { addGroup, addShare, doorsOf } from '../sandbox/doors';
import { outcomesOf } from './support/group';
import { planRows, withPlans } from './support/plans';
import { contact, CONTINUE, id, named } from './support/run';
import { refusing } from './support/sandbox';

const BLOCKED = 'Blocked (n8n)';
const DESK = { email: 'desk@example.com', firstName: 'Night', lastName: 'Desk' };
const WHY = expect.stringContaining(`in the group "${BLOCKED}"`);
const byExternalId = (value) => ({ __rl: true, mode: 'externalId', value });
const rowOf = (externalId, Email = DESK.email) => ({
	'Member ID': externalId,
	Name: 'Night Desk',
	Email,
	Plan: 'Flex',
	Status: 'Active',
});

const withMember = (work, readings?) =>
	withPlans(
		{},
		async (world) => {
			const { store, bold, post } = world;
			const { userId } = await post('M-1', DESK);
			const revoke = async (options = {}, user = id(userId)) =>
				(await bold('user.revokeAccess', { userId: user, options }, { settings: CONTINUE }))
					.json[0];
			const blockGroups = () =>
				[...store.userGroups.values()].filter(({ name }) => name === BLOCKED);
			const openDoors = () => [...store.users.keys()].flatMap((one) => doorsOf(store, one));
			return await work({ ...world, userId, revoke, blockGroups, openDoors });
		},
		readings,
	);

describe('a block', () => {
	test.each([false, true])(
		"holds through every way back in, until it is lifted (a user's groups hidden: %s)",
		(isHidden) =>
			withMember(
				async ({ store, bold, post, sync, set, userId, revoke, blockGroups, openDoors }) => {
					store.hidesGroupsOfUsers = isHidden;
					expect([
						await revoke({ block: true }),
						await revoke({ block: true }),
						await revoke(),
					]).toMatchObject(
						['revoked', 'noAccess', 'noAccess'].map((outcome) => ({ outcome, blocked: true })),
					);
					const out = { outcome: 'inactive', groups: [], note: WHY };
					expect([
						await post('M-1', DESK),
						await post('M-1', { email: 'new@example.com' }),
						(await sync([rowOf('M-1', 'new@example.com')])).json[0],
						(await sync([rowOf('M-2')])).json[0],
						(await set('desk', 'Flex')).json[0],
						await post('M-2', DESK),
					]).toMatchObject([
						out,
						out,
						out,
						out,
						{ groups: [], note: WHY },
						{ details: { code: 'Contradiction' } },
					]);
					expect([openDoors(), store.users.size, blockGroups().length]).toEqual([[], 1, 1]);

					await bold('userGroup.removeUser', { userId: id(userId), userGroupId: named(BLOCKED) });
					expect(await post('M-1', DESK)).toMatchObject({ outcome: 'added', userId });
				},
			),
	);

	test('that staff make in a second group of that name takes the doors at night, also without a row', () =>
		withMember(async ({ store, sync, userId, plansOfUser }) => {
			addGroup(store, BLOCKED);
			addGroup(store, 'blocked (n8n)', [userId]);
			addGroup(store, 'Blocked visitors', [store.addUser({ emailAddress: 'a@example.com' })]);
			const { json } = await sync(planRows(['a', 'Flex']), { options: { keepUnlisted: true } });
			expect([json, plansOfUser(userId)]).toMatchObject([
				[{ outcome: 'added' }, { outcome: 'removed', note: WHY }],
				[],
			]);
		}));

	test('holds for a user of whom Bold shows nothing', () =>
		withPlans(
			{},
			async ({ store, bold, sync, plansOfUser }) => {
				const [{ userId }] = (await bold('user.createManaged', { email: 'a@example.com' })).json;
				addGroup(store, BLOCKED, [userId]);
				expect([outcomesOf(await sync(planRows(['a', 'Flex']))), plansOfUser(userId)]).toEqual([
					['inactive'],
					[],
				]);
			},
			{ managedContacts: 'left out until written' },
		));

	test('of several people at once makes one group', () =>
		withPlans({ a: 'Flex', b: 'Flex' }, async ({ store, bold }) => {
			const parameters = {
				userId: contact('={{ $json.n }}@example.com'),
				options: { block: true },
			};
			await bold('user.revokeAccess', parameters, { items: [{ n: 'a' }, { n: 'b' }] });
			expect(
				[...store.userGroups.values()].slice(3).map(({ name, members }) => [name, members.size]),
			).toEqual([[BLOCKED, 2]]);
		}));

	test('that Bold refuses fails, and still takes the doors', () =>
		withMember(async ({ sandbox, revoke, openDoors }) => {
			sandbox.fault = refusing(/^POST/);
			expect([(await revoke({ block: true })).error, openDoors()]).toEqual([
				expect.stringContaining('does not show them as blocked'),
				[],
			]);
		}));

	test('is refused where it could not hold', () =>
		withMember(async ({ store, bold, sync, userId, revoke, blockGroups, openDoors }) => {
			const share = addShare(store, { userGroup: { id: addGroup(store, BLOCKED) } });
			const groups = { group: [{ userGroupId: named(BLOCKED), values: 'Flex' }] };
			expect([
				(await revoke({ block: true, deleteUser: true })).error,
				(await revoke({ block: true })).error,
				(await revoke({ block: true }, contact('nobody@example.com'))).error,
				(await sync([rowOf('M-1')], { groups })).error.message,
			]).toEqual(
				[
					'a block needs its user',
					`has a share (${share})`,
					'Nobody was blocked',
					'no list or plan may decide',
				].map((text) => expect.stringContaining(text)),
			);
			expect(blockGroups()[0].members.size).toBe(0);

			await bold('share.revoke', { shareId: id(share) });
			await revoke({ block: true });
			expect([
				(await revoke({ deleteUser: true })).details.code,
				(await bold('user.delete', { userId: id(userId) })).error.message,
			]).toEqual(['Blocked', expect.stringContaining('would end the block')]);
			expect([store.users.has(userId), openDoors()]).toEqual([true, []]);

			addShare(store, { userGroup: { id: blockGroups()[0].id } });
			expect((await revoke()).details.code).toBe('StillOpen');
		}));

	test('that cannot be read lets nobody in', () =>
		withMember(async ({ sandbox, sync, revoke, openDoors }) => {
			await revoke({ block: true });
			sandbox.fault = ({ query }) => (query.includeUsers ? { play: { status: 403 } } : undefined);
			expect([(await sync([rowOf('M-1')])).error.message, openDoors()]).toEqual([
				expect.stringContaining('could not check who is blocked'),
				[],
			]);
		}));
});

describe.each(['works', '404'])(
	'Revoke Access by external ID, where the list of users: %s',
	(userList) => {
		test('covers every user with that ID, and nobody else', () =>
			withMember(
				async ({ store, groupOf, post, userId, revoke, plansOfUser }) => {
					const second = store.addUser({
						externalId: 'M-1',
						firstName: 'Desk,',
						lastName: 'Night',
					});
					groupOf.London.members.add(second);
					const other = (await post('M-11', { email: 'other@example.com' })).userId;
					expect(await revoke({ deleteUser: true }, byExternalId('M-1'))).toMatchObject({
						userIds: [userId, second],
						userDeleted: true,
					});
					expect([[...store.users.keys()], plansOfUser(other)]).toEqual([[other], ['Flex']]);
					expect((await revoke({}, byExternalId('M-1'))).outcome).toBe('notFound');
				},
				{ userList },
			));

		test('refuses users whose names conflict, and names them', () =>
			withMember(
				async ({ store, groupOf, userId, revoke, openDoors }) => {
					const second = store.addUser({
						externalId: 'M-1',
						firstName: 'Back',
						lastName: 'Office',
					});
					groupOf.London.members.add(second);
					expect((await revoke({}, byExternalId('M-1'))).error).toContain(
						`Night Desk (ID ${userId}), Back Office (ID ${second})`,
					);
					expect(openDoors()).toHaveLength(2);
				},
				{ userList },
			));
	},
);
