import fc from 'fast-check';
import { setTimeout as delay } from 'node:timers/promises';
import { resources } from '../../nodes/Bold/resources';
import { addGroup, addShare, doorsOf, liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { STAY } from './support/booking';
import { nodeOf } from './support/host';
import { afterOneFault, SLOW_RETRY } from './support/retries';
import { contact, id, parametersOf, resultOf, RETRY, start } from './support/run';
import { withBold } from './support/sandbox';

const emailOf = (who) => `person${who}@example.com`;
const referenceOf = (who) => ({ reference: `B-${who}`, additionalFields: { list: 'L' } });
const WHOLE_LIST = { dryRun: false, whoGetsAccess: 'everyone', options: { maxRemovals: 9 } };
const BATCH_INTERVAL_MS = 1500;
/** People 0 and 1 are played with. The others fill lists, and the last holds a share that is played with. */
const [PEOPLE, BYSTANDER] = [14, 13];

const only = (kind, who) => ({ [`${kind} ${who}`]: 1, [`${kind} ${1 - who}`]: 0 });
const tableOf = (group) => ({ groups: { group: [{ userGroupId: group, values: '*' }] } });

/** For each operation: its parameters, and what it does to the keys, such as "share 0", when it runs alone. */
const DECIDING = {
	'share.create': ({ user, who }) => [{ ...STAY, userId: user }, { [`share ${who}`]: 1 }],
	'user.revokeAccess': ({ user, who }) => [
		{ userId: user },
		{ [`share ${who}`]: 0, [`member ${who}`]: 0 },
	],
	'userGroup.addUser': ({ user, who, group }) => [
		{ userGroupId: group, userId: user },
		{ [`member ${who}`]: 1 },
	],
	'userGroup.removeUser': ({ user, who, group }) => [
		{ userGroupId: group, userId: user },
		{ [`member ${who}`]: 0 },
	],
	'user.setGroups': ({ user, who, group }) => [
		{ ...tableOf(group), userId: user, value: 'Flex' },
		{ [`member ${who}`]: 1 },
	],
	'user.upsert': ({ who, group }) => [
		{ ...tableOf(group), externalId: `M-${who}`, email: emailOf(who), value: 'Flex' },
		{ [`member ${who}`]: 1 },
	],
	'userGroup.sync': ({ who, group }) => [
		{ userGroupId: group, ...WHOLE_LIST },
		only('member', who),
	],
	'userGroup.syncMany': ({ who, group }) => [
		{ ...tableOf(group), groupColumn: 'id', ...WHOLE_LIST },
		only('member', who),
	],
	'booking.upsert': ({ who }) => [{ ...STAY, ...referenceOf(who) }, { [`booking ${who}`]: 1 }],
	'booking.cancel': ({ who }) => [referenceOf(who), { [`booking ${who}`]: 0 }],
	'booking.sync': ({ who }) => [
		{ ...STAY, list: 'L', reference: '={{ $json.id }}', ...WHOLE_LIST },
		only('booking', who),
	],
	'share.revoke': ({ share }) => [{ shareId: share }, { [`share ${BYSTANDER}`]: 0 }],
};

/** These give and take none of those keys. They must end, and may fail on a record that has gone. */
const OTHERS = {
	...Object.fromEntries(
		['user.create', 'user.createManaged'].map((name) => [
			name,
			({ who }) => ({ email: emailOf(who) }),
		]),
	),
	...Object.fromEntries(
		['user.update', 'user.invite', 'authorization.create'].map((name) => [
			name,
			({ user }) => ({ userId: user, updateFields: { remarks: 'New' } }),
		]),
	),
	...Object.fromEntries(
		['share.update', 'share.createWebKey'].map((name) => [
			name,
			({ share }) => ({ shareId: share, updateFields: { end: '2037-07-09' } }),
		]),
	),
	...Object.fromEntries(
		['userGroup.create', 'deviceGroup.create'].map((name) => [name, () => ({ name: 'New' })]),
	),
	...Object.fromEntries(
		['device.activate', 'device.deactivate', 'device.update'].map((name) => [
			name,
			() => ({ deviceId: id(DOORS.london), updateFields: { name: 'New' } }),
		]),
	),
	'share.delete': ({ store }) => ({ shareId: id(addShare(store, { userGroup: { id: 1 } })) }),
	'user.delete': ({ store }) => ({ userId: id(store.addUser({})) }),
	'userGroup.update': ({ group }) => ({ userGroupId: group, updateFields: { remarks: 'New' } }),
	'userGroup.delete': ({ store }) => ({ userGroupId: id(addGroup(store, 'Spare')) }),
	'deviceGroup.addDevice': ({ store }) => ({
		deviceId: id(DOORS.london),
		deviceGroupId: id(store.add(store.deviceGroups, { members: new Set() })),
	}),
	'booking.markSent': ({ who }) => ({ ...referenceOf(who), url: 'https://example.com/none' }),
};

test('every operation that writes about a record is played', () => {
	const writing = resources.flatMap(({ value, operations }) =>
		operations
			.filter(({ endpoints }) => endpoints.some(({ method }) => method !== 'GET'))
			.map(({ option }) => `${value}.${option.value}`),
	);
	expect(writing.filter((name) => !(name in DECIDING || name in OTHERS)).sort()).toEqual([
		'accessToken.create',
		'oauth.exchangeCode',
		'oauth.refresh',
		'organization.selfTest',
	]);
});

const anyCall = fc.record({
	name: fc.oneof(
		{
			weight: 3,
			arbitrary: fc.constantFrom(
				'share.create',
				'user.revokeAccess',
				'booking.upsert',
				'booking.cancel',
			),
		},
		{ weight: 3, arbitrary: fc.constantFrom(...Object.keys(DECIDING)) },
		{ weight: 2, arbitrary: fc.constantFrom(...Object.keys(OTHERS)) },
	),
	who: fc.nat(1),
	byContact: fc.boolean(),
	retries: fc.boolean(),
	/** A revocation can be the last item of a list that is longer than the requests that go at once. */
	endsLongList: fc.boolean(),
	stopAfterMs: fc
		.option(fc.nat(60), { freq: 2 })
		.chain((ms) => fc.constantFrom(null, null, null, ms)),
});
/** A key that is given with Retry On Fail, and taken back at once. */
const anyChangeOfMind = fc
	.tuple(
		fc.constantFrom(
			['booking.upsert', 'booking.cancel'],
			['userGroup.addUser', 'user.revokeAccess'],
		),
		anyCall,
	)
	.map(([names, call]) => names.map((name) => ({ ...call, name, retries: true })));
const anyStory = fc.record({
	calls: fc
		.tuple(
			fc.array(anyCall, { minLength: 3, maxLength: 8 }),
			fc.option(anyChangeOfMind, { freq: 3 }),
		)
		.map(([some, last]) => [...some, ...(last ?? [])]),
	/** Whom a revocation that is under way from the start has in its second batch. */
	inSecondBatch: fc.option(fc.nat(1), { freq: 2 }),
	latencies: fc.array(fc.nat(40), { minLength: 23, maxLength: 23 }),
	refused: fc.array(fc.nat(39), { maxLength: 3 }),
	/** Whether the first guest and the first single member that Bold is sent meet a 502. */
	failsFirstGrants: fc.boolean(),
	/** Which of the reads and which of the writes fail, and how. */
	faults: fc.array(
		fc.tuple(
			fc.constantFrom('read', 'write'),
			fc.nat(5),
			fc.constantFrom({ status: 502 }, { status: 502 }, 'cut', 'hang'),
		),
		{ maxLength: 3 },
	),
});

const isSync = (name) => /\.sync/.test(name);

/** Whether the retry of a call gives way to a later call about one of its keys. */
function givesWay({ name, effect }, later) {
	if (name.startsWith('userGroup.sync')) return isSync(later);
	return !isSync(later) || Object.values(effect).includes(1);
}

async function play(
	{ sandbox, store, credentials },
	{ calls, inSecondBatch, latencies, refused, faults, failsFirstGrants },
) {
	const userIds = Array.from({ length: PEOPLE }, (_, who) =>
		store.addUser({ emailAddress: emailOf(who) }),
	);
	const groupId = addGroup(store, 'Staff');
	addShare(store, { userGroup: { id: groupId } }, { source: { device: { id: DOORS.storage } } });
	const share = id(
		addShare(
			store,
			{ user: { id: userIds[BYSTANDER] } },
			{ endDate: '2037-07-08', endTime: '11:00:00' },
		),
	);
	const turns = { read: 0, write: 0 };
	const failing = new Set(
		failsFirstGrants ? ['POST /v2/users', 'POST /v1/user-groups/#/users/#'] : [],
	);
	sandbox.fault = ({ method, path }) => {
		if (failing.delete(`${method} ${path.replace(/\/\d+/g, '/#')}`))
			return { play: { status: 502 } };
		sandbox.latencyMs = latencies[sandbox.log.length % latencies.length];
		if (refused.includes(sandbox.log.length)) return { play: { status: 429 } };
		const kind = method === 'GET' ? 'read' : 'write';
		const turn = turns[kind]++;
		const fault = faults.find((one) => one[0] === kind && one[1] === turn);
		return fault && { play: fault[2], afterWork: fault[2] === 'cut' };
	};

	const begin = ({ name, who, byContact, retries, stopAfterMs = null }, before = [], batching?) => {
		const user = byContact ? contact('={{ $json.email }}') : id('={{ $json.userId }}');
		const given = { who, user, group: id(groupId), share, store };
		const [parameters, effect] = DECIDING[name]?.(given) ?? [OTHERS[name](given), {}];
		const items = [...before, who].map((one) => ({
			id: `B-${one}`,
			email: emailOf(one),
			userId: userIds[one],
		}));
		const requestOptions = { timeout: 2000, ...(batching && { batching }) };
		const node = nodeOf(
			'bold',
			parametersOf(name, { ...parameters, requestOptions }),
			retries && { ...RETRY, waitBetweenTries: 300 },
		);
		const running = start([node], { credentials, items });
		if (stopAfterMs !== null) void delay(stopAfterMs).then(() => running.cancel());
		const ended = running.then(resultOf, (error) => ({ error }));
		return {
			name,
			mayBeRetried: retries && (failsFirstGrants || faults.length > 0),
			effect,
			ended,
			isInDoubt: stopAfterMs !== null,
			mayFail: name in OTHERS || failsFirstGrants || faults.length > 0,
		};
	};

	const batchedAt = performance.now();
	const batch = { batchSize: 1, batchInterval: BATCH_INTERVAL_MS };
	const batched =
		inSecondBatch !== null &&
		begin({ name: 'user.revokeAccess', who: inSecondBatch }, [2], { batch });
	if (batched) await delay(200);
	const started = [];
	for (const call of calls) {
		const isLong = call.name === 'user.revokeAccess' && call.endsLongList;
		started.push(begin(call, isLong ? Array.from({ length: 11 }, (_, index) => index + 2) : []));
		// Time for the call to arrive, and seldom to end.
		await delay(10);
	}
	// A batch arrives on its own, after all of the above unless this machine is very slow.
	const isInOrder = !batched || performance.now() - batchedAt < BATCH_INTERVAL_MS;
	if (batched) started.push(batched);
	await Promise.all(started.map(({ ended }) => ended));
	fc.pre(isInOrder);

	// A call that failed or was stopped may or may not have taken effect.
	const possible = { [`share ${BYSTANDER}`]: [1] };
	for (const [index, { name, effect, ended, isInDoubt, mayFail }] of started.entries()) {
		const retriedAfter = (key) =>
			started
				.slice(0, index)
				.filter((one) => one.mayBeRetried && key in one.effect && !givesWay(one, name))
				.map((one) => one.effect[key]);
		const { error } = await ended;
		if (!mayFail && !isInDoubt) expect(error?.message).toBeUndefined();
		for (const [key, count] of Object.entries(effect))
			possible[key] =
				error || isInDoubt ? [...(possible[key] ?? [0]), count] : [count, ...retriedAfter(key)];
	}
	for (const who of [0, 1, BYSTANDER]) {
		const sharesOf = (isTheirs) =>
			liveShares(store).filter(({ receiver }) => isTheirs(receiver.user ?? {})).length;
		const held = {
			[`share ${who}`]: sharesOf((user) => user.id === userIds[who]),
			[`member ${who}`]: Number(doorsOf(store, userIds[who]).includes(DOORS.storage)),
			[`booking ${who}`]: sharesOf((user) => user.externalId === `n8n-booking:1:L:B-${who}`),
		};
		for (const [key, count] of Object.entries(held))
			expect((possible[key] ?? [0]).map((one) => `${key}: ${one}`)).toContain(`${key}: ${count}`);
	}
}

test('every call ends, and the doors end as if the calls had run one after another', () =>
	fc.assert(
		fc.asyncProperty(anyStory, (story) => withBold((world) => play(world, story))),
		{ seed: 2027, numRuns: draws(30), endOnFailure: true },
	));

const callOf = (name, given) => [name, DECIDING[name](given)[0]];

/** Calls that are not about person 0, their group or their booking, or that decide nothing. */
const ABOUT_OTHERS = {
	'a sign-in code': ({ user }) => ['authorization.create', { userId: user }],
	'a read': ({ user }) => ['user.get', { userId: user }],
	'a Sync of another group': ({ otherGroup }) =>
		callOf('userGroup.sync', { who: 1, group: otherGroup }),
	'a refused Sync': ({ group }) => ['userGroup.sync', { userGroupId: group, dryRun: false }],
	"another person's Create or Update": ({ group }) => callOf('user.upsert', { who: 1, group }),
	"another person's revocation": ({ otherUser }) =>
		callOf('user.revokeAccess', { who: 1, user: otherUser }),
	'another booking': () => callOf('booking.cancel', { who: 1 }),
};

async function playRetry(world, name, between) {
	const { store, bold } = world;
	const userIds = [0, 1].map((who) => store.addUser({ emailAddress: emailOf(who) }));
	const [groupId, otherId] = ['Staff', 'Board'].map((group) => addGroup(store, group));
	const [user, otherUser, group, otherGroup] = [...userIds, groupId, otherId].map(id);
	const given = { who: 0, user, otherUser, group, otherGroup };
	const itemsFor = (who) => [{ id: `B-${who}`, email: emailOf(who) }];
	const [parameters, effect] = DECIDING[name](given);
	const held = {
		'member 0': () => Number(store.userGroups.get(groupId).members.has(userIds[0])),
		'share 0': () =>
			liveShares(store).filter(({ receiver }) => receiver.user?.id === userIds[0]).length,
		'booking 0': () =>
			liveShares(store).filter(({ receiver }) => receiver.user?.externalId?.endsWith(':B-0'))
				.length,
	};
	if (effect['member 0'] === 0) store.userGroups.get(groupId).members.add(userIds[0]);

	const { error } = await afterOneFault(
		world,
		() => bold(name, parameters, { items: itemsFor(0), settings: SLOW_RETRY }),
		() =>
			Promise.all(between.map((one) => bold(...ABOUT_OTHERS[one](given), { items: itemsFor(1) }))),
	);
	const keys = Object.keys(held).filter((key) => key in effect);
	expect([error?.message, keys.map((key) => held[key]())]).toEqual([
		undefined,
		keys.map((key) => effect[key]),
	]);
}

test('a call that met one passing fault, with no later call about its own record, takes effect', () =>
	fc.assert(
		fc.asyncProperty(
			// The two that are left out finish in their first try, by ending the share that they could not delete.
			fc.constantFrom(
				'user.revokeAccess',
				...Object.keys(DECIDING).filter(
					(name) => !['share.revoke', 'booking.cancel'].includes(name),
				),
			),
			fc.shuffledSubarray(Object.keys(ABOUT_OTHERS), { minLength: 1, maxLength: 3 }),
			(name, between) => withBold((world) => playRetry(world, name, between)),
		),
		{
			seed: 2027,
			numRuns: draws(45),
			endOnFailure: true,
			examples: [['user.revokeAccess', ['a Sync of another group']]],
		},
	));
