import fc from 'fast-check';
import { addShare, doorsOf } from '../sandbox/doors';
import { draws } from '../support/draws';
import { BY_STATUS, withGroup } from './support/group';
import { CONTINUE } from './support/run';

const NAMES = ['Reception', 'Café', 'Terrace', 'Cloakroom', 'Night', 'Bar'];

/** The last two share an address, and the first three a phone. */
const emailOf = (person) => `p${Math.min(person, 4)}@example.com`;
const phoneOf = (person) => `+3161234567${Math.max(person, 2)}`;

const anyRow = fc.record({
	status: fc.constantFrom('Active', 'Active', 'Active', 'Lapsed', 'Lapsed', 'Pending', ''),
	blanked: fc.constantFrom([], [], [], [], ['Email'], ['Phone'], ['Email', 'Phone']),
	isListed: fc.constantFrom(true, true, true, true, false),
});

const anyStory = fc.record({
	userKind: fc.constantFrom('managed', 'invited'),
	updateDetails: fc.boolean(),
	hasIds: fc.boolean(),
	nights: fc.array(fc.array(anyRow, { minLength: 6, maxLength: 6 }), {
		minLength: 1,
		maxLength: 3,
	}),
});

async function check({ userKind, updateDetails, hasIds, nights }, { store, group, sync, writes }) {
	addShare(store, { userGroup: { id: group.id } });
	const opens = (contact) => doorsOf(store, store.contacts.get(contact)).length > 0;
	// Someone who was first listed without an address has a user with only their phone.
	const isIn = (person) =>
		opens(emailOf(person)) ||
		(person > 2 &&
			opens(phoneOf(person)) &&
			!store.users.get(store.contacts.get(phoneOf(person))).emailAddress);
	const parameters = {
		userKind,
		options: { maxRemovals: 10, updateDetails, shareUserByEmail: true },
	};
	const everyone = NAMES.map(() => ({ status: 'Active', blanked: [], isListed: true }));

	for (const night of [everyone, ...nights]) {
		const rows = night.flatMap((row, person) => (row.isListed ? [{ ...row, person }] : []));
		const list = rows.map(({ person, status, blanked }) => ({
			Name: NAMES[person],
			Email: emailOf(person),
			Phone: phoneOf(person),
			Status: status,
			...(hasIds && { 'Member ID': person + 1 }),
			...Object.fromEntries(blanked.map((column) => [column, ''])),
		}));
		// Without one known word, the column is no status.
		list.push({ Name: 'Office', Email: 'office@example.com', Status: 'Active' });
		const hadDoor = rows.map(({ person }) => isIn(person));

		const { json } = await sync(list, parameters, { ...CONTINUE, ...BY_STATUS });

		const wrong = rows.filter(({ person, status }, index) => {
			const family = rows.filter((other) => emailOf(other.person) === emailOf(person));
			if (json[index].error) return hadDoor[index] && !isIn(person) && !isSaidOut(family);
			if (status === 'Active') return !isIn(person) && !opens(list[index].Phone);
			const isOut = list[index].Email && family.every((row) => row.status === 'Lapsed');
			return isOut && opens(emailOf(person));
		});
		expect(wrong.map((row) => [row, json[rows.indexOf(row)]])).toEqual([]);
		const written = writes().filter(({ status }) => status === 200).length;
		await sync(list, parameters, { ...CONTINUE, ...BY_STATUS });
		expect(writes().filter(({ status }) => status === 200)).toHaveLength(written);
	}
}

/** A family's member whom one row puts out, while the other has lost what would tie it to them. */
const isSaidOut = (family) =>
	family.some(({ status }) => status === 'Lapsed') &&
	family.every(({ status, blanked }) => status === 'Lapsed' || blanked.includes('Email'));

test('with statuses, shared contacts and blanked cells, the right people hold the door', async () => {
	await fc.assert(
		fc.asyncProperty(anyStory, (story) => withGroup([], (world) => check(story, world))),
		{ seed: 2027, numRuns: draws(40) },
	);
});
