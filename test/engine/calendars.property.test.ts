import fc from 'fast-check';
import { sharesBehind } from '../sandbox/doors';
import { calendarOf, compact, travelTo, withFeed } from './support/calendar';
import { CONTINUE } from './support/run';
import { anyReadings } from './support/sandbox';

afterEach(() => jest.restoreAllMocks());

/** Summer time ends on day 6. */
const dateOf = (day) => new Date(Date.UTC(2031, 9, 20 + day)).toISOString().slice(0, 10);

const anyEdit = fc.record({
	guest: fc.nat(3),
	kind: fc.constantFrom('book', 'book', 'book', 'cancel', 'vanish'),
	from: fc.integer({ min: -1, max: 5 }),
	nights: fc.integer({ min: 1, max: 8 }),
});

const anyStory = fc.record({
	readings: anyReadings,
	key: fc.constantFrom('invitation', 'webKey'),
	runs: fc.array(
		fc.record({
			hoursLater: fc.constantFrom(1, 7, 24, 50),
			edits: fc.array(anyEdit, { maxLength: 3 }),
			sendFails: fc.boolean(),
		}),
		{ minLength: 4, maxLength: 8 },
	),
});

async function play({ key, runs }, { store, sync, markSent }) {
	const guests = new Map();
	const hoursOf = (url) =>
		sharesBehind(store, url).map((share) => [
			`${share.startDate} ${share.startTime}`,
			`${share.endDate} ${share.endTime}`,
		]);
	let hour = 0;
	for (const { hoursLater, edits, sendFails } of runs) {
		hour += hoursLater;
		travelTo(Date.UTC(2031, 9, 20, hour, 30));
		const now = new Date(Date.now()).toLocaleString('sv', { timeZone: 'Europe/Amsterdam' });
		for (const { guest, kind, from, nights } of edits) {
			const [first, last] = [from, from + nights].map((day) => dateOf(Math.floor(hour / 24) + day));
			const known = guests.get(guest) ?? { given: [] };
			const dates = { first, last, start: `${first} 15:00:00`, end: `${last} 11:00:00` };
			if (kind === 'book' || known.state)
				guests.set(guest, { ...known, ...(kind === 'book' && dates), state: kind });
		}
		const events = [...guests]
			.filter(([, { state }]) => state !== 'vanish')
			.map(([uid, { first, last, state }]) => [
				`UID:${uid}`,
				`SUMMARY:Guest ${uid}`,
				`DTSTART:${compact(first)}`,
				`DTEND:${compact(last)}`,
				`STATUS:${state === 'cancel' ? 'CANCELLED' : 'CONFIRMED'}`,
			]);

		const options = { replaceUnsentLinks: true, allowEmptyList: true };
		const { json } = await sync(calendarOf(...events), { key, options }, CONTINUE);
		expect(json.filter(({ error }) => error)).toEqual([]);
		for (const item of json.filter(({ url, sent }) => url && !sent)) {
			const guest = guests.get(Number(item.reference));
			guest.given.push(item.url);
			if (sendFails) continue;
			expect(item.url).not.toBe(guest.lastSent);
			guest.lastSent = item.url;
			await markSent(item);
		}

		const listed = [...guests.values()].filter(({ state, end }) => state === 'book' && end > now);
		for (const guest of guests.values()) {
			const open = [...new Set(guest.given)].flatMap(hoursOf);
			if (listed.includes(guest)) {
				expect(open).toEqual([[guest.start, guest.end]]);
				if (!sendFails) expect(hoursOf(guest.lastSent)).toEqual(open);
			} else if (guest.state !== 'vanish') expect(open).toEqual([]);
			else {
				const limits = listed.map((other) =>
					other.start <= now ? other.end : `${other.first} 11:00:00`,
				);
				expect(
					open.filter(
						([start, end]) =>
							start > now || limits.some((limit) => limit < end && overlaps(listed, limit, end)),
					),
				).toEqual([]);
			}
		}
	}
}

/** Whether the stay that sets a limit starts before this end. */
const overlaps = (listed, limit, end) =>
	listed.some(
		(other) => [other.end, `${other.first} 11:00:00`].includes(limit) && other.start < end,
	);

test('through a changing calendar and failing sends, the right links open the door', async () => {
	await fc.assert(
		fc.asyncProperty(anyStory, (story) => withFeed((world) => play(story, world), story.readings)),
		{ seed: 2027, numRuns: 25 },
	);
});
