import type { IExecuteFunctions } from 'n8n-workflow';
import { checkMark, digestOf } from '../../access/bookings/mark';
import { pickDoor } from '../../access/bookings/stay';
import {
	arePast,
	type Entry,
	entryOfCalendar,
	type Fields,
	screener,
	type Screening,
	withdrawalFor,
} from '../../access/bookings/sync/entry';
import type { Settings } from '../../access/bookings/sync/sync';
import { checkOrder } from '../../access/lookups/window';
import { zoneOption } from '../../form/dates';
import { type Field, type InputOf, onlyIf, required, withCompanions } from '../../form/field';
import { binaryPropertyName, isOnlyAFile, readFileBytes } from '../../form/inputFile';
import { canDifferByItem, readItem } from '../../form/listOperation';
import { withIds } from '../../form/lookup';
import {
	CARRIES_A_RULE,
	carriesRule,
	isSimplified,
	readEvent,
	uidOfEvent,
} from '../../input/calendar/events';
import { readCalendarFile } from '../../input/calendar/file';
import { latestReading } from '../../input/moment';
import { oneOf } from '../../input/simple';
import { isEmptyRow, labelOfItem } from '../../input/table/rows';
import { ifReadable, quotable } from '../../input/value';
import { asFailure, badInput, named } from '../../transport/failure';
import { door } from '../share/fields';
import { dates, reference, terms } from './fields';
import { assertStatusExists, hintsOn, standing, standingOf, unknownStatus } from './status';
import { CALENDAR_DEFAULTS } from './syncOptions';

const staysFrom = required(
	{
		displayName: 'Stays From',
		name: 'staysFrom',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'Input Items', value: 'items', description: 'One item for each stay, from any node' },
			{
				name: 'Calendar File',
				value: 'file',
				description:
					'An iCalendar file, such as a rental platform gives, that the node before has downloaded',
			},
			{
				name: 'Calendar Events',
				value: 'events',
				description: 'The items of a Google Calendar or Outlook node',
			},
		],
		default: 'items',
	},
	oneOf(['items', 'file', 'events']),
);

export const source = {
	staysFrom,
	binaryPropertyName: onlyIf(staysFrom, 'file', binaryPropertyName),
};

export const itemFields = withCompanions({
	reference: onlyIf(staysFrom, 'items', reference),
	...door,
	start: onlyIf(staysFrom, 'items', dates.start),
	end: onlyIf(staysFrom, 'items', dates.end),
	startIs: onlyIf(staysFrom, 'items', dates.startIs),
	endIs: onlyIf(staysFrom, 'items', dates.endIs),
	...terms,
	standing,
	...zoneOption,
});

type ItemInput = InputOf<typeof door & typeof dates & typeof terms & typeof zoneOption> & {
	inputTimeZone?: string;
	datesOnly?: boolean;
};
type Input = InputOf<typeof source> & Screening & { list: string };

const SIMPLIFIED = badInput(
	"The item is Outlook's Simplified output, which hides whether an event repeats, is cancelled or is tentative",
	"In the Outlook node, set 'Output' to 'Raw' and switch on 'Include Recurring Event Instances'.",
);

/** Reads the list from wherever the builder has it. */
export async function readEntries(
	context: IExecuteFunctions,
	input: Input,
): Promise<{ entries: Entry[]; makers: string[]; hints: string[] }> {
	const { binaryPropertyName: file, staysFrom: kind, list } = input;
	const items = context.getInputData();
	if (!file && isOnlyAFile(items)) {
		throw badInput(
			"The input is a file, and 'Stays From' is not 'Calendar File'",
			"Set it to 'Calendar File'.",
		);
	}
	const defaults: Screening = kind === 'items' ? {} : CALENDAR_DEFAULTS;
	const screen = screener({
		skipTitles: input.skipTitles ?? defaults.skipTitles,
		maxNights: input.maxNights ?? defaults.maxNights,
	});
	const read = (item: number): ItemInput => readItem(context, item, itemFields) as ItemInput;

	const rows = (file ? [] : items).flatMap(({ json }, item) => {
		const entry: Entry = {
			label: labelOfItem(json, item),
			item,
			reference: kind === 'items' ? tryField(context, item, reference) : uidOfEvent(json),
		};
		return entry.reference === undefined && isEmptyRow(json)
			? []
			: { entry, json, standing: standingOf(context, item) };
	});
	assertStatusExists(rows.map((row) => row.standing));
	const undecided = [
		...new Set(
			rows.flatMap((row) =>
				(row.standing.status ?? row.standing.failure) ? [] : (row.standing.unlisted ?? []),
			),
		),
	];
	const ofRow = ({ entry, json, standing: said }: (typeof rows)[number]): Entry => {
		try {
			if (said.failure) throw said.failure;
			if (!said.status) {
				const { message, advice } = unknownStatus(said.cell, undecided);
				throw badInput(`'Status' ${message}`, advice, quotable(said.cell));
			}
			if (said.unmapped && kind === 'items')
				throw badInput(`'Status' ${said.unmapped.message}`, said.unmapped.advice);
			const withdrawal = withdrawalFor(said);
			if (kind === 'items') return ofMapped(context, { ...entry, withdrawal }, read, screen);
			if (isSimplified(json) && !withdrawal) throw SIMPLIFIED;
			const values = read(entry.item);
			const event = readEvent(json, values.inputTimeZone);
			const own = entryOfCalendar(event, { ...entry, fields: fieldsOf(context, values) }, screen);
			return { ...own, withdrawal: withdrawal ?? own.withdrawal };
		} catch (error) {
			return { ...entry, refusal: asFailure(error), isPast: isPastItem(context, entry.item, kind) };
		}
	};
	const { entries, makers } = file
		? ofFile(context, await readFileBytes(context, file, 'Stays From'), read(0), screen)
		: { entries: rows.map(ofRow), makers: [] };
	// A calendar's events have a status of their own, which needs no mapping.
	const standings = rows
		.map((row) => row.standing)
		.filter(({ cell }) => kind === 'items' || cell !== undefined);
	return {
		entries: entries.map((entry) => withMarkChecked(entry, list)),
		makers,
		hints: hintsOn(standings),
	};
}

/** How to find the node's door, unless each item has its own. */
export function fixedDoorOf(
	context: IExecuteFunctions,
	kind: Input['staysFrom'],
): Settings['fixedDoor'] {
	if (kind !== 'file' && Object.values(door).some((field) => canDifferByItem(context, field)))
		return undefined;
	const input = readItem(context, 0, door);
	return async (bold) => pickDoor(await withIds(bold, input));
}

function ofFile(
	context: IExecuteFunctions,
	bytes: Buffer,
	values: ItemInput,
	screen: ReturnType<typeof screener>,
): { entries: Entry[]; makers: string[] } {
	const fields = fieldsOf(context, values);
	const file = named('The file', () => readCalendarFile(bytes, Date.now(), values.inputTimeZone));
	return {
		makers: file.makers.flatMap((maker) => (maker ? digestOf(maker) : [])),
		entries: file.events.flatMap(({ number, entries }) =>
			entries.map((event) =>
				entryOfCalendar(
					event,
					{ label: `entry ${number}`, item: 0, isImplied: entries.length > 1, fields },
					screen,
				),
			),
		),
	};
}

function ofMapped(
	context: IExecuteFunctions,
	entry: Entry,
	read: (item: number) => ItemInput,
	screen: ReturnType<typeof screener>,
): Entry {
	// Reading the field again throws the message that says why there is no reference.
	if (entry.reference === undefined) readItem(context, entry.item, { reference });
	if (entry.withdrawal) return { ...entry, isPast: isPastItem(context, entry.item, 'items') };
	if (carriesRule(context.getInputData()[entry.item].json))
		throw badInput(`The item ${CARRIES_A_RULE.message}`, CARRIES_A_RULE.advice);
	const values = read(entry.item);
	checkOrder(values);
	const { start, end, guestName: title, minutesLate } = values;
	const isPast = arePast([start, end], minutesLate);
	const own = { ...entry, start, end, title, isPast, fields: fieldsOf(context, values) };
	return {
		...own,
		withdrawal: screen(own),
		startsOnDay: values.startIs === 'day' || values.startIs === 'picked' || values.datesOnly,
	};
}

/**
 * Whether an item's dates are past, for an item that is cancelled or refused and so is not read
 * whole.
 */
function isPastItem(context: IExecuteFunctions, item: number, kind: Input['staysFrom']): boolean {
	const { json } = context.getInputData()[item];
	if (carriesRule(json)) return false;
	const [start, end] = (['start', 'end'] as const).map((name) =>
		kind === 'items'
			? tryField<unknown>(context, item, { ...dates[name], read: ({ value }) => value })
			: json[name],
	);
	return arePast([latestReading(start, end)], tryField(context, item, terms.minutesLate));
}

function tryField<T>(context: IExecuteFunctions, item: number, field: Field<T>): T | undefined {
	return ifReadable(() => readItem(context, item, { field }).field as T, true);
}

function fieldsOf(context: IExecuteFunctions, values: ItemInput): Fields {
	const workflowZone = context.getTimezone();
	return { ...values, workflowZone, withDoor: async (bold) => await withIds(bold, values) };
}

function withMarkChecked(entry: Entry, list: string): Entry {
	try {
		checkMark({ list, reference: entry.reference ?? '' });
		return entry;
	} catch (error) {
		return entry.withdrawal ? entry : { ...entry, refusal: entry.refusal ?? asFailure(error) };
	}
}
