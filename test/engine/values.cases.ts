/* Values as forms, sheets and calendars hand them over: what Bold must get, or why it gets nothing. */

export const phones = [
	{ value: '+31 6 1234 5678', gives: '+31612345678' },
	{ value: '0031-6-12345678', gives: '+31612345678' },
	{ value: '+31 (0)6 12345678', gives: '+31612345678' },
	{ value: "'+31612345678", gives: '+31612345678' },
	{ value: '\u202a+31\u00a06\u00a012345678\u202c', gives: '+31612345678' },
	{ value: '06-12345678', defaultCountryCode: '31', gives: '+31612345678' },
	{ value: 612345678, defaultCountryCode: '+31', gives: '+31612345678' },
	{ value: 31612345678, defaultCountryCode: '31', gives: '+31612345678' },
	{ value: '02 1234 5678', defaultCountryCode: '39', gives: '+390212345678' },
	{ value: '+44 7400 123456', defaultCountryCode: '31', gives: '+447400123456' },
	{ value: '06-12345678', refused: 'no country code' },
	{ value: '3.16123E+10', defaultCountryCode: '31', refused: 'rounded by a spreadsheet' },
	{ value: '+31612345678 / +31687654321', refused: 'two numbers' },
	{ value: 'whatsapp:+31612345678', gives: '+31612345678' },
	{ value: '+5215512345678', gives: '+525512345678' },
	{ value: '+54 11 15 2345 6789', gives: '+5491123456789' },
	{ value: '+554198765432', gives: '+5541998765432' },
	{
		value: '+\u0669\u0667\u0661\u0665\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667',
		gives: '+971501234567',
	},
	{ value: ['+31612345678'], gives: '+31612345678' },
	{ value: ['+31612345678', '+31687654321'], refused: 'two numbers' },
];

export const emails = [
	{ value: '  Guest@Example.COM\r\n', gives: 'guest@example.com' },
	{ value: 'A Guest <guest@example.com>', gives: 'guest@example.com' },
	{ value: 'mailto:guest+room4@example.com', gives: 'guest+room4@example.com' },
	{ value: 'a@example.com; b@example.com', refused: 'two addresses' },
	{ value: 'guest.example.com', refused: 'not an email address' },
	{ value: '<mailto:guest@example.com|guest@example.com>', gives: 'guest@example.com' },
	{ value: 'YAS\u0130N@EXAMPLE.COM', gives: 'yasin@example.com' },
	{
		value: '\u0905\u0924\u093f\u0925\u093f@example.com',
		gives: '\u0905\u0924\u093f\u0925\u093f@example.com',
	},
];

export const ids = [
	{ value: ' 42 ', gives: 42 },
	{ value: '42.0', gives: 42 },
	{ value: '', refused: 'is empty' },
	{ value: '42/../7', refused: 'not a whole number' },
	{ value: [3], gives: 3 },
];

export const switches = [
	{ value: 'WAHR', gives: true },
	{ value: 'nee', gives: false },
];

export const timesInAmsterdam = [
	{ value: '2027-07-01T13:00:00Z', gives: '2027-07-01 15:00:00' },
	{ value: '2027-01-15T18:30:00-05:00', gives: '2027-01-16 00:30:00' },
	{ value: '2027-07-01 15:00', gives: '2027-07-01 15:00:00' },
	{ value: '25-12-2027 15:00', gives: '2027-12-25 15:00:00' },
	{ value: '1 July 2027 3:00 PM', gives: '2027-07-01 15:00:00' },
	{ value: '2027-07-01', as: 'start', gives: '2027-07-01 00:00:00' },
	{ value: '2027-07-01', as: 'end', gives: '2027-07-01 23:59:59' },
	{ value: '03/04/2027', refused: 'day and month could be either way round' },
	{ value: '2027-02-30', refused: 'no such day' },
	{ value: '2027-07-08 09:00-11:00', refused: 'span of hours' },
	{ value: '01-07-2027 15:00', options: { dateOrder: 'dayFirst' }, gives: '2027-07-01 15:00:00' },
	{
		value: '25-07-2027 15:00',
		options: { dateOrder: 'monthFirst' },
		refused: 'there is no month 25',
	},
	{ value: 46569.625, gives: '2027-07-01 15:00:00' },
	{ value: 46569, as: 'end', gives: '2027-07-01 23:59:59' },
	{ value: '20270701T130000Z', gives: '2027-07-01 15:00:00' },
	{ value: '20270701', as: 'start', gives: '2027-07-01 00:00:00' },
	{ value: 'Donnerstag, 8. Juli 2027 um 11:00', gives: '2027-07-08 11:00:00' },
	{
		value: '2027-07-01T13:00:00.0000000',
		options: { inputTimeZone: 'UTC' },
		gives: '2027-07-01 15:00:00',
	},
	{
		value: { dateTime: '2027-07-01T13:00:00.0000000', timeZone: 'UTC' },
		gives: '2027-07-01 15:00:00',
	},
	{
		value: '2027-07-08',
		as: 'end',
		options: { checkOutTime: '11:00' },
		gives: '2027-07-08 11:00:00',
	},
	{
		value: '2027-07-08T00:00:00.000Z',
		as: 'end',
		options: { datesOnly: true },
		gives: '2027-07-08 23:59:59',
	},
	{
		value: '2027-07-07T22:00:00.000Z',
		as: 'end',
		workflowZone: 'Europe/Amsterdam',
		options: { datesOnly: true },
		gives: '2027-07-08 23:59:59',
	},
	{
		value: '2027-07-08T09:30:00Z',
		options: { datesOnly: true },
		refused: "not midnight, in its own offset or the workflow's zone",
	},
	{ value: { date: '2027-07-02' }, as: 'end', gives: '2027-07-01 23:59:59' },
	// The ICS reader on a server in Amsterdam, and in Los Angeles.
	{
		value: { date: '2027-07-07T22:00:00.000Z', type: 'DATE' },
		as: 'start',
		gives: '2027-07-08 00:00:00',
	},
	{
		value: { date: '2027-07-08T07:00:00.000Z', type: 'DATE' },
		as: 'start',
		gives: '2027-07-08 00:00:00',
	},
	{
		value: { date: '2027-07-08T00:00:00.000Z', type: 'DATE' },
		as: 'end',
		options: { checkOutTime: '11:00' },
		gives: '2027-07-08 11:00:00',
	},
	{ value: { date: '2027-07-01T13:00:00.000Z', type: 'DATE-TIME' }, gives: '2027-07-01 15:00:00' },
];
