import fc from 'fast-check';
import { parseStart } from '../../nodes/Bold/input/moment';
import { toWallTime } from '../../nodes/Bold/input/timeZone';

const RUNS = { seed: 2027, numRuns: 150 };
const MINUTE = 60_000;
const CLOCK_CHANGES = [
	'2027-03-14T07:00Z',
	'2027-03-28T01:00Z',
	'2027-04-03T16:00Z',
	'2027-10-31T01:00Z',
	'2027-11-07T06:00Z',
];

const zones = fc.constantFrom(
	'Europe/Amsterdam',
	'America/New_York',
	'Australia/Sydney',
	'Asia/Kolkata',
);
const instants = fc.oneof(
	fc
		.noBias(fc.integer({ min: Date.UTC(2002, 0) / MINUTE, max: Date.UTC(2060, 0) / MINUTE }))
		.map((minutes) => minutes * MINUTE),
	fc
		.tuple(fc.constantFrom(...CLOCK_CHANGES), fc.integer({ min: -150, max: 150 }))
		.map(([change, minutes]) => Date.parse(change) + minutes * MINUTE),
);

const formats = new Map();
/** The platform's own printing is the oracle. */
function print(instant, timeZone, locale, style) {
	const key = JSON.stringify([timeZone, locale, style]);
	if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(locale, { timeZone, ...style }));
	return formats.get(key).format(instant);
}
const wallOf = (instant, zone) =>
	print(instant, zone, 'sv', { dateStyle: 'short', timeStyle: 'medium' }).replace(' ', 'T');
const NUMERIC = {
	year: 'numeric',
	month: '2-digit',
	day: '2-digit',
	hour: '2-digit',
	minute: '2-digit',
};

test('a time on the wall reads back as itself, in every spelling', () => {
	const check = (instant, zone) => {
		const wall = wallOf(instant, zone);
		const spellings = [
			[wall],
			[wall.replace('T', ' ').slice(0, 16)],
			[wall.replace(/[-:]/g, '')],
			[print(instant, zone, 'en-US', NUMERIC), 'monthFirst'],
			...['en-GB', 'nl', 'de', 'fr'].map((locale) => [
				print(instant, zone, locale, NUMERIC),
				'dayFirst',
			]),
			...['en-US', 'en-GB', 'nl', 'de', 'fr'].flatMap((locale) => [
				[print(instant, zone, locale, { dateStyle: 'full', timeStyle: 'short' })],
				[
					print(instant, zone, locale, {
						...NUMERIC,
						weekday: 'short',
						month: 'short',
						day: 'numeric',
					}),
				],
			]),
			[(Date.parse(`${wall}Z`) - Date.UTC(1899, 11, 30)) / 86_400_000],
		];
		for (const [text, dateOrder] of spellings)
			expect([text, parseStart(text, { dateOrder })]).toEqual([text, wall]);
	};
	fc.assert(fc.property(instants, zones, check), RUNS);
});

test('an instant reads back as itself, in every spelling', () => {
	const check = (instant, zone) => {
		const [wall, iso] = [wallOf(instant, zone), new Date(instant).toISOString()];
		const offset = print(instant, zone, 'en', { timeZoneName: 'longOffset' }).split('GMT')[1];
		const spellings = [
			iso,
			instant,
			new Date(instant),
			new Date(instant).toUTCString(),
			iso.replace(/[-:]|\.000/g, ''),
			wall + offset,
			wall.slice(0, 16) + offset,
			wall.replace('T', ' ') + offset,
			(wall.replace(/[-:]/g, '') + offset).replace(':', ''),
			{ dateTime: wall + offset, timeZone: zone },
			{ dateTime: iso.replace('Z', '0000'), timeZone: 'UTC' },
			{ date: iso, type: 'DATE-TIME' },
		];
		for (const value of spellings) expect([value, parseStart(value)]).toEqual([value, instant]);
		// Of an hour that the clock shows twice, only the time on the wall can come back.
		expect(toWallTime(parseStart(wall, { inputTimeZone: zone }), zone)).toBe(wall);
	};
	fc.assert(fc.property(instants, zones, check), RUNS);
});
