import fc from 'fast-check';
import { CONFLICTS } from '../sandbox/readings';
import { draws } from '../support/draws';
import { outcomesOf } from './support/group';
import { PLAN_DOORS, withPlans } from './support/plans';
import { CONTINUE, id } from './support/run';
import { anyFaults, anyReadings, playing } from './support/sandbox';

const NAMES = ['Reception', 'Studio', 'Kitchen', 'Library'];
const PLANS = Object.keys(PLAN_DOORS);

/** What can happen to a person. `other` is someone else, and `fresh` a number that is never used twice. */
const EVENTS = {
	'joins or returns': (person) => (person.isIn = true),
	lapses: (person) => (person.isIn = false),
	'changes plan': (person, { plans }) => Object.assign(person, { plans, isIn: true }),
	'gets a new email': (person, { fresh }) => {
		person.formerEmail = person.email;
		person.email = `p${fresh}@example.com`;
	},
	'gets a new phone': (person, { fresh }) => {
		person.formerPhone = person.phone;
		person.phone = `+316123456${10 + fresh}`;
	},
	'shares a phone': (person, { other }) => (person.phone = other.phone),
	'shares an email': (person, { other }) => (person.email = other.email),
	'gets a recycled email': (person, { other }) =>
		(person.email = other.formerEmail ?? person.email),
	'gets a recycled phone': (person, { other }) =>
		(person.phone = other.formerPhone ?? person.phone),
};

const anyStory = fc.record({
	readings: anyReadings,
	conflictOn: fc.constantFrom(...CONFLICTS),
	hasNames: fc.boolean(),
	steps: fc.array(
		fc.record({
			event: fc.constantFrom('lapses', 'changes plan', 'gets a new email', ...Object.keys(EVENTS)),
			who: fc.nat(NAMES.length - 1),
			offset: fc.integer({ min: 1, max: NAMES.length - 1 }),
			plans: fc.subarray(PLANS, { minLength: 1, maxLength: 2 }),
			by: fc.constantFrom('webhook', 'webhook', 'list'),
			faults: fc.oneof(fc.constant([]), fc.constant([]), anyFaults(9)),
		}),
		{ minLength: 10, maxLength: 14 },
	),
});

const CHILD_JOINS = {
	readings: {},
	conflictOn: CONFLICTS[0],
	steps: ['shares an email', 'joins or returns'].map((event) => ({
		event,
		who: 3,
		offset: 1,
		by: 'webhook',
		faults: [],
	})),
};

async function play({ readings, conflictOn, hasNames, steps }, world, seen) {
	const { sandbox, store, bold, post, sync, plansOfUser } = world;
	store.conflictOn = conflictOn;
	store.readings.impersonate = 'works';
	const people = NAMES.map((name, number) => ({
		externalId: `M-${number}`,
		firstName: hasNames ? name : undefined,
		lastName: hasNames ? 'Desk' : undefined,
		email: `${name.toLowerCase()}@example.com`,
		phone: `+3168765432${number}`,
		plans: ['Flex'],
		isIn: number < 3,
	}));
	/** Whose app is signed in to each user. */
	const signedIn = new Map();
	const usersOf = (person) =>
		[...store.users.values()]
			.filter((user) => user.externalId === person.externalId || signedIn.get(user.id) === person)
			.map((user) => user.id);
	const plansOf = (person) =>
		PLANS.filter((plan) => usersOf(person).some((userId) => plansOfUser(userId).includes(plan)));
	const cellsOf = ({ isIn, plans }) => ({
		status: isIn ? 'active' : 'cancelled',
		value: plans.join(', '),
	});

	async function byWebhook(person, faults) {
		const { externalId, email, phone, firstName, lastName } = person;
		sandbox.fault = playing(faults);
		const item = await post(externalId, {
			...cellsOf(person),
			...(person.isIn && { email, phone, firstName, lastName }),
		});
		sandbox.fault = undefined;
		seen.add(item.outcome ?? item.details.code);
		if (item.error) return;
		if (!person.isIn) return expect([item.groups, plansOf(person)]).toEqual([[], []]);
		const { json } = await bold('authorization.create', {
			userId: id(item.userId),
		});
		const account = await sandbox.signInApp([...store.clients.values()][0], json[0].code);
		expect([signedIn.get(account.id) ?? person, store.users.get(account.id).externalId]).toEqual([
			person,
			externalId,
		]);
		signedIn.set(account.id, person);
		expect(plansOfUser(account.id)).toEqual(person.plans);
	}

	async function byList(faults) {
		const rows = people.map((person) => {
			const { status, value } = cellsOf(person);
			return {
				'Member ID': person.externalId,
				Name: hasNames ? `${person.firstName} ${person.lastName}` : undefined,
				Email: person.email,
				Phone: person.phone,
				Plan: value,
				Status: status,
			};
		});
		const options = { maxRemovals: 99 };
		const preview = await sync(rows, { dryRun: true, options }, CONTINUE);
		sandbox.log.length = 0;
		sandbox.fault = playing(faults);
		const result = await sync(rows, { options }, CONTINUE);
		sandbox.fault = undefined;
		const isGreen = result.json.every(({ error }) => !error);
		// Only a write shows that a contact is that of someone who is no member, or of whom Bold shows nothing.
		const hasLearned = sandbox.log.some(({ status }) => status === 409);
		if (
			faults.length === 0 &&
			(!hasLearned ||
				(isGreen &&
					readings.managedContacts === 'shown' &&
					!result.json.some(({ note }) => /left out/.test(note))))
		)
			expect(outcomesOf(result)).toEqual(outcomesOf(preview));
		if (!isGreen) return;
		seen.add('a green list');
		for (const person of people)
			expect([person, plansOf(person)]).toEqual([person, person.isIn ? person.plans : []]);
	}

	for (const person of people.slice(0, 2)) await byWebhook(person, []);
	for (const [fresh, { event, who, offset, plans, by, faults }] of steps.entries()) {
		EVENTS[event](people[who], { plans, fresh, other: people[(who + offset) % people.length] });
		await (by === 'list' ? byList(faults) : byWebhook(people[who], faults));
	}
}

test('through any life, no code signs in another person, and a green run leaves the right doors', async () => {
	const seen = new Set();
	await fc.assert(
		fc.asyncProperty(anyStory, (story) =>
			withPlans({}, (world) => play(story, world, seen), story.readings),
		),
		{ seed: 2027, numRuns: draws(30), endOnFailure: true, examples: [[CHILD_JOINS]] },
	);
	expect([...seen]).toEqual(
		expect.arrayContaining([
			'added',
			'updated',
			'moved',
			'inactive',
			'Contradiction',
			'a green list',
		]),
	);
});
