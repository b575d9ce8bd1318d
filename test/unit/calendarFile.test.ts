import { readCalendarFile } from '../../nodes/Bold/input/calendar/file';
import { parseTimeZone } from '../../nodes/Bold/input/timeZone';
import { WINDOWS_ZONES } from '../../nodes/Bold/input/windowsZones';
import { calendarOf, CENTRAL_EUROPE, NOW, periodsIn } from './calendarText';

const one = (...lines) => periodsIn(calendarOf(['UID:a', ...lines]));
const SUMMER = ['2031-07-01T13:00Z', '2031-07-01T15:00Z'];

test.each([
	[
		['DTSTART;VALUE=DATE:20310701', 'DTEND;VALUE=DATE:20310703'],
		['2031-07-01', '2031-07-03'],
	],
	[
		['dtstart:20310701', 'dtend:20310703'],
		['2031-07-01', '2031-07-03'],
	],
	[['DTSTART:20310701'], ['2031-07-01', '2031-07-02']],
	[
		['DTSTART:20310701', 'DURATION:P1W'],
		['2031-07-01', '2031-07-08'],
	],
	[
		['DTSTART:20310701T150000', 'DURATION:PT1H30M'],
		['2031-07-01T15:00:00', '2031-07-01T16:30:00'],
	],
	[['DTSTART:20310701T130000Z', 'DTEND;TZID=Europe/London:20310701T160000'], SUMMER],
	[['DTSTART;TZID="W. Europe Standard Time":20310701T150000', 'DURATION:PT2H'], SUMMER],
	[['DTSTART;TZID=/mozilla.org/20050126_1/Europe/Paris:20310701T150000', 'DURATION:PT2H'], SUMMER],
	[['DTSTART;TZID="(UTC+01:00) Own; zone":20310701T150000', 'DURATION:PT2H'], SUMMER],
	[
		['DTSTART;TZID=Europe/Paris:20311025T150000', 'DURATION:P1D'],
		['2031-10-25T13:00Z', '2031-10-26T14:00Z'],
	],
	[
		[
			'DTSTART:20310701',
			'DESCRIPTION:Line one',
			'and two',
			'BEGIN:VALARM',
			'DURATION:PT5M',
			'END:VALARM',
		],
		['2031-07-01', '2031-07-02'],
	],
])('%j runs over %j', (lines, period) => {
	expect(
		periodsIn(
			calendarOf(CENTRAL_EUROPE.replace('Own', '(UTC+01:00) Own\\; zone'), ['UID:a', ...lines]),
		),
	).toEqual([period]);
});

test.each([
	['LF', (text) => Buffer.from(text.replaceAll('\r\n', '\n'))],
	['CR', (text) => Buffer.from(text.replaceAll('\r\n', '\r'))],
	['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
	['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
	['Windows-1252', (text) => Buffer.from(text, 'latin1')],
	[
		'a fold inside a letter',
		(text) =>
			Buffer.from(Buffer.from(text).toString('latin1').replace('\xc3', '\xc3\r\n '), 'latin1'),
	],
])('a file with %s', (_name, save) => {
	const [{ entries }] = readCalendarFile(
		save(calendarOf(['UID:a', 'DTSTART:20310701', 'SUMMARY:Annulé\\, B'])),
		NOW,
	).events;
	expect(entries).toMatchObject([
		{ uid: 'a', title: 'Annulé, B', period: { start: '2031-07-01' } },
	]);
});

test.each([
	[['DTEND:20310701'], 'has no DTSTART'],
	[['DTSTART:20310231'], 'no date or time'],
	[['DTSTART:20310701', 'DTSTART:20310702'], 'more than one DTSTART'],
	[['DTSTART:20310701', 'DTEND:20310702T110000'], 'a day at one end'],
	[['DTSTART:20310701', 'DTEND:20310703', 'DURATION:P1D'], 'disagree'],
	[['DTSTART:20310701', 'STATUS:MAYBE'], 'STATUS'],
	[['DTSTART:20310701', 'STATUS CANCELLED'], 'no property'],
	[['DTSTART:20310701T100000', 'RRULE:FREQ=HOURLY'], 'FREQ=HOURLY'],
	[['DTSTART:20310701T100000', 'RRULE:FREQ=DAILY;BYHOUR=10,14'], 'BYHOUR'],
	[['DTSTART:20310701', 'RRULE:FREQ=YEARLY;BYWEEKNO=20'], 'BYWEEKNO'],
	[['DTSTART:20200101', 'RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30'], 'over a hundred years'],
	[['DTSTART:20310701', 'RRULE:FREQ=DAILY', 'EXRULE:FREQ=WEEKLY'], 'EXRULE'],
])('%j is refused: %s', (lines, cause) => {
	expect(one(...lines)).toEqual([expect.stringContaining(cause)]);
});

test.each([
	['RECURRENCE-ID;RANGE=THISANDFUTURE:20310708T100000Z', 'RANGE'],
	['RECURRENCE-ID:20310701T000000Z', 'at a time at which it does not occur'],
])('a change with %s is refused', (line, cause) => {
	const times = ['UID:a', 'DTSTART:20310701T100000Z', 'DURATION:PT1H'];
	expect(periodsIn(calendarOf([...times, 'RRULE:FREQ=WEEKLY'], [...times, line]))).toEqual([
		expect.stringContaining(cause),
	]);
});

test.each([
	[
		'entries',
		() => calendarOf('BEGIN:VEVENT\r\nEND:VEVENT\r\n'.repeat(100_001)),
		'more than 100,000 entries',
	],
	[
		'rules that never come round',
		() =>
			calendarOf(
				...Array.from({ length: 500 }, (_, n) => [
					`UID:${n}`,
					'DTSTART:20200101',
					'RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30',
				]),
			),
		'more repeating entries',
	],
])('a file with too many %s is refused whole', (_name, file, cause) => {
	expect(() => periodsIn(file())).toThrow(cause);
});

test('every Windows zone leads to one that the platform knows', () => {
	expect([...WINDOWS_ZONES.values()].map(parseTimeZone).length).toBeGreaterThan(100);
});
