import type { INodeProperties } from 'n8n-workflow';
import { DATE_ORDERS } from '../input/calendarDay';
import { BOTH_MIDNIGHTS, type DateReading, kindOfDate, MIDNIGHT_OR_DAY } from '../input/moment';
import { oneOf, parseFlag } from '../input/simple';
import { type Moment, parseTimeZone } from '../input/timeZone';
import { ifReadable, isBlank } from '../input/value';
import {
	defaulted,
	type FieldInput,
	type Field,
	isExpression,
	optional,
	options,
	refusingEmptyExpression,
} from './field';

export const orderOption = options({
	dateOrder: defaulted(
		{
			displayName: 'Date Order',
			name: 'dateOrder',
			type: 'options',
			options: [
				{
					name: 'Only When Unambiguous',
					value: 'unambiguous',
					description: 'Refuse a date such as 03/04/2027',
				},
				{ name: 'Day First', value: 'dayFirst', description: '03/04/2027 is 3 April' },
				{ name: 'Month First', value: 'monthFirst', description: '03/04/2027 is March 4' },
			],
			default: 'unambiguous',
			description: 'How to read a date that has the year last',
		},
		oneOf(DATE_ORDERS),
	),
});

const doorOptions = {
	...orderOption,
	...options({
		inputTimeZone: refusingEmptyExpression(
			{
				displayName: 'Input Time Zone',
				name: 'inputTimeZone',
				type: 'string',
				default: '',
				placeholder: 'e.g. UTC',
				description: "The zone of times that have no offset, when that is not the door's",
			},
			parseTimeZone,
		),
		datesOnly: optional(
			{
				displayName: 'Dates Only',
				name: 'datesOnly',
				type: 'boolean',
				default: false,
				description:
					'Whether a timestamp at midnight stands for its day, as in the date columns of many databases. Any other time is then refused.',
			},
			parseFlag,
		),
	}),
};

export const CHECK_IN: INodeProperties = {
	displayName: 'Check-In Time',
	name: 'checkInTime',
	type: 'string',
	default: '',
	placeholder: 'e.g. 15:00',
	description: 'When access begins, for a start that is a day without a time',
};

export const CHECK_OUT: INodeProperties = {
	displayName: 'Check-Out Time',
	name: 'checkOutTime',
	type: 'string',
	default: '',
	placeholder: 'e.g. 11:00',
	description: 'When access ends, for an end that is a day without a time',
};

type DateParser = (value: unknown, reading: DateReading) => Moment;
type FieldMaker<T> = (
	property: INodeProperties,
	parse: (value: unknown, input: FieldInput) => Moment,
) => Field<T>;

/** A date in the workflow's zone. */
export function dateField<T>(
	kind: FieldMaker<T>,
	property: INodeProperties,
	parse: DateParser,
	{ readsPickedDays = false } = {},
): Field<T> {
	const field = kind(property, (value, input) =>
		parse(value, {
			dateOrder: input.other(orderOption.dateOrder),
			isPicked: readsPickedDays && isInTheField(input.saved),
			workflowZone: input.timeZone,
		}),
	);
	return { ...field, companions: orderOption };
}

/** The start or end of access to a door. `hour` is the field that gives a day alone its time. */
export function doorDate<T>(
	kind: FieldMaker<T>,
	property: INodeProperties,
	parse: DateParser,
	hour: Field<string | undefined>,
	allDayMeans?: Field<DateReading['allDayMeans']>,
): Field<T> {
	const field = kind(property, (value, input) =>
		parse(value, {
			...readingAtDoor(input),
			waitsForDoor: true,
			hour: input.other(hour),
			allDayMeans: allDayMeans && input.other(allDayMeans),
		}),
	);
	return { ...field, companions: doorOptions };
}

function isInTheField(saved: unknown): boolean {
	return !(isExpression(saved) && String(saved).includes('{{'));
}

function readingAtDoor({ other, timeZone, saved }: FieldInput): DateReading {
	return {
		dateOrder: other(doorOptions.dateOrder),
		inputTimeZone: other(doorOptions.inputTimeZone),
		datesOnly: other(doorOptions.datesOnly),
		isPicked: isInTheField(saved),
		workflowZone: timeZone,
	};
}

/** A second reading of a `doorDate`, which gives how its value was written. The form shows the field once. */
export function writtenAs(date: Field<unknown>): Field<ReturnType<typeof kindOfDate> | undefined> {
	return {
		...date,
		read: (input) => ifReadable((value) => kindOfDate(value, readingAtDoor(input)), input.value),
	};
}

/** Whether the builder has chosen a check-out time. A default does not show what they meant. */
function isChosen(hour: Field<unknown>): Field<boolean> {
	return { ...hour, read: ({ saved }) => !isBlank(saved) && saved !== hour.property.default };
}

/** Refuses an End whose midnight could also stand for a day, unless another field settles that. */
export function endAfter<T>(
	start: Field<unknown>,
	end: Field<T>,
	checkOutTime: Field<unknown>,
): Field<T> {
	return {
		...end,
		read(input) {
			const endIs = writtenAs(end).read(input);
			const startIs = (): unknown => input.other(writtenAs(start));
			if (endIs === 'picked' && startIs() === 'time' && !input.other(isChosen(checkOutTime)))
				throw MIDNIGHT_OR_DAY;
			if (
				endIs === 'midnight' &&
				startIs() === 'midnight' &&
				input.other(doorOptions.datesOnly) === undefined
			)
				throw BOTH_MIDNIGHTS;
			return end.read(input);
		},
	};
}

export const zoneOption = options({
	timeZone: optional(
		{
			displayName: 'Time Zone',
			name: 'timeZone',
			type: 'string',
			default: '',
			placeholder: 'e.g. Europe/Amsterdam',
			description:
				"The zone of the clock at the door. By default the lock's own. Needed for a group whose locks are in different zones.",
		},
		parseTimeZone,
	),
});
