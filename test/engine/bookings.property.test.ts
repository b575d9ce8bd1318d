import fc from 'fast-check';
import { addShare, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { draws } from '../support/draws';
import { withBookings } from './support/booking';
import { id } from './support/run';
import { anyFaults, anyReadings, playing } from './support/sandbox';

const anyCall = fc.oneof(
	{
		weight: 3,
		arbitrary: fc.record({
			door: fc.constantFrom(DOORS.front, DOORS.london),
			endDate: fc.constantFrom('2037-07-08', '2037-07-10'),
		}),
	},
	{ weight: 1, arbitrary: fc.constant('cancel') },
);

/** One call, some copies of it at the same time, and perhaps another call among them. */
const anyRound = fc.record({
	call: anyCall,
	copies: fc.integer({ min: 1, max: 3 }),
	rival: fc.option(anyCall, { freq: 2 }),
	faults: fc.oneof(fc.constant([]), anyFaults(10)),
});

const anyStory = fc.record({
	readings: anyReadings,
	key: fc.constantFrom('invitation', 'webKey'),
	onSeveralWorkers: fc.boolean(),
	rounds: fc.array(anyRound, { minLength: 1, maxLength: 3 }),
	last: anyCall,
});

async function check(
	{ key, onSeveralWorkers, rounds, last },
	{ sandbox, store, book, cancel, keys },
) {
	// Workers share Bold and nothing else, and so do credentials.
	let sent = 0;
	const worker = () =>
		onSeveralWorkers && {
			credentials: { boldAccessTokenApi: { id: `worker ${sent++ % 4}`, name: 'Bold' } },
		};
	addShare(store, { user: { id: store.addUser({ emailAddress: 'resident@example.com' }) } });
	await book({ reference: 'B-10' });
	const othersAtBold = () =>
		structuredClone([
			[...store.users.values()].filter(({ externalId }) => externalId !== 'n8n-booking:1::B-1'),
			[...store.shares.values()].filter(
				({ receiver }) => receiver.user.externalId !== 'n8n-booking:1::B-1',
			),
		]);
	const others = othersAtBold();
	const send = (call) =>
		call === 'cancel'
			? cancel({}, worker())
			: book({ key, deviceId: id(call.door), end: call.endDate }, worker());
	const state = () =>
		keys().map(({ source, startDate, endDate, endTime }) => [
			source.device.id,
			startDate,
			endDate,
			endTime,
		]);
	const stateAfter = (call) =>
		call === 'cancel' ? [] : [[call.door, '2037-07-01', call.endDate, '11:00:00']];

	for (const { call, copies, rival, faults } of [
		...rounds,
		{ call: last, copies: 1, faults: [] },
	]) {
		const calls = [...Array(copies).fill(call), ...(rival ? [rival] : [])];
		sandbox.fault = playing(faults);
		const results = await Promise.all(calls.map(send));
		sandbox.fault = undefined;

		const failures = results.filter(({ error }) => error);
		if (faults.length === 0 && !(rival && onSeveralWorkers)) expect(failures).toEqual([]);
		// A racing call that breaks off after another's success can leave a share, until the next call.
		const isSettled =
			rival || onSeveralWorkers ? failures.length === 0 : failures.length < results.length;
		if (isSettled) expect(calls.map(stateAfter)).toContainEqual(state());
		if (!rival) {
			for (const { url } of results.filter(({ url }) => url))
				expect(sharesBehind(store, url)).not.toEqual([]);
		}
		expect(othersAtBold()).toEqual(others);
	}
}

test('repeated, overlapping and broken-off calls leave one right key, or none after a cancel', async () => {
	await fc.assert(
		fc.asyncProperty(anyStory, (story) =>
			withBookings((world) => check(story, world), story.readings),
		),
		{ seed: 2027, numRuns: draws(30) },
	);
});
