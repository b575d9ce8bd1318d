import { outcomesOf, rowsOf, withGroup } from './support/group';
import { CONTINUE, id, RETRY } from './support/run';
import { playing, refusing } from './support/sandbox';

const PHONE = '+31612345678';
const many = (count, prefix = 'p') => Array.from({ length: count }, (_, index) => prefix + index);

test('adds, keeps and removes, in bulk, with each item linked to its own row', () =>
	withGroup(
		['stays', 'leaves', 'admin', { firstName: 'Owner', superUser: true }],
		async ({ store, group, userIds, sync, writes }) => {
			group.admins = new Set([userIds[2]]);
			const known = store.addUser({ emailAddress: 'known@example.com' });

			const { items, json, hints } = await sync([
				...rowsOf('new', 'stays'),
				{},
				...rowsOf('known', 'New'),
			]);

			const made = store.contacts.get('new@example.com');
			expect(
				json.map(({ outcome, userId, created, row }, i) => [
					outcome,
					userId,
					created,
					row,
					items[i].pairedItem,
				]),
			).toEqual([
				['added', made, true, 1, { item: 0 }],
				['unchanged', userIds[0], false, 2, { item: 1 }],
				['added', known, false, 4, { item: 3 }],
				['unchanged', made, false, 5, { item: 4 }],
				['removed', userIds[1], false, null, []],
				['kept', userIds[2], false, null, []],
				['kept', userIds[3], false, null, []],
			]);
			expect(writes().slice(2)).toMatchObject([
				{ method: 'POST', body: [{ userId: made }, { userId: known }] },
				{ method: 'DELETE', body: [userIds[1]] },
			]);
			expect(hints).toEqual([
				'Applied: 2 added, 2 unchanged, 1 removed, 2 kept.',
				'Columns used: "Email" as Email. No status was used, so everyone on the list gets access.',
			]);
		},
	));

test('a new node previews: no write, and a hint that says how to apply', () =>
	withGroup(['leaves'], async ({ sync, writes }) => {
		const { json, hints } = await sync(rowsOf('new'), { dryRun: undefined });
		expect(json).toMatchObject([
			{ outcome: 'added', applied: false, userId: null, email: 'new@example.com', created: null },
			{ outcome: 'removed', applied: false, email: 'leaves@example.com' },
		]);
		expect(hints[0]).toMatch(/1 added, 1 removed.*switch off 'Preview Only'/);
		expect(writes()).toEqual([]);
	}));

test('an unchanged list takes two requests, and a long one fits a Bold that takes 100 at a time', () =>
	withGroup(
		[],
		async ({ sandbox, sync, names }) => {
			await sync(rowsOf(...many(230)));
			expect(names()).toHaveLength(230);
			sandbox.log.length = 0;
			expect(new Set(outcomesOf(await sync(rowsOf(...many(230)))))).toEqual(new Set(['unchanged']));
			expect(sandbox.log).toHaveLength(2);
		},
		{ bulk: '400 past 100' },
	));

test('invites each person once, through two runs at once after one that broke off', () =>
	withGroup([], async ({ sandbox, store, sync, names }) => {
		const list = [
			{ Naam: 'Night Desk', Email: 'night@example.com', Personeelsnummer: 7 },
			{ Mobiel: PHONE },
		];
		const invite = () => sync(list, { userKind: 'invited' });
		sandbox.fault = refusing(/^POST .*user-groups/);
		expect((await invite()).error.message).toContain('Bold does not show this person in the group');
		sandbox.fault = undefined;

		const runs = await Promise.all([invite(), invite()]);

		expect(runs.flatMap(outcomesOf).sort()).toEqual(['added', 'added', 'unchanged', 'unchanged']);
		expect(names()).toEqual([PHONE, 'night']);
		expect(store.users.size).toBe(2);
		expect(
			sandbox
				.requests('POST /v2/users')
				.filter(({ status }) => status === 200)
				.map(({ body }) => body),
		).toEqual([
			{
				organizationId: 7,
				firstName: 'Night',
				lastName: 'Desk',
				externalId: '7',
				emailAddress: 'night@example.com',
				invitation: { sendEmail: true, sendSms: false },
			},
			{ organizationId: 7, phoneNumber: PHONE, invitation: { sendEmail: false, sendSms: true } },
		]);
	}));

test('matches by external ID, email or phone, and changes details only when asked', () =>
	withGroup(
		[
			{ externalId: '1', emailAddress: 'old@example.com', autoRemoveAfter: 'YEAR' },
			{ emailAddress: 'Two@Example.com', firstName: 'Desk' },
			{ phoneNumber: PHONE },
		],
		async ({ store, userIds, sync, writes }) => {
			const list = [
				{ externalId: 1, email: 'new@example.com' },
				{ email: 'two@example.com' },
				{ phone: PHONE, name: 'Back Office' },
			];
			expect((await sync(list, { options: { updateDetails: false } })).json).toMatchObject(
				userIds.map((userId) => ({ outcome: 'unchanged', userId })),
			);
			expect(writes()).toEqual([]);

			const options = { updateDetails: true };
			expect(outcomesOf(await sync(list, { options }))).toEqual([
				'updated',
				'unchanged',
				'updated',
			]);
			expect(store.users.get(userIds[0])).toMatchObject({
				emailAddress: 'new@example.com',
				autoRemoveAfter: 'YEAR',
			});
			expect(store.users.get(userIds[2])).toMatchObject({
				firstName: 'Back',
				lastName: 'Office',
				phoneNumber: PHONE,
			});
			expect(outcomesOf(await sync(list, { options }))).toEqual([
				'unchanged',
				'unchanged',
				'unchanged',
			]);
		},
	));

test('days count only when their columns are named', () =>
	withGroup(['left'], async ({ sync, names }) => {
		const today = new Date().toISOString().slice(0, 10);
		const list = [
			{ Email: 'left@example.com', 'Last day': '31-12-2020' },
			{ Email: 'coming@example.com', 'First day': 60000 },
			{ Email: 'today@example.com', 'First day': today, 'Last day': `${today}T00:00:00Z` },
		];
		expect(outcomesOf(await sync(list, { dryRun: true }))).toEqual(['unchanged', 'added', 'added']);
		const columns = { firstDay: 'first day', lastDay: 'Last day' };
		expect(outcomesOf(await sync(list, { columns }))).toEqual([
			'inactive',
			'inactive',
			'added',
			'removed',
		]);
		expect(names()).toEqual(['today']);
	}));

describe('a bad list locks nobody out', () => {
	test.each([
		[20, 5],
		[80, 8],
	])('of %i members, %i may leave at once', (size, most) =>
		withGroup(many(size), async ({ sync, writes, names }) => {
			const without = (count) => rowsOf(...many(size).slice(count), 'new');
			const { error } = await sync(without(most + 1));
			expect(error.message).toContain(`would remove ${most + 1} of ${size} members`);
			expect(error.description).toContain(`'Max Removals' to ${most + 1}`);
			expect(outcomesOf(await sync(without(1), { options: { maxRemovals: 0 } }, CONTINUE))).toEqual(
				['TooManyRemovals'],
			);
			expect(writes()).toEqual([]);
			await sync(without(most));
			expect(names()).toHaveLength(size - most + 1);
		}),
	);

	test.each([[[{}]], [''], ['Name,Email\n'], [[{ Email: ' ', row_number: 2 }]]])(
		'the empty list %j needs allowing',
		(list) =>
			withGroup(['member'], async ({ sync, names }) => {
				expect(outcomesOf(await sync(list, {}, CONTINUE))).toEqual(['EmptyList']);
				expect(names()).toEqual(['member']);
				expect(outcomesOf(await sync(list, { options: { allowEmptyList: true } }))).toEqual([
					'removed',
				]);
			}),
	);

	test('under Stop, a bad row means no request', () =>
		withGroup(['member'], async ({ sandbox, sync }) => {
			const { error } = await sync([...rowsOf('new'), { Email: 'member@' }, { Email: 'x' }]);
			expect(error.message).toBe(`'Email' is not an email address (got "member@") [item 1]`);
			expect(error.description).toContain('Also failed: item 2.');
			expect(sandbox.log).toEqual([]);
		}));

	test.each([
		['an unreadable address', { Email: 'a@' }, ['a', 'b', PHONE]],
		['a name alone', { Name: 'Somebody' }, ['a', 'b', PHONE]],
		['a failed item', { error: 'The sheet could not be read' }, ['a', 'b', PHONE]],
		['two addresses', { Email: 'x@example.com, y@example.com', Phone: PHONE }, ['a', 'b', PHONE]],
		["a member's address and a bad ID", { Email: 'a@example.com', externalId: '#N/A' }, ['a']],
		['a bad number alone', { Phone: '12' }, ['a', 'b', PHONE]],
	])('a row with %s holds back the removals that could be its own', (_name, row, held) =>
		withGroup(['a', 'b', { phoneNumber: PHONE }], async ({ sync, names }) => {
			const outcomes = outcomesOf(await sync([...rowsOf('new'), row], {}, CONTINUE));
			expect(outcomes.slice(0, 2)).toEqual(['added', 'InvalidInput']);
			expect(outcomes.filter((outcome) => outcome === 'RemovalHeldBack')).toHaveLength(held.length);
			expect(names()).toEqual([...held, 'new'].sort());
		}),
	);

	const desk = {
		emailAddress: 'desk@example.com',
		firstName: 'Front',
		lastName: 'Desk',
		externalId: 'D',
		phoneNumber: PHONE,
	};
	test.each([
		[
			'one phone for two names',
			[],
			[
				{ name: 'Front Desk', phone: PHONE },
				{ name: 'Back Office', phone: PHONE },
			],
		],
		[
			'one ID for two addresses',
			[],
			[
				{ externalId: 1, email: 'x@example.com' },
				{ externalId: 1, email: 'y@example.com' },
			],
		],

		["a member's address and another ID", [desk], [{ email: 'desk@example.com', externalId: 'E' }]],
		[
			"a member's address and another name",
			[desk],
			[{ name: 'Courier', email: 'desk@example.com' }],
		],
		[
			"a member's only contact and nothing else of theirs",
			[{ phoneNumber: PHONE }],
			[{ email: 'x@example.com', phone: PHONE }],
		],
	])('rows with %s are refused', (_name, members, rows) =>
		withGroup([...members, 'stays'], async ({ sync, writes }) => {
			const outcomes = outcomesOf(
				await sync([...rows, { email: 'stays@example.com' }], {}, CONTINUE),
			);
			expect(outcomes).toEqual([...rows.map(() => 'Contradiction'), 'unchanged']);
			expect(writes()).toEqual([]);
		}),
	);

	test('a member whom Bold knows by an address that it does not show stays', () =>
		withGroup(['shown'], async ({ store, userIds, sync, names }) => {
			store.contacts.set('hidden@example.com', userIds[0]);
			expect(
				outcomesOf(await sync(rowsOf('hidden'), { options: { updateDetails: false } })),
			).toEqual(['unchanged']);
			expect(names()).toEqual(['shown']);
		}));

	test('Execute Once, and a group that differs by item, are refused', () =>
		withGroup(['a', 'b'], async ({ sandbox, sync }) => {
			expect((await sync(rowsOf('a', 'b'), {}, { executeOnce: true })).error.message).toContain(
				"'Execute Once'",
			);
			const { error } = await sync(rowsOf('a', 'b'), { userGroupId: id('={{ $itemIndex + 1 }}') });
			expect(error.message).toContain("'User Group' holds for the whole list");
			expect(sandbox.log).toEqual([]);
		}));
});

describe('only what Bold shows is reported', () => {
	test('a yes that changed nothing is a failure', () =>
		withGroup(['leaves'], async ({ sandbox, sync }) => {
			sandbox.fault = ({ path }) =>
				/groups.*users$/.test(path) ? { play: { status: 200, body: {} } } : undefined;
			expect(outcomesOf(await sync(rowsOf('new'), {}, CONTINUE))).toEqual(['NotShown', 'NotShown']);
		}));

	test('a group without its members, and a failed read-back, are failures', () =>
		withGroup(['stays'], async ({ sandbox, sync, group }) => {
			const bare = { id: group.id, organizationId: 7 };
			sandbox.fault = ({ path }) => ({
				play: { status: 200, body: /\d$/.test(path) ? bare : [bare] },
			});

			expect((await sync(rowsOf('new'))).error.message).toContain("without the group's members");
			sandbox.fault = ({ query, path }) =>
				query.includeUsers && /\d$/.test(path) ? { play: { status: 403 } } : undefined;
			expect((await sync(rowsOf('stays', 'new'), {}, CONTINUE)).json).toMatchObject([
				{ outcome: 'unchanged' },
				{ error: expect.stringContaining('could not be read back') },
			]);
		}));

	test('under Stop, a failed creation removes nobody, and Retry On Fail reports the whole change', () =>
		withGroup(['leaves'], async ({ sandbox, sync, names }) => {
			const parameters = { options: { maxConcurrency: 1 } };
			sandbox.fault = playing([[3, { play: { status: 500 } }]]);
			const { error } = await sync(rowsOf('a', 'b', 'c'), parameters);
			expect(error.message).toMatch(/500.*\[item 1\]/);
			expect(error.description).toContain('Already carried out: item 0.');
			expect(names()).toEqual(['a', 'leaves']);

			sandbox.fault = playing([[3, { play: { status: 500 } }]]);
			expect(outcomesOf(await sync(rowsOf('a', 'b', 'c'), parameters, RETRY))).toEqual([
				'unchanged',
				'added',
				'added',
				'removed',
			]);
		}));
});

describe('as on the router', () => {
	test("the credential's allowed domains hold", () =>
		withGroup(['a'], async ({ sandbox, credentials, sync }) => {
			for (const credential of Object.values(credentials)) {
				Object.assign(credential, {
					allowedHttpRequestDomains: 'domains',
					allowedDomains: 'bold.invalid',
				});
			}
			for (const authentication of ['accessToken', 'oAuth2']) {
				expect((await sync(rowsOf('a'), { authentication })).error.message).toContain(
					'Domain not allowed',
				);
			}
			expect(sandbox.log).toEqual([]);
		}));

	test('Batching spaces the requests out', () =>
		withGroup([], async ({ sandbox, sync, names }) => {
			sandbox.latencyMs = 30;
			await sync(rowsOf('a', 'b'), {
				requestOptions: { batching: { batch: { batchSize: 1, batchInterval: 400 } } },
			});
			expect([names(), sandbox.mostInFlight]).toEqual([['a', 'b'], 1]);
		}));

	test('the time-out holds', () =>
		withGroup([], async ({ sandbox, sync }) => {
			sandbox.fault = ({ method }) => (method === 'POST' ? { play: 'hang' } : undefined);
			const { error } = await sync(rowsOf('a'), { requestOptions: { timeout: 300 } });
			expect(error.message).toContain('Bold did not answer in time');
		}));

	test('an OAuth sign-in is renewed, and no secret reaches an error', () =>
		withGroup([], async ({ sandbox, store, sync }) => {
			store.expireBearers();
			sandbox.fault = ({ path, headers }) =>
				path === '/v1/users'
					? {
							play: { status: 400, body: { message: `Not for ${headers.authorization.slice(7)}` } },
						}
					: undefined;
			expect((await sync(rowsOf('a'), { authentication: 'oAuth2' })).error.message).toContain(
				'Not for [hidden]',
			);
		}));
});
