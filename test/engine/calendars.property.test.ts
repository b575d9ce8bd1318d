import fc from 'fast-check';
import { liveShares, sharesBehind } from '../sandbox/doors';
import { draws } from '../support/draws';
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
		const held = new Map([...guests].filter(([, { state }]) => state !== 'cancel'));
		for (const { guest, kind, from, nights } of edits) {
			const [first, last] = [from, from + nights].map((day) => dateOf(Math.floor(hour / 24) + day));
			const known = guests.get(guest) ?? { given: [] };
			const dates = { first, last, start: `${first} 15:00:00`, end: `${last} 11:00:00` };
			if (kind === 'book' || known.state)
				guests.set(guest, { ...known, ...(kind === 'book' && dates), state: kind });
			// A later start that is not after today is no move, for a stay that is running.
			const isRolled =
				held.has(guest) && held.get(guest).last === last && held.get(guest).start < dates.start;
			if (kind === 'book' && isRolled && held.get(guest).start <= now && first <= now.slice(0, 10))
				guests.get(guest).start = held.get(guest).start;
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
		{ seed: 2027, numRuns: draws(25) },
	);
});

const anyMischief = fc.record({
	readings: anyReadings,
	matchBy: fc.constantFrom('reference', 'datesAndTitle'),
	maxRemovals: fc.nat(2),
	/** For each of two platforms, its stays as [first day, nights]. */
	platforms: fc.array(
		fc.array(fc.tuple(fc.integer({ min: -2, max: 5 }), fc.integer({ min: 1, max: 6 })), {
			minLength: 1,
			maxLength: 4,
		}),
		{ minLength: 2, maxLength: 2 },
	),
	fetches: fc.array(
		fc.record({
			hoursLater: fc.constantFrom(1, 7, 24),
			platform: fc.nat(1),
			rolls: fc.boolean(),
			renumbers: fc.boolean(),
			isLastYears: fc.constantFrom(false, false, false, true),
		}),
		{ minLength: 6, maxLength: 10 },
	),
});

async function playFeeds({ matchBy, maxRemovals, platforms, fetches }, { store, sync, markSent }) {
	const stays = platforms.map((some, platform) =>
		some.map(([first, nights], number) => ({
			title: `Guest ${number}`,
			uid: `${platform}-${number}`,
			first,
			last: first + nights,
		})),
	);
	const hoursOf = ({ link }) =>
		sharesBehind(store, link).map(
			(share) => `${share.startDate} ${share.startTime} ${share.endDate} ${share.endTime}`,
		);
	let hour = 0;
	for (const { hoursLater, platform, rolls, renumbers, isLastYears } of fetches) {
		travelTo(Date.UTC(2031, 9, 20, (hour += hoursLater), 30));
		const now = new Date(Date.now()).toLocaleString('sv', { timeZone: 'Europe/Amsterdam' });
		const today = (Date.parse(now.slice(0, 10)) - Date.parse(dateOf(0))) / 86_400_000;
		const isComing = ({ last }) => `${dateOf(last)} 11:00:00` > now;
		const listed = stays[platform].filter(isComing);
		const events = listed.map((stay) => {
			// A feed that has rolled a start never takes it back.
			const isRunning = stay.link && stay.first < today;
			if (isRunning && (rolls || stay.shownFirst !== undefined) && !isLastYears) {
				stay.shownFirst = today;
				if (renumbers) stay.uid += '+';
			}
			const shift = isLastYears ? -365 : 0;
			return [
				`UID:${stay.uid}@booking.com`,
				`SUMMARY:${stay.title}`,
				`DTSTART:${compact(dateOf((stay.shownFirst ?? stay.first) + shift))}`,
				`DTEND:${compact(dateOf(stay.last + shift))}`,
			];
		});

		const live = liveShares(store).map(({ id }) => id);
		const feed = calendarOf(`PRODID:-//Platform ${'AB'[platform]} 1.${hour}//EN`, ...events);
		const { json, error } = await sync(feed, { options: { matchBy, maxRemovals } });
		const still = liveShares(store).map(({ id }) => id);
		expect(live.filter((id) => !still.includes(id)).length).toBeLessThanOrEqual(maxRemovals);
		if (!isLastYears) expect(error?.message).toBeUndefined();

		for (const [index, stay] of listed.entries()) {
			if (isLastYears) {
				// Within Max Removals, the feed's word holds, and the stay starts anew.
				if (stay.link && hoursOf(stay).length === 0)
					Object.assign(stay, {
						link: undefined,
						first: Math.min(stay.shownFirst ?? stay.first, stay.last - 1),
						shownFirst: undefined,
					});
				continue;
			}
			stay.link ??= json[index].url;
			expect(json[index].url).toBe(stay.link);
			await markSent(json[index]);
		}
		for (const stay of stays.flat().filter((one) => one.link && isComing(one)))
			expect(hoursOf(stay)).toEqual([
				`${dateOf(stay.first)} 15:00:00 ${dateOf(stay.last)} 11:00:00`,
			]);
	}
}

test('through two feeds that roll, renumber and shift their stays, every sent link holds', async () => {
	await fc.assert(
		fc.asyncProperty(anyMischief, (story) =>
			withFeed((world) => playFeeds(story, world), story.readings),
		),
		{ seed: 2027, numRuns: draws(25) },
	);
});
