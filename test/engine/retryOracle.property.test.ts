import fc from 'fast-check';
import { resources } from '../../nodes/Bold/resources';
import { addGroup, liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { STAY } from './support/booking';
import { contact, id, RETRY } from './support/run';
import { withBold } from './support/sandbox';

const [OLD, NEW, NEWER] = ['old', 'new', 'newer'].map((name) => `${name}@example.com`);
const booking = (more?) => ({
	...STAY,
	reference: 'B-1',
	additionalFields: { list: 'L' },
	...more,
});
const tableOf = (...ids) => ({ groups: { group: ids.map((one) => ({ userGroupId: id(one) })) } });

/** A member M-1 in Flex with a share, a bystander in Flex, and a booking. It gives the calls that can be made. */
async function setUp({ store, bold }) {
	const [user, other] = [
		{ emailAddress: OLD, externalId: 'M-1' },
		{ emailAddress: 'other@example.com' },
	].map((one) => store.addUser(one));
	const [flex, studio, spare] = [
		addGroup(store, 'Flex', [user, other]),
		addGroup(store, 'Studio'),
		addGroup(store, 'Spare'),
	];
	const doors = store.add(store.deviceGroups, { members: new Set() });
	const [userId, groups] = [id(user), tableOf(flex, studio)];
	const [{ shareId: share }] = (await bold('share.create', { ...STAY, userId })).json;
	const [{ url }] = (await bold('booking.upsert', booking())).json;
	const shareId = id(share);
	const upsert = (fields) => [
		'user.upsert',
		{ ...groups, externalId: 'M-1', value: 'Flex', ...fields },
	];
	const update = (updateFields) => ['user.update', { userId, updateFields }];
	const cancelled = { additionalFields: { status: 'cancelled' } };
	const bystander = { Email: 'other@example.com', Plan: 'Flex' };
	const list = { dryRun: false, whoGetsAccess: 'everyone' };
	const sync = (...rows) => [
		'userGroup.syncMany',
		{ ...groups, ...list, groupColumn: 'Plan' },
		[bystander, ...rows],
	];
	const stays = (reference, end) => [
		'booking.sync',
		{ ...STAY, end, reference, list: 'L', dryRun: false },
		[{ reference }],
	];
	return {
		'super user on': update({ superUser: true }),
		'super user off': update({ superUser: false }),
		'a new email': update({ email: NEW }),
		'a newer email': update({ email: NEWER }),
		'a remark': update({ remarks: 'New' }),
		'a post with a new email': upsert({ ...tableOf(flex), email: NEW }),
		'a post with a new plan': upsert({ email: NEW, value: 'Studio' }),
		'a sign-up': upsert({ externalId: 'M-2', email: 'second@example.com' }),
		'a cancellation': upsert(cancelled),
		'another ID in other groups': upsert({
			externalId: 'M-3',
			...tableOf(spare),
			value: 'Spare',
			email: 'third@example.com',
		}),
		'a revocation': ['user.revokeAccess', { userId }],
		'a revocation by email': ['user.revokeAccess', { userId: contact(OLD) }],
		'a block': ['user.revokeAccess', { userId, options: { block: true } }],
		'an erasure': ['user.revokeAccess', { userId, options: { deleteUser: true } }],
		'a deletion': ['user.delete', { userId }],
		'an onboarding': ['user.createManaged', { email: OLD }],
		'a creation': ['user.create', { email: OLD }],
		'an invitation': ['user.invite', { userId }],
		'a code': ['authorization.create', { userId }],
		'into Flex': ['userGroup.addUser', { userId, userGroupId: id(flex) }],
		'into Studio': ['userGroup.addUser', { userId: contact(OLD), userGroupId: id(studio) }],
		'out of Flex': ['userGroup.removeUser', { userId, userGroupId: id(flex) }],
		'groups set': ['user.setGroups', { ...groups, userId, value: 'Studio' }],
		'a list with a newer email': sync({ 'Member ID': 'M-1', Email: NEWER, Plan: 'Flex' }),
		'a list with a move': sync({ 'Member ID': 'M-1', Email: OLD, Plan: 'Studio' }),
		'a list without them': ['userGroup.sync', { ...list, userGroupId: id(flex) }, [bystander]],
		'the same share': ['share.create', { ...STAY, userId }],
		'another share': ['share.create', { ...STAY, userId, deviceId: id(DOORS.london) }],
		'a longer share': ['share.update', { shareId, updateFields: { end: '2037-07-09' } }],
		'a share with rights': ['share.update', { shareId, updateFields: { remoteActivate: true } }],
		'a web key': ['share.createWebKey', { shareId }],
		'a share revoked': ['share.revoke', { shareId }],
		'a share deleted': ['share.delete', { shareId }],
		'a longer stay': ['booking.upsert', booking({ end: '2037-07-09' })],
		'the same stay': ['booking.upsert', booking()],
		'a stay cancelled': ['booking.cancel', booking()],
		'a link sent': ['booking.markSent', booking({ url })],
		'a calendar with a longer stay': stays('B-1', '2037-07-10'),
		'a calendar with another stay': stays('B-2', '2037-07-20'),
		'a group made': ['userGroup.create', { name: 'Board' }],
		'a group renamed': [
			'userGroup.update',
			{ userGroupId: id(spare), updateFields: { remarks: 'One' } },
		],
		'a group renamed again': [
			'userGroup.update',
			{ userGroupId: id(spare), updateFields: { remarks: 'Two' } },
		],
		'a group deleted': ['userGroup.delete', { userGroupId: id(addGroup(store, 'Former')) }],
		'a door renamed': [
			'device.update',
			{ deviceId: id(DOORS.storage), updateFields: { name: 'One' } },
		],
		'a door renamed again': [
			'device.update',
			{ deviceId: id(DOORS.storage), updateFields: { name: 'Two' } },
		],
		'a group of doors made': ['deviceGroup.create', { name: 'Upstairs' }],
		'a door grouped': [
			'deviceGroup.addDevice',
			{ deviceId: id(DOORS.london), deviceGroupId: id(doors) },
		],
	};
}

/** What Bold holds, without the IDs that depend on the order of creation. */
function stateOf(store) {
	const groups = [...store.userGroups.values()];
	// The user of a booking that has no key opens nothing.
	const counts = ({ id: userId, emailAddress }) =>
		emailAddress ?? liveShares(store).some(({ receiver }) => receiver.user?.id === userId);
	const users = [...store.users.values()].filter(counts).map((user) => [
		user.emailAddress,
		user.externalId,
		Boolean(user.superUser),
		user.remarks,
		groups.filter(({ members }) => members.has(user.id)).map(({ name }) => name),
		liveShares(store)
			.filter(({ receiver }) => receiver.user?.id === user.id)
			.map(
				({ source, endDate, permissions }) =>
					`${source.device.id} ${endDate} ${permissions?.remoteActivate}`,
			)
			.sort(),
	]);
	const records = [...groups, ...store.devices.values(), ...store.deviceGroups.values()];
	return [...users, ...records.map(({ name, remarks }) => [name, remarks])]
		.map((one) => JSON.stringify(one))
		.sort();
}

const withCalls = (work) =>
	withBold(async (world) => {
		const calls = await setUp(world);
		const call = (name, settings?) =>
			world.bold(calls[name][0], calls[name][1], { items: calls[name][2], settings });
		return await work({ ...world, calls, call });
	});

/** What Bold holds after these calls, how many requests the first took, and whether the last failed. */
const inTurn = (...names) =>
	withCalls(async ({ sandbox, store, call }) => {
		const results = [];
		for (const name of names) {
			sandbox.log.length = 0;
			results.push({ ...(await call(name)), requests: sandbox.log.length });
		}
		return {
			state: stateOf(store),
			requests: results[0].requests,
			hasFailed: Boolean(results.at(-1).error),
		};
	});

/** Resolves once the request with this number has been refused. */
const refuse = (sandbox, turn) =>
	new Promise((resolve) => {
		let count = 0;
		sandbox.fault = () => (count++ === turn ? (resolve(), { play: { status: 403 } }) : undefined);
	});

const failsAt = (name, turn) =>
	withCalls(async ({ sandbox, call }) => {
		void refuse(sandbox, turn);
		return Boolean((await call(name)).error);
	});

/** Fails one request of the first call, and makes the second before the retry. */
const withRetry = (first, second, turn) =>
	withCalls(async ({ sandbox, store, calls, call }) => {
		const refused = refuse(sandbox, turn);
		const retried = call(first, { ...RETRY, maxTries: 2, waitBetweenTries: 1000 });
		await refused;
		const [{ error }, later] = await Promise.all([retried, call(second)]);
		const [state, isOvertaken] = [stateOf(store), Boolean(error?.message.includes('A later call'))];
		if (isOvertaken) await call(first);
		return {
			state,
			isOvertaken,
			ifCarriedOut: stateOf(store),
			hasLaterFailed: Boolean(later.error),
			kinds: [first, second].map((name) => calls[name][0]),
		};
	});

const ONLY_TAKES = /cancel|revo|block|erasure|delet|out of|off$/;

/** Pairs in which the second call is about someone else once the first has worked, which no retry can mend. */
const DEPENDENT = [
	[/new(er)? email|new plan/, /by email|onboarding|creation|into Studio/],
	[/by email/, /new(er)? email|new plan/],
	[/super user on/, /a list/],
	[/a post/, /super user on/],
];

async function judge(first, second, at) {
	if (DEPENDENT.some(([one, other]) => one.test(first) && other.test(second))) return 'no case';
	const oracle = await inTurn(first, second);
	const turn = at % oracle.requests;
	// A block that works refuses the later call, which the retry must then make up for.
	if ((oracle.hasFailed && first !== 'a block') || !(await failsAt(first, turn))) return 'no case';
	const { state, isOvertaken, ifCarriedOut, hasLaterFailed, kinds } = await withRetry(
		first,
		second,
		turn,
	);
	if (hasLaterFailed) return 'no case';

	const story = { first, second, turn };
	const isRight = state.join() === oracle.state.join();
	// The two rules about Syncs: the list is the truth, and a call that only takes access away goes ahead.
	const goesAhead = /\.sync/.test(kinds[1])
		? ONLY_TAKES.test(first)
		: kinds[0].startsWith('userGroup.sync');
	if (isOvertaken) {
		// Nothing changes for someone who is blocked, whatever a call asks for.
		expect([
			story,
			goesAhead,
			isRight || second === 'a block' || ifCarriedOut.join() !== state.join(),
		]).toEqual([story, false, true]);
		return 'overtaken';
	}
	const others =
		(goesAhead || first === 'a block') && !isRight
			? [await inTurn(second, first), await inTurn(first, second, first)]
			: [];
	if (!others.some((other) => other.state.join() === state.join()))
		expect([story, state]).toEqual([story, oracle.state]);
	return 'done';
}

test('every operation that writes a record is played', () =>
	withCalls(({ calls }) => {
		const played = Object.values(calls).map(([name]) => name);
		const writing = resources.flatMap(({ value, operations }) =>
			operations
				.filter(({ endpoints }) => endpoints.some(({ method }) => method !== 'GET'))
				.map(({ option }) => `${value}.${option.value}`),
		);
		expect(writing.filter((name) => !played.includes(name)).sort()).toEqual([
			'accessToken.create',
			'device.activate',
			'device.deactivate',
			'oauth.exchangeCode',
			'oauth.refresh',
			'organization.selfTest',
		]);
	}));

test.each([
	['super user on', 'super user off', 'overtaken'],
	['a post with a new email', 'a revocation', 'overtaken'],
	['a post with a new plan', 'an erasure', 'overtaken'],
	['a post with a new email', 'a deletion', 'overtaken'],
	['a post with a new email', 'out of Flex', 'overtaken'],
	['a post with a new plan', 'out of Flex', 'done'],
	['a post with a new plan', 'a block', 'overtaken'],
	['an onboarding', 'a deletion', 'overtaken'],
	['a new email', 'a newer email', 'overtaken'],
	['a new email', 'a list with a newer email', 'overtaken'],
	['super user off', 'a remark', 'done'],
	['out of Flex', 'into Studio', 'done'],
	['into Studio', 'a new email', 'done'],
	['a cancellation', 'another share', 'done'],
	['a cancellation', 'another ID in other groups', 'done'],
	['a block', 'a post with a new plan', 'done'],
	['a block', 'into Studio', 'done'],
	['a list with a newer email', 'a cancellation', 'done'],
])(
	'%s, failing before it has changed anything, and then %s: %s',
	async (first, second, outcome) => {
		const outcomes = await Promise.all([0, 1, 2, 3].map((at) => judge(first, second, at)));
		expect(outcomes.find((one) => one !== 'no case')).toBe(outcome);
	},
);

/** Fails one request of the first call, and one of a revocation that comes before the retry. */
const withBrokenRevocation = (first, second, turn, laterTurn) =>
	withCalls(async ({ sandbox, store, call }) => {
		const [userId] = store.users.keys();
		const refused = refuse(sandbox, turn);
		const retried = call(first, { ...RETRY, maxTries: 2, waitBetweenTries: 1000 });
		await refused;
		void refuse(sandbox, laterTurn);
		const { error } = await call(second);
		sandbox.fault = undefined;
		const groups = () =>
			[...store.userGroups.values()]
				.filter(({ members }) => members.has(userId))
				.map(({ name }) => name);
		const left = groups();
		await retried;
		return error && !left.includes('Flex') ? [left, groups()] : undefined;
	});

test.each(
	['into Flex', 'groups set', 'a post with a new plan'].flatMap((first) =>
		['a revocation', 'a block'].map((second) => [first, second]),
	),
)('the retry of %s gives back no group that %s took before it failed', async (first, second) => {
	const turns = [...Array(12).keys()];
	const cases = await Promise.all(
		turns.map((turn) => withBrokenRevocation(first, second, 0, turn)),
	);
	const broken = cases.filter(Boolean);
	expect(broken.length).toBeGreaterThan(0);
	for (const [left, afterRetry] of broken) expect(afterRetry).toEqual(left);
});

test('a retry leaves Bold as if its first try had worked, or gives way where it would undo the later call', async () => {
	const names = await withCalls(({ calls }) => Object.keys(calls));
	// Neighbours in the list are about one record.
	const anyPair = fc
		.oneof(
			fc.tuple(fc.nat(25), fc.nat(32)),
			fc
				.tuple(fc.nat(names.length - 1), fc.integer({ min: -3, max: 3 }))
				.map(([at, by]) => [at, (at + by + names.length) % names.length]),
		)
		.map((pair) => pair.map((at) => names[at]));
	const seen = new Set();
	await fc.assert(
		fc.asyncProperty(
			fc.array(fc.tuple(anyPair, fc.nat(11)), { minLength: 5, maxLength: 5 }),
			async (cases) => {
				for (const outcome of await Promise.all(cases.map(([pair, at]) => judge(...pair, at))))
					seen.add(outcome);
			},
		),
		{ seed: 48, numRuns: draws(60), endOnFailure: true },
	);
	expect([...seen]).toEqual(expect.arrayContaining(['overtaken', 'done']));
});
