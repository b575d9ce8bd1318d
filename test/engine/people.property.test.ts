import fc from 'fast-check';
import { addShare, doorsOf } from '../sandbox/doors';
import { draws } from '../support/draws';
import { STAY } from './support/booking';
import { PLAN_DOORS, withPlans } from './support/plans';
import { contact, CONTINUE, id, named } from './support/run';
import { anyFaults, playing } from './support/sandbox';

const PLANS = Object.keys(PLAN_DOORS);
const NAMES = [
	{ firstName: 'Ida', lastName: 'Berg' },
	{ firstName: 'Ole', lastName: 'Dahl' },
];
const BLOCKED = 'Blocked (n8n)';

/** A further user is tied to the first by its account, or by its external ID and name. */
const anyUser = fc.record({
	tie: fc.constantFrom('account', 'ID'),
	plan: fc.constantFrom(undefined, ...PLANS),
	hasShare: fc.boolean(),
});

function addPerson({ store, groupOf }, users, number) {
	const [name, externalId, account] = [NAMES[number], `M-${number}`, { id: 70 + number }];
	const emails = users.map((_, at) => `p${number}.${at}@example.com`);
	const userIds = users.map(({ tie, plan, hasShare }, at) => {
		const userId = store.addUser({
			emailAddress: emails[at],
			...((at === 0 || tie === 'ID') && { ...name, externalId }),
			...((at === 0 || tie === 'account') && { account }),
		});
		groupOf[plan]?.members.add(userId);
		if (hasShare) addShare(store, { user: { id: userId } });
		return userId;
	});
	return { name, externalId, emails, userIds };
}

/** Each gives an operation, its parameters and its items, for one user of a person. */
function callsOn({ groupOf, personParameters, listParameters }, person, at, plan) {
	const { name, externalId, emails, userIds } = person;
	const [userId, email, userGroupId] = [id(userIds[at]), emails[at], id(groupOf[plan].id)];
	const row = {
		'Member ID': externalId,
		Name: Object.values(name).join(' '),
		Plan: plan,
		Status: 'Active',
	};
	const revoke = (user, options = {}) => ['user.revokeAccess', { userId: user, options }];
	const options = { keepUnlisted: true };
	return {
		revoke: revoke(userId),
		revokeByEmail: revoke(contact(email)),
		revokeByExternalId: revoke({ __rl: true, mode: 'externalId', value: externalId }),
		block: revoke(userId, { block: true }),
		blockByEmail: revoke(contact(email), { block: true }),
		erase: revoke(userId, { deleteUser: true }),
		lift: ['userGroup.removeUser', { userId, userGroupId: named(BLOCKED) }],
		post: ['user.upsert', personParameters(externalId, { ...name, email, value: plan })],
		postNewEmail: [
			'user.upsert',
			personParameters(externalId, { ...name, email: `new.${email}`, value: plan }),
		],
		sync: ['userGroup.syncMany', { ...listParameters, options }, [{ ...row, Email: email }]],
		setGroups: ['user.setGroups', { groups: listParameters.groups, userId, value: plan }],
		add: ['userGroup.addUser', { userId, userGroupId }],
		remove: ['userGroup.removeUser', { userId, userGroupId }],
		share: ['share.create', { ...STAY, userId }],
		superUser: ['user.update', { userId, updateFields: { superUser: true } }],
		create: ['user.create', { additionalFields: { ...name, externalId, userGroupId } }],
		deleteUser: ['user.delete', { userId }],
	};
}

const anyStep = fc.record({
	who: fc.nat(1),
	at: fc.nat(2),
	call: fc.nat(99),
	plan: fc.constantFrom(...PLANS),
	faults: fc.oneof({ weight: 4, arbitrary: fc.constant([]) }, anyFaults(8)),
});

test('a green revocation leaves no user of that person a door, and only lifting a block gives one back', async () => {
	const seen = new Set();
	const play = (everyone, steps) =>
		withPlans({}, async (world) => {
			const { sandbox, store, bold } = world;
			const people = everyone.map((users, number) => addPerson(world, users, number));
			const doorsOfPerson = ({ userIds, externalId }) =>
				[...store.users.values()]
					.filter((user) => userIds.includes(user.id) || user.externalId === externalId)
					.flatMap((user) => doorsOf(store, user.id));

			for (const { who, at, call, plan, faults } of steps) {
				const [person, other] = [people[who], people[1 - who]];
				const calls = Object.entries(callsOn(world, person, at % person.userIds.length, plan));
				const [name, [operation, parameters, items]] = calls[call % calls.length];
				const before = doorsOfPerson(other);
				// A 403 for a list is how Bold says that it lacks one, so it is no passing fault.
				sandbox.fault = playing(faults.filter(([, fault]) => fault.play.status !== 403));
				const [{ error, outcome }] = (
					await bold(operation, parameters, { items, settings: CONTINUE })
				).json;

				// Deleting a user can cut the only tie between the others.
				if (/deleteUser|erase/.test(name) && !person.isBlocked && (error || name === 'deleteUser'))
					return;
				if (name === 'lift') person.isBlocked = false;
				const isRevoked = !error && /revoke|block|erase/.test(name) && outcome !== 'notFound';
				if (isRevoked || person.isBlocked) {
					expect([name, doorsOfPerson(person)]).toEqual([name, []]);
					seen.add(isRevoked ? `revoked ${person.userIds.length}` : 'kept out');
				}
				person.isBlocked ||= isRevoked && name.startsWith('block');
				expect([name, doorsOfPerson(other)]).toEqual([name, before]);
			}
		});
	const anyPerson = fc.array(anyUser, { minLength: 1, maxLength: 3 });
	await fc.assert(
		fc.asyncProperty(
			fc.tuple(anyPerson, anyPerson),
			fc.array(anyStep, { minLength: 8, maxLength: 12 }),
			play,
		),
		{ seed: 2701, numRuns: draws(90), endOnFailure: true },
	);
	expect([...seen]).toEqual(expect.arrayContaining(['revoked 3', 'kept out']));
});
