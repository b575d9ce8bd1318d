import fc from 'fast-check';
import ICAL from 'ical.js';
import { readCalendarFile } from '../../nodes/Bold/input/calendar/file';
import { InvalidValue } from '../../nodes/Bold/input/value';
import { draws } from '../support/draws';
import { calendarOf, CENTRAL_EUROPE, NOW } from './calendarText';

const DAY_MS = 86_400_000;
const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const written = (wall) => new Date(wall).toISOString().replace(/[-:]|\.000Z/g, '');

/** Each gives a rule of which the first date is an occurrence, as RFC 5545 asks. */
const RULES = [
	() => 'DAILY',
	(_date, others) => `DAILY;BYDAY=${others}`,
	() => 'WEEKLY',
	(_date, others) => `WEEKLY;BYDAY=${others}`,
	(_date, others) => `WEEKLY;WKST=SU;BYDAY=${others}`,
	() => 'MONTHLY',
	(date) => `MONTHLY;BYMONTHDAY=${date.getUTCDate()},-1`,
	(date) => `MONTHLY;BYDAY=${Math.ceil(date.getUTCDate() / 7)}${WEEKDAYS[date.getUTCDay()]},-1FR`,
	(date) =>
		`MONTHLY;BYDAY=${WEEKDAYS[date.getUTCDay()]};BYSETPOS=${Math.ceil(date.getUTCDate() / 7)}`,
	() => 'YEARLY',
];

const anySeries = fc.record({
	day: fc.nat(364),
	hour: fc.integer({ min: 4, max: 21 }),
	zone: fc.constantFrom('Own', 'Europe/Berlin', 'W. Europe Standard Time'),
	rule: fc.constantFrom(...RULES),
	weekdays: fc.subarray(WEEKDAYS, { maxLength: 2 }),
	interval: fc.integer({ min: 1, max: 3 }),
	end: fc.constantFrom('', ';COUNT=12', ';UNTIL=20320415T120000Z'),
	excluded: fc.nat(4),
	moved: fc.option(fc.integer({ min: 5, max: 7 })),
	extraDay: fc.option(fc.nat(400)),
});

/** By ical.js, which knows only the zones that a file defines. */
function expectedFor(lines, change = [], until = Date.UTC(2042, 0)) {
	const text = calendarOf(CENTRAL_EUROPE.replaceAll('1601', '1971'), lines, ...change).replace(
		/TZID=[^:]+/g,
		'TZID=Own',
	);
	const [master, ...exceptions] = new ICAL.Component(ICAL.parse(text)).getAllSubcomponents(
		'vevent',
	);
	const event = new ICAL.Event(master, { exceptions });
	const found = [];
	for (let next, dates = event.iterator(); (next = dates.next()) && found.length < 500;) {
		if (next.toUnixTime() * 1000 > until) break;
		const { startDate, endDate } = event.getOccurrenceDetails(next);
		found.push({
			id: next.toICALString(),
			start: startDate.toUnixTime() * 1000,
			end: endDate.toUnixTime() * 1000,
		});
	}
	return found;
}

test('the present or next occurrence is that of ical.js, across both changes of summer time', () => {
	const offsets = new Set();
	fc.assert(
		fc.property(anySeries, (series) => {
			const { zone, interval, end, excluded, moved, extraDay } = series;
			const wall = Date.UTC(2031, 0, 1 + series.day, series.hour);
			const date = new Date(wall);
			const weekdays = [...new Set([WEEKDAYS[date.getUTCDay()], ...series.weekdays])];
			const timed = (name, time) => `${name};TZID=${zone}:${time}`;
			const lines = [
				'UID:a',
				timed('DTSTART', written(wall)),
				timed('DTEND', written(wall + 7_200_000)),
				`RRULE:FREQ=${series.rule(date, weekdays)};INTERVAL=${interval}${end}`,
			];
			const plain = expectedFor(lines).slice(0, 8);
			if (plain[excluded]) lines.push(timed('EXDATE', plain[excluded].id));
			if (extraDay) lines.push(timed('RDATE', written(wall + extraDay * DAY_MS + 1_800_000)));
			const change = plain[moved]
				? [
						[
							'UID:a',
							timed('RECURRENCE-ID', plain[moved].id),
							`DTSTART:${written(plain[moved].start + 30 * 3_600_000)}Z`,
							'DURATION:PT1H',
						],
					]
				: [];
			const expected = expectedFor(lines, change).sort((a, b) => a.start - b.start);
			const file = Buffer.from(calendarOf(CENTRAL_EUROPE, lines, ...change));
			const firstAfter = (periods, now) =>
				periods
					.filter((one) => one.end > now)
					.map((one) => [one.start, one.end])
					.sort((a, b) => a[0] - b[0] || a[1] - b[1])[0];

			for (let now = wall - DAY_MS; now < wall + 400 * DAY_MS; now += 19.3 * DAY_MS) {
				const [{ entries }] = readCalendarFile(file, now).events;
				const live = entries.filter(({ status }) => status === 'confirmed');
				const ours = firstAfter(
					live.map(({ period }) => period),
					now,
				);
				expect(ours).toEqual(firstAfter(expected, now));
				if (ours) offsets.add((series.hour - new Date(ours[0]).getUTCHours() + 24) % 24);
			}
		}),
		{ seed: 2027, numRuns: draws(30) },
	);
	expect([...offsets]).toEqual(expect.arrayContaining([1, 2]));
});

test('a calendar that is damaged anywhere gives results or a clear refusal', () => {
	const text = calendarOf(
		CENTRAL_EUROPE,
		['UID:a', 'DTSTART;VALUE=DATE:20310701', 'DTEND;VALUE=DATE:20310704', 'STATUS:CONFIRMED'],
		[
			'UID:b',
			'DTSTART;TZID=Own:20310601T190000',
			'DURATION:PT2H',
			'RRULE:FREQ=WEEKLY;BYDAY=SU,TU;COUNT=30',
			'EXDATE;TZID=Own:20310701T190000',
			'RDATE;VALUE=PERIOD:20310702T100000Z/PT1H',
		],
		[
			'UID:b',
			'RECURRENCE-ID;TZID=Own:20310706T190000',
			'DTSTART:20310707T100000Z',
			'DTEND:20310707T110000Z',
		],
	);
	const anyDamage = fc.tuple(
		fc.nat(text.length),
		fc.nat(12),
		fc.constantFrom('', '0', '9', '99999', '-', ':', ';', ',', '"', '/', '\r\n', ' ', 'Z', 'é'),
	);
	const seen = new Set();
	fc.assert(
		fc.property(fc.array(anyDamage, { minLength: 1, maxLength: 3 }), (damages) => {
			const damaged = damages.reduce(
				(rest, [at, gone, added]) =>
					rest.slice(0, at) + added + rest.slice(at + (gone % 4 === 0 ? gone : gone % 2)),
				text,
			);
			try {
				for (const { period, problem } of readCalendarFile(
					Buffer.from(damaged),
					NOW,
				).events.flatMap(({ entries }) => entries)) {
					seen.add(problem ? 'entry refused' : 'read');
					expect(problem ? problem.message : `${period.start} ${period.end}`).toMatch(
						problem ? /^(has|names|repeats|changes|starts) / : /^-?\d[\d:T-]+ -?\d[\d:T-]+$/,
					);
				}
			} catch (error) {
				if (!(error instanceof InvalidValue)) throw error;
				seen.add('file refused');
			}
		}),
		{ seed: 2027, numRuns: draws(600) },
	);
	expect(seen.size).toBe(3);
});
