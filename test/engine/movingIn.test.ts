import { addClub, CLUB_DOORS, clubFile } from '../sandbox/club';
import { addGroup, addShare, doorsOf } from '../sandbox/doors';
import { BY_STATUS, outcomesOf, withGroup } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE, id, named } from './support/run';
import { refusing, withBold } from './support/sandbox';

const ACCEPT = { options: { acceptMatches: true } };
const KOK = { firstName: 'Robert', lastName: 'Kok' };
const row = (Name, email, more?) => ({ Name, Email: `${email}@example.com`, ...more });
const STAYS = row('', 'stays');

test.each(['works', '404'])(
	'a club moves in with one preview and one switch, where the list of users: %s',
	(userList) =>
		withBold(
			async ({ store, bold, writes }) => {
				const members = addClub(store);
				const groups = {
					group: Object.keys(CLUB_DOORS).map((plan) => ({ userGroupId: named(plan) })),
				};
				const sync = (more) =>
					bold(
						'userGroup.syncMany',
						{
							groups,
							groupColumn: 'Plan',
							rowsFrom: 'file',
							userKind: 'invited',
							columns: { status: 'Status' },
							dryRun: false,
							...more,
						},
						{ file: clubFile(members), settings: { onError: 'continueErrorOutput' } },
					);
				const { failed, json, hints } = await sync({ dryRun: true });
				expect(
					failed.map(({ json: { details } }) => [details.externalId, details.match.userId]),
				).toEqual(members.slice(0, 57).map((one) => [one.id, one.userId]));
				expect(failed[35].json).toMatchObject({
					error: expect.stringMatching(
						/^Desk Number35 may be Dee Number35 \(user \d+\).*'Accept Matches'/,
					),
					details: {
						name: 'Desk Number35',
						email: 'desk35@example.com',
						match: { name: 'Dee Number35', phone: null },
					},
				});
				expect([json.length, hints.join()]).toEqual([
					243,
					expect.stringMatching(/make 100 invited users: Desk Number200.*Bold will invite/),
				]);
				expect([(await sync({ dryRun: true, ...ACCEPT })).json[0].note, writes()]).toEqual([
					expect.stringContaining('is linked to Desk Number0'),
					[],
				]);

				await Promise.all([sync(ACCEPT), sync(ACCEPT)]);
				const next = await sync({});
				expect([new Set(outcomesOf(next)), next.failed, store.users.size]).toEqual([
					new Set(['unchanged']),
					[],
					300,
				]);
				for (const [at, { userId, plan }] of members.entries())
					expect(doorsOf(store, userId ?? next.json[at].userId)).toEqual([CLUB_DOORS[plan]]);
			},
			{ userList },
		),
);

describe('with Accept Matches', () => {
	const byEmail = { ...KOK, emailAddress: 'kok@example.com' };

	test.each([
		['another surname on one email', byEmail, [row('Bob Smit', 'kok')]],
		['a member whom two rows fit', KOK, [row('Robert Kok', 'a'), row('Robert Kok', 'b')]],
		[
			'a member with another ID',
			{ ...byEmail, externalId: '7' },
			[row('Bob Kok', 'kok', { 'Member ID': '8' })],
		],
		['a super user', { ...KOK, superUser: true }, [row('Robert Kok', 'kok')]],
	])('%s is not linked', (_name, member, rows) =>
		withGroup([member, 'stays'], async ({ sync, writes }) => {
			const result = await sync([...rows, STAYS], ACCEPT, CONTINUE);
			expect([outcomesOf(result).slice(0, rows.length + 1), writes()]).toEqual([
				[...rows.map(() => 'Contradiction'), 'unchanged'],
				[],
			]);
			expect(result.json[0].error).not.toContain('Accept Matches');
		}),
	);

	test('a blocked user is not linked, and their namesake gets no user', () =>
		withGroup(['stays'], async ({ store, sync, writes }) => {
			addGroup(store, 'Blocked (n8n)', [store.addUser(KOK)]);
			const result = await sync([row('Robert Kok', 'kok'), STAYS], ACCEPT, CONTINUE);
			expect([outcomesOf(result), writes()]).toEqual([['Contradiction', 'unchanged'], []]);
		}));

	test('a pair that is wrong stays two people by the advice', () =>
		withGroup([KOK, 'stays'], async ({ bold, sync, userIds }) => {
			await bold('user.update', { userId: id(userIds[0]), updateFields: { externalId: 'other' } });
			expect((await sync([row('Robert Kok', 'kok'), STAYS], ACCEPT)).json).toMatchObject([
				{ created: true },
				{},
				{ outcome: 'removed' },
			]);
		}));
});

test('two members with one full name who each have a row need no switch', () =>
	withGroup(
		['a', 'b'].map((name) => ({ ...KOK, emailAddress: `${name}@example.com` })),
		async ({ sync }) => {
			expect(outcomesOf(await sync([row('Robert Kok', 'a'), row('Robert Kok', 'b')]))).toEqual([
				'unchanged',
				'unchanged',
			]);
		},
	));

test('a doubt holds back no other removal, and Create or Update shows nothing of the member', () =>
	withPlans({ leaver: 'Flex' }, async ({ store, groupOf, sync, post }) => {
		groupOf.Flex.members.add(store.addUser(KOK));
		const list = [{ Name: 'Robert Kok', Phone: '+31612345678', Plan: 'Flex', Status: 'Active' }];
		expect(outcomesOf(await sync(list, {}, CONTINUE))).toEqual(['Contradiction', 'removed']);
		expect((await post('M-1', { ...KOK, email: 'kok@example.com' })).details).toEqual({
			status: null,
			code: 'Contradiction',
		});
	}));

test('a preview says that managed users are sent nothing', () =>
	withGroup([], async ({ store, sync }) => {
		store.addUser({ emailAddress: 'former@example.com' });
		const { hints } = await sync([row('Front Desk', 'a'), row('', 'former')], { dryRun: true });
		expect(hints[1]).toMatch(
			/make 1 managed user: Front Desk\. Bold will send them nothing.*'Invited Users'/,
		);
	}));

describe('someone who is out', () => {
	const list = (...statuses) => [
		...statuses.map((Status) => row('Robert Kok', 'kok', { Status })),
		{ ...STAYS, Status: 'Active' },
	];
	const member = { ...KOK, emailAddress: 'kok@example.com' };

	test.each([
		['an admin whose row is out', member, ['Dismissed'], ['inactive', 'unchanged', 'removed']],
		['an admin without a row', member, [], ['unchanged', 'kept']],
		[
			'an admin whom a row that is out may be',
			KOK,
			['Dismissed'],
			['Contradiction', 'unchanged', 'kept'],
		],
		[
			'a super user whose row is out',
			{ ...member, superUser: true },
			['Dismissed'],
			['inactive', 'unchanged', 'SuperUser'],
		],
	])('and %s', (_name, user, statuses, outcomes) =>
		withGroup([user, 'stays'], async ({ group, userIds, sync }) => {
			group.admins = new Set([userIds[0]]);
			const result = await sync(
				list(...statuses),
				{ options: { statusesWithoutAccess: 'Dismissed' } },
				CONTINUE,
			);
			expect([outcomesOf(result), group.members.has(userIds[0])]).toEqual([
				outcomes,
				outcomes.at(-1) !== 'removed',
			]);
		}),
	);

	test('is told why, with their own shares, which stay', () =>
		withGroup([member, 'stays', 'unlisted'], async ({ sandbox, store, userIds, sync }) => {
			const shareId = addShare(store, { user: { id: userIds[0] } });
			addShare(store, { user: { id: userIds[0] } }, { endDate: '2020-01-01', endTime: '10:00:00' });
			expect((await sync(list('Lapsed'), {}, BY_STATUS)).json.slice(2)).toMatchObject([
				{
					note: expect.stringContaining('"Status" is Lapsed'),
					stillOpen: [`share ${shareId} (Front door)`],
				},
				{ note: 'They have no row.', stillOpen: [] },
			]);
			await sync(list('Lapsed'), {}, BY_STATUS);
			expect([
				doorsOf(store, userIds[0]).length,
				sandbox.requests('GET /v2/shares').length,
			]).toEqual([1, 1]);
		}));

	test('is not said to have no share when the shares cannot be read', () =>
		withGroup([member, 'stays'], async ({ sandbox, sync }) => {
			sandbox.fault = refusing(/shares/);
			expect((await sync([STAYS])).json[1].stillOpen).toEqual(['any share that Bold did not list']);
		}));

	test('because staff blocked them is a failed item until Revoke Access has run', () =>
		withPlans({ a: 'Flex', b: 'Flex' }, async ({ store, groupOf, bold, sync, userIdOf }) => {
			const userId = userIdOf('a');
			groupOf.Flex.admins = new Set([userId]);
			const [shareId, board] = [
				addShare(store, { user: { id: userId } }),
				addGroup(store, 'Board', [userId]),
			];
			addGroup(store, 'blocked (n8n)', [userId]);
			const night = () => sync(planRows(['a', 'Flex'], ['b', 'Flex']), {}, CONTINUE);
			expect((await night()).json.slice(2)).toMatchObject([
				{ outcome: 'removed' },
				{
					error: expect.stringContaining('Revoke Access'),
					details: {
						userId,
						stillOpen: [`share ${shareId} (Front door)`, `group ${board} (Board)`],
					},
				},
			]);
			await bold('user.revokeAccess', { userId: id(userId) });
			expect([outcomesOf(await night()), doorsOf(store, userId)]).toEqual([
				['inactive', 'unchanged'],
				[],
			]);
		}));
});
