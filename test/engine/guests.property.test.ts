import fc from 'fast-check';
import { sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { day } from './support/booking';
import { calendarOf, nights, travelTo, withFeed } from './support/calendar';
import { CONTINUE, id } from './support/run';
import { anyReadings } from './support/sandbox';

beforeEach(() => travelTo('2031-07-10T08:00:00Z'));
afterEach(() => jest.restoreAllMocks());

const anyStory = fc.record({
	readings: anyReadings,
	key: fc.constantFrom('invitation', 'webKey'),
	hasRowNumbers: fc.boolean(),
	areAllReserved: fc.boolean(),
	edits: fc.array(
		fc.record({
			kind: fc.constantFrom('book', 'vanish', 'cancel', 'move', 'sort', 'relet', 'change door'),
			at: fc.nat(5),
		}),
		{ minLength: 5, maxLength: 7 },
	),
});

/*
 * One edit comes between two runs. The manual says that a reference whose dates and title both change
 * cannot be told from a new guest in the same row, so a re-let is played only with real references.
 */
async function play({ key, hasRowNumbers, areAllReserved, edits }, { store, sync, markSent }) {
	let [count, slot, door, matchBy] = [0, 0, DOORS.front, 'reference'];
	const withDates = (guest, from, to) =>
		Object.assign(guest, { from, to, own: [...guest.own, `${day(from)} ${day(to)}`] });
	const later = (guest) => withDates(guest, 5 + 3 * slot, 7 + 3 * slot++);
	const newGuest = () => ({ number: count++, own: [], links: new Set() });
	const guests = [withDates(newGuest(), -2, 3), later(newGuest()), later(newGuest())];
	let rows = [...guests];
	const add = (guest, at) => guests.push(guest) && rows.splice(at, 0, guest);
	const opens = (link) =>
		sharesBehind(store, link).map(({ startDate, endDate }) => `${startDate} ${endDate}`);

	const run = async () => {
		const events = rows.map(({ number, from, to, isCancelled }, row) =>
			nights(
				hasRowNumbers ? row : `guest-${number}`,
				from,
				to,
				`SUMMARY:${areAllReserved ? 'Reserved' : `Guest ${number}`}`,
				`STATUS:${isCancelled ? 'CANCELLED' : 'CONFIRMED'}`,
			),
		);
		const options = { matchBy, maxRemovals: 99, allowEmptyList: true };
		const { json } = await sync(
			calendarOf(...events),
			{ key, deviceId: id(door), options },
			CONTINUE,
		);
		for (const [row, guest] of rows.entries()) {
			if (!json[row].url || json[row].sent) continue;
			guest.links.add(json[row].url);
			await markSent(json[row]);
		}
		// The stay that was running is shortened to today when a guest with another title takes its door.
		const shortened = `${day(-2)} ${day(0)}`;
		for (const { links, own, number } of guests)
			expect(number === 0 ? [...own, shortened] : own).toEqual(
				expect.arrayContaining([...links].flatMap(opens)),
			);
		return json.flatMap(({ error }) => error ?? []);
	};

	await run();
	for (const { kind, at } of edits) {
		const guest = rows[at % rows.length];
		if (kind === 'book') add(later(newGuest()), at);
		if (kind === 'vanish' && rows.length > 1) rows = rows.filter((other) => other !== guest);
		if (kind === 'cancel') guest.isCancelled = true;
		if (kind === 'move' && guest.from > 0) later(guest);
		if (kind === 'sort') rows.reverse();
		if (kind === 'change door') door = door === DOORS.front ? DOORS.london : DOORS.front;
		if (kind === 'relet' && !hasRowNumbers && rows.includes(guests[0])) {
			rows = rows.filter((other) => other !== guests[0]);
			add(withDates(newGuest(), 0, 3), 0);
		}
		const errors = await run();
		if (errors.length > 0) {
			expect([hasRowNumbers, errors[0]]).toEqual([
				true,
				expect.stringContaining("'Dates and Title'"),
			]);
			matchBy = 'datesAndTitle';
			expect(await run()).toEqual([]);
		}
		for (const { links, own, isCancelled } of rows)
			if (!isCancelled) expect([...links].flatMap(opens)).toContain(own.at(-1));
	}
}

test("through shifted references, re-lets and changes of door, no link opens another guest's stay", () =>
	fc.assert(
		fc.asyncProperty(anyStory, (story) => withFeed((world) => play(story, world), story.readings)),
		{ seed: 34, numRuns: draws(40), endOnFailure: true },
	));
