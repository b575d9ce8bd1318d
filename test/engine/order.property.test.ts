import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { addGroup, addShare, doorsOf, liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { STAY } from './support/booking';
import { nodeOf } from './support/host';
import { contact, id, parametersOf, resultOf, start } from './support/run';
import { withBold } from './support/sandbox';

const emailOf = (who) => `person${who}@example.com`;
const referenceOf = (who) => ({ reference: `B-${who}`, additionalFields: { list: 'L' } });
const GUARDS_OFF = { dryRun: false, options: { maxRemovals: 9 } };

/** For each call: its node, and what it does to the keys, such as "share 0", when it runs alone. */
const CALLS = {
	share: ({ user, who }) => ['share.create', { ...STAY, userId: user }, { [`share ${who}`]: 1 }],
	join: ({ user, who, group }) => [
		'userGroup.addUser',
		{ userGroupId: group, userId: user },
		{ [`member ${who}`]: 1 },
	],
	revoke: ({ user, who }) => [
		'user.revokeAccess',
		{ userId: user },
		{ [`share ${who}`]: 0, [`member ${who}`]: 0 },
	],
	syncMembers: ({ who, group }) => [
		'userGroup.sync',
		{ userGroupId: group, whoGetsAccess: 'everyone', ...GUARDS_OFF },
		{ [`member ${who}`]: 1, [`member ${1 - who}`]: 0 },
	],
	book: ({ who }) => [
		'booking.upsert',
		{ ...STAY, ...referenceOf(who) },
		{ [`booking ${who}`]: 1 },
	],
	cancel: ({ who }) => ['booking.cancel', referenceOf(who), { [`booking ${who}`]: 0 }],
	syncBookings: ({ who }) => [
		'booking.sync',
		{ ...STAY, list: 'L', reference: '={{ $json.id }}', ...GUARDS_OFF },
		{ [`booking ${who}`]: 1, [`booking ${1 - who}`]: 0 },
	],
};

const anyCall = fc.record({
	kind: fc.constantFrom(...Object.keys(CALLS)),
	who: fc.nat(1),
	byContact: fc.boolean(),
	stopAfterMs: fc.option(fc.nat(60), { freq: 2 }).chain((ms) => fc.constantFrom(null, null, ms)),
});
const anyNetwork = fc.array(
	fc.record({ latencyMs: fc.nat(40), isRefused: fc.nat(11).map((n) => n === 5) }),
	{ minLength: 23, maxLength: 23 },
);

async function play({ sandbox, store, credentials }, calls, network) {
	const userIds = [0, 1].map((who) => store.addUser({ emailAddress: emailOf(who) }));
	const groupId = addGroup(store, 'Staff');
	addShare(store, { userGroup: { id: groupId } }, { source: { device: { id: DOORS.storage } } });
	sandbox.fault = () => {
		const { latencyMs, isRefused } = network[sandbox.log.length % network.length];
		sandbox.latencyMs = latencyMs;
		return isRefused && sandbox.log.length < 40 ? { play: { status: 429 } } : undefined;
	};

	const started = [];
	for (const { kind, who, byContact, stopAfterMs } of calls) {
		const user = byContact ? contact(emailOf(who)) : id(userIds[who]);
		const [name, parameters, effect] = CALLS[kind]({ who, user, group: id(groupId) });
		const items = [{ id: `B-${who}`, email: emailOf(who) }];
		const running = start([nodeOf('bold', parametersOf(name, parameters))], { credentials, items });
		if (stopAfterMs !== null) void delay(stopAfterMs).then(() => running.cancel());
		started.push({
			effect,
			mayFail: stopAfterMs !== null,
			ended: running.then(resultOf, (error) => ({ error })),
		});
		// Time for the call to arrive, and seldom to end.
		await delay(10);
	}

	// A call that was stopped may or may not have taken effect.
	const possible = {};
	for (const { effect, mayFail, ended } of started) {
		const { error } = await ended;
		if (!mayFail) expect(error?.message).toBeUndefined();
		for (const [key, count] of Object.entries(effect))
			possible[key] = mayFail ? [...(possible[key] ?? [0]), count] : [count];
	}
	for (const [who, userId] of userIds.entries()) {
		const sharesOf = (isTheirs) =>
			liveShares(store).filter(({ receiver }) => isTheirs(receiver.user ?? {})).length;
		const held = {
			[`share ${who}`]: sharesOf((user) => user.id === userId),
			[`member ${who}`]: Number(doorsOf(store, userId).includes(DOORS.storage)),
			[`booking ${who}`]: sharesOf((user) => user.externalId === `n8n-booking:1:L:B-${who}`),
		};
		for (const [key, count] of Object.entries(held))
			expect((possible[key] ?? [0]).map((one) => `${key}: ${one}`)).toContain(`${key}: ${count}`);
	}
}

test('every call ends, and the doors end as if the calls had run one after another', () =>
	fc.assert(
		fc.asyncProperty(
			fc.array(anyCall, { minLength: 5, maxLength: 10 }),
			anyNetwork,
			(calls, network) => withBold((world) => play(world, calls, network)),
		),
		{ seed: 2027, numRuns: 25, endOnFailure: true },
	));
