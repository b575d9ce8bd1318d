import { parseEmail } from '../../nodes/Bold/input/email';
import { parseEnd, parseStart } from '../../nodes/Bold/input/moment';
import { parseCallingCode, parsePhone } from '../../nodes/Bold/input/phone';
import { listOf, parseFlag, parseId } from '../../nodes/Bold/input/simple';
import { toInstant, toWallTime } from '../../nodes/Bold/input/timeZone';
import { parseServiceUrl } from '../../nodes/Bold/input/url';
import { isBlank } from '../../nodes/Bold/input/value';

/** Each row is a value, what it gives or the reason it is refused, and a second argument. */
function table(parse, rows) {
	test.each(rows.map(([value, expected, extra]) => ({ value, expected, extra })))(
		'$value → $expected',
		({ value, expected, extra }) => {
			if (expected instanceof RegExp) expect(() => parse(value, extra)).toThrow(expected);
			else expect(parse(value, extra)).toEqual(expected);
		},
	);
}

describe('phone', () => {
	const dutch = '+31612345678';
	table(
		(value, code) => parsePhone(value, code && parseCallingCode(code)),
		[
			['+31 6 1234 5678', dutch],
			['0031-6-12345678', dutch],
			['+31 (0)6 12345678', dutch],
			['+31 06 12345678', dutch],
			['(+31) 6.12.34.56.78', dutch],
			["'+31612345678", dutch],
			['="+31612345678"', dutch],
			['tel:+31612345678', dutch],
			['\u202a+31\u00a06\u00a012345678\u202c', dutch],
			['＋３１６１２３４５６７８', dutch],
			['06-12345678', dutch, '31'],
			['06\u201112345678', dutch, '0031'],
			[612345678, dutch, '+31'],
			['612345678.0', dutch, 31],
			[31612345678, dutch, '31'],
			[6201234567, '+36201234567', '36'],
			[4316861, /ambiguous/, '43'],
			['02 1234 5678', '+390212345678', '39'],
			['0171/1234567', '+491711234567', '49'],
			['(201) 555-0123', '+12015550123', '1'],
			['011 31 6 12345678', dutch, '1'],
			['+44 7400 123456', '+447400123456', '31'],
			['+254 712 123456', '+254712123456'],
			['<tel:+31612345678|06 1234 5678>', dutch],
			['31612345678@s.whatsapp.net', dutch],
			['https://wa.me/31612345678', dutch],
			['+३१६१२३४५६७८', dutch],
			['+۳۱۶۱۲۳۴۵۶۷۸', dutch],
			['5215512345678@c.us', '+525512345678'],
			['044 55 1234 5678', '+525512345678', '52'],
			['011 15-2345-6789', '+5491123456789', '54'],
			['+54 9 351 15 234 5678', '+5493512345678'],
			['+54 11 2345 6789', '+541123456789'],
			['(41) 9876-5432', '+5541998765432', '55'],
			['+55 41 3876 5432', '+554138765432'],
			['+229 97 12 34 56', '+2290197123456'],
			['+225 07 12 34 56', /too many, too few/],
			['123456789012345@lid', /not a phone number/],
			['06-12345678', /no country code/],
			[31612345678, /no country code/],
			['0712 123456', /no country code/, '254'],
			['3.16123E+10', /rounded by a spreadsheet/, '31'],
			['3,16123E+10', /rounded by a spreadsheet/, '31'],
			['+31612345678 / +31687654321', /two numbers/],
			['0612345678\n0687654321', /two numbers/, '31'],
			['+31 6 12345678/79', /not a phone number/],
			['+31 20 1234567 ext. 12', /not a phone number/],
			['+31 6 1234567', /too many, too few/],
			[447400123456, /too many, too few/, '31'],
			[31612345678, /ambiguous/, '49'],
			['1'.repeat(101), /longer than 100/],
			[true, /not text or a number/],
		],
	);
});

describe('email', () => {
	const guest = 'guest@example.com';
	table(parseEmail, [
		['  Guest@Example.COM\r\n', guest],
		['A Guest <guest@example.com>', guest],
		['"Guest, A" <guest@example.com>;', guest],
		['"guest@example.com" <guest@example.com>', guest],
		['\u200bguest@example.com\u00a0', guest],
		['mailto:guest+room4@example.com', 'guest+room4@example.com'],
		['MAILTO:guest@example.com?subject=Key', guest],
		["o'guest@example.com", "o'guest@example.com"],
		['[guest@example.com](mailto:guest@example.com)', guest],
		['<mailto:guest@example.com|A Guest>', guest],
		['jose\u0301@example.com', 'jos\u00e9@example.com'],
		['<mailto:a@example.com|b@example.com>', /two addresses/],
		['31612345678@s.whatsapp.net', /not an email address/],
		['a@example.com; b@example.com', /two addresses/],
		['a@example.com <b@example.com>', /two addresses/],
		['guest.example.com', /not an email address/],
		['guest@example', /not an email address/],
		['a guest@example.com', /not an email address/],
		['guest@example.com\r\nX-Header: 1', /not an email address/],
		[`${'a'.repeat(250)}@example.com`, /longer than 254/],
	]);
});

describe('ID', () => {
	table(parseId, [
		[' 42 ', 42],
		['42.0', 42],
		['42,00', 42],
		["'42", 42],
		['42/../7', /not a whole number/],
		['42.5', /not a whole number/],
		['42.000', /not a whole number/],
		['4.2E+1', /not a whole number/],
		['-1', /not a whole number/],
		[0, /less than 1/],
		['9007199254740993', /more than/],
	]);
});

describe('time at a lock in Amsterdam', () => {
	const atLock = (value, parse = parseStart) => toWallTime(parse(value), 'Europe/Amsterdam');
	table(atLock, [
		['2027-07-01T13:00:00Z', '2027-07-01T15:00:00'],
		['2027-07-01T13:00:00.123456789Z', '2027-07-01T15:00:00'],
		['2027-01-15T18:30:00-05:00', '2027-01-16T00:30:00'],
		['Thu, 01 Jul 2027 13:00:00 GMT', '2027-07-01T15:00:00'],
		['Thu Jul 01 2027 09:00:00 GMT-0400 (Eastern Daylight Time)', '2027-07-01T15:00:00'],
		['[DateTime: 2027-07-01T09:00:00.000-04:00]', '2027-07-01T15:00:00'],
		[new Date('2027-07-01T13:00:00Z'), '2027-07-01T15:00:00'],
		[1814446800, '2027-07-01T15:00:00'],
		['2027-07-01 15:00', '2027-07-01T15:00:00'],
		['25-12-2027 15:00', '2027-12-25T15:00:00'],
		['12/25/2027 12:00 AM', '2027-12-25T00:00:00'],
		['1 July 2027 3:00 PM', '2027-07-01T15:00:00'],
		['July 1st, 2027 at 3pm', '2027-07-01T15:00:00'],
		['1 mei 2027 15.00', '2027-05-01T15:00:00'],
		['2027-07-01', '2027-07-01T00:00:00'],
		['2027-07-01', '2027-07-01T23:59:59', parseEnd],
		['03/04/2027', /day and month could be either way round/],
		['2027-02-30', /no such day/],
		['25-12-27', /four-digit year/],
		['Friday 1 July 2027', /is a Thursday/],
		['2027-07-01 25:00', /no readable time/],
		['2027-07-01 15:00 CEST', /abbreviation/],
		['2027-07-01 15:00-17:00', /span of hours/],
		['2027-07-01 22:00-06:00', /span of hours/],
		['2027-07-01 9-11', /span of hours/],
		['2027-07-01 09:00 - 11:00', /span of hours/],
		['2027-07-01 09:00\u201311:00', /span of hours/],
		['2027-07-01T09:00-11:00', /span of hours/],
		['1 juli 2027 9.00-11.00 uur', /span of hours/],
		['2027-07-01 09:00:00-11:00', '2027-07-01T22:00:00'],
		['2027-07-01T03:00-05:00', '2027-07-01T10:00:00'],
		['2027-07-01 18:30 -05:00', '2027-07-02T01:30:00'],
		['2027-07-01 03:00 -0500', '2027-07-01T10:00:00'],
		['2027-07-01T15:00:00+17:00', /impossible offset/],
		['46569,625', '2027-07-01T15:00:00'],
		[2027, /neither a workbook's day count/],
		['jeudi 1er juillet 2027 à 15h30', '2027-07-01T15:30:00'],
		['do 1 jul. 2027 om 15.00 uur', '2027-07-01T15:00:00'],
		['Mar 2, 2027', '2027-03-02T00:00:00'],
		['mar. 2 mars 2027', '2027-03-02T00:00:00'],
		['vrijdag 1 juli 2027', /is a Thursday/],
		['jueves 1 juli 2027', /no weekday/],
		['1 July', /no year/],
		['٢٠٢٧-٠٧-٠١', '2027-07-01T00:00:00'],
		[{ dateTime: '2027-07-01T09:00:00', timeZone: 'Eastern Standard Time' }, '2027-07-01T15:00:00'],
		[{ dateTime: '2027-07-01T09:00:00-04:00', timeZone: 'Asia/Tokyo' }, '2027-07-01T15:00:00'],
		[{ dateTime: '2027-07-01T09:00:00', timeZone: 'Customized Time Zone' }, /does not know/],
		[
			{ dateTime: '2027-07-02T00:00:00', timeZone: 'UTC' },
			'2027-07-01T23:59:59',
			(value) => parseEnd(value, { datesOnly: true }),
		],
		[{ summary: 'Stay' }, /without a date/],
	]);
});

describe('a time on the wall in Amsterdam, as an instant', () => {
	table(
		(wall) => toInstant(wall, 'Europe/Amsterdam'),
		[
			['2027-03-28T01:59:00', '2027-03-28T00:59:00.000Z'],
			['2027-03-28T03:00:00', '2027-03-28T01:00:00.000Z'],
			['2027-10-31T02:30:00', '2027-10-31T00:30:00.000Z'],
			['2027-10-31T03:00:00', '2027-10-31T02:00:00.000Z'],
		],
	);
});

describe('switch', () => {
	table(parseFlag, [
		['FALSE', false],
		[0, false],
		['Yes', true],
		['on?', /neither/],
	]);
});

describe('list of IDs', () => {
	table(listOf(parseId), [
		['3, 4;5 3', [3, 4, 5]],
		[
			[3, '4'],
			[3, 4],
		],
		[',', /is empty/],
	]);
});

describe('base URL', () => {
	table(parseServiceUrl, [
		[' https://api.example.com/ ', 'https://api.example.com'],
		['http://localhost:8080', 'http://localhost:8080'],
		['http://[::1]:8080/', 'http://[::1]:8080'],
		['http://localhost.example.com', /must start with https/],
		['http://127.0.0.1@example.com', /must start with https/],
		['https://example.com/?a=', /must not hold/],
		['example.com', /not a full address/],
	]);
});

describe('an absent value', () => {
	table(isBlank, [
		[undefined, true],
		[null, true],
		[' \u200b\r\n', true],
		[0, false],
		[false, false],
	]);
});
