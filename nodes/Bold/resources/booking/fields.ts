import type { INodeProperties } from 'n8n-workflow';
import { type BookingKey, checkMark, markOf } from '../../access/bookings/mark';
import { aboutBooking } from '../../access/subjects';
import { CHECK_IN, CHECK_OUT, doorDate, endAfter, writtenAs } from '../../form/dates';
import {
	additionalFields,
	defaulted,
	notOnlyTypedText,
	optional,
	options,
	refusingEmptyExpression,
	required,
} from '../../form/field';
import { parseEnd, parseStart } from '../../input/moment';
import { oneOf, parseForeignId, parseLine, parseReference, wholeNumber } from '../../input/simple';
import { parseHourCell } from '../../input/timeOfDay';
import { type Claim } from '../../transport/order';
import { REQUIRED_END, START_OR_NOW } from '../share/fields';

export const reference = required(
	{
		displayName: 'Reference',
		name: 'reference',
		type: 'string',
		default: '',
		required: true,
		placeholder: 'e.g. B-1042',
		description:
			"The booking's own ID in your system or calendar. The same reference always means the same key.",
	},
	notOnlyTypedText(parseReference),
);

export const LIST: INodeProperties = {
	displayName: 'List',
	name: 'list',
	type: 'string',
	default: '',
	placeholder: 'e.g. Beach house',
	description:
		'A name of your choice that keeps the bookings of one calendar or system apart from others. Use the same one in every node for them.',
};

export const onList = refusingEmptyExpression(LIST, parseForeignId);

const checkInTime = defaulted({ ...CHECK_IN, default: '15:00' }, parseHourCell);
const checkOutTime = defaulted(
	{
		...CHECK_OUT,
		default: '11:00',
		hint: "Both hours are for dates without a time. If you map dates that come as midnights, add the option 'Dates Only'.",
	},
	parseHourCell,
);

const key = required(
	{
		displayName: 'Key',
		name: 'key',
		type: 'options',
		options: [
			{
				name: 'Invitation',
				value: 'invitation',
				description: "A link to Bold's app, which opens the lock by Bluetooth",
			},
			{
				name: 'Web Key',
				value: 'webKey',
				description:
					'A link that opens the door with no app or login. The lock needs a Bold Connect.',
			},
		],
		default: 'invitation',
		hint: "Bold sends nothing. Send the output's url to the guest yourself.",
	},
	oneOf(['invitation', 'webKey']),
);

const guestName = optional(
	{
		displayName: 'Guest Name',
		name: 'guestName',
		type: 'string',
		default: '',
		description: "What staff see in Bold's portal, beside the reference",
	},
	(value) => parseLine(value).replace(/\s+/g, ' '),
);

const MINUTES = {
	type: 'number',
	typeOptions: { minValue: 0, maxValue: 1440 },
	default: 0,
} as const;

const hours = options({
	allDayMeans: defaulted(
		{
			displayName: 'All Day Means',
			name: 'allDayMeans',
			type: 'options',
			options: [
				{
					name: 'Nights',
					value: 'nights',
					description: 'The guest leaves on the morning after the last day',
				},
				{ name: 'Days', value: 'days', description: 'The visitor leaves on the last day itself' },
			],
			default: 'nights',
			description: "How to read a calendar's all-day event",
		},
		oneOf(['nights', 'days']),
	),
	minutesEarly: defaulted(
		{
			displayName: 'Minutes Early',
			name: 'minutesEarly',
			...MINUTES,
			description: 'How long before the start the key works',
		},
		wholeNumber(0, 1440),
	),
	minutesLate: defaulted(
		{
			displayName: 'Minutes Late',
			name: 'minutesLate',
			...MINUTES,
			description: 'How long after the end the key still works',
		},
		wholeNumber(0, 1440),
	),
});

const start = doorDate(refusingEmptyExpression, START_OR_NOW, parseStart, checkInTime);
const end = doorDate(required, REQUIRED_END, parseEnd, checkOutTime, hours.allDayMeans);
export const dates = {
	start,
	end: endAfter(start, end, checkOutTime),
	startIs: writtenAs(start),
	endIs: writtenAs(end),
};

export const terms = {
	checkInTime,
	checkOutTime,
	key,
	...additionalFields({ guestName }),
	...hours,
};

export function keyIn({ list = '', reference }: { list?: string; reference: string }): BookingKey {
	const bookingKey = { list, reference };
	checkMark(bookingKey);
	return bookingKey;
}

export function markIn(input: { list?: string; reference: string }): string {
	return markOf(keyIn(input));
}

export function bookingClaim(input: { list?: string; reference: string }): Claim {
	return aboutBooking(keyIn(input));
}
