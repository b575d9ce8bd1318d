import { type DateReading, dayOf, parseEnd, parseStart } from './moment';
import { dateOfParts } from './stamp';
import { toWallTime } from './timeZone';
import { hasFields, unwrapped } from './value';

type Reading = DateReading & { workflowZone: string };

/** What databases and workbooks write for a date that is not set. */
const NOT_SET = /^(?:0|0000-00-00.*|00[-/.]00[-/.]0000)$/;
const NO_END =
	/^(?:never|no end|indefinite(?:ly)?|unlimited|permanent|ongoing|nooit|onbepaald(?:e tijd)?|onbeperkt|nie(?:mals)?|unbefristet|unbegrenzt|jamais|ind[ée]termin[ée]e?|illimit[ée]e?)$/i;
/** The last days of 2999 and 9999, as dates and as a workbook's day counts. */
const END_OF_TIME = /^[29]999-12-31|^\d\d[-/.]\d\d[-/.][29]999\b|^(?:401768|2958465)(?:[.,]\d+)?$/;

const OLD_YEAR = '(?:0001|1[78]\\d\\d|19[0-6]\\d)';
const BEFORE_1970 = new RegExp(
	`^${OLD_YEAR}[-/.]\\d\\d?[-/.]\\d|^[\\p{L}\\d][\\p{L}\\d ,./-]{2,25}[-/. ]${OLD_YEAR}(?:$|[ ,]+\\d\\d?:)`,
	'u',
);
/** From 1908 to 1999. A smaller number is more likely a year. */
const OLD_DAY_COUNTS = { first: 3000, last: 36_525 };

/** Active Directory counts tenths of a microsecond from 1601. Its largest number means never. */
const FILE_TIME = /^1\d{17}$/;
const FILE_TIME_NEVER = /^9223372036854(?:775807|776000)$/;
const FILE_TIME_START_MS = Date.UTC(1601, 0, 1);

function dayOfFileTime(text: string, { workflowZone }: Reading, earlierMs = 0): string {
	const ms = FILE_TIME_START_MS + Number(text.slice(0, -4)) - earlierMs;
	return toWallTime(ms, workflowZone).slice(0, 10);
}

const textOf = (cell: unknown): string => String(unwrapped(cell)).slice(0, 100).trim();

/** A date as Notion gives it, with a `start` and perhaps an `end`, as a calendar does, or in parts. */
export function isDateObject(cell: object): boolean {
	return ['start', 'date', 'dateTime', 'year'].some((name) => name in cell);
}

/** Of Notion's date, the given end. One that is a single day has only a `start`. */
function edgeOf(cell: unknown, edge: 'start' | 'end'): unknown {
	const value = unwrapped(cell);
	return hasFields(value) && 'start' in value
		? value[edge] || value.start || 0
		: (dateOfParts(cell) ?? cell);
}

/** Gives nothing for a day so long ago that the usual reading of dates would refuse it. */
export function parseFirstDay(value: unknown, reading: Reading): string | undefined {
	const cell = edgeOf(value, 'start');
	const text = textOf(cell);
	const isOldCount = Number(text) >= OLD_DAY_COUNTS.first && Number(text) <= OLD_DAY_COUNTS.last;
	if (NOT_SET.test(text) || BEFORE_1970.test(text) || isOldCount) return undefined;
	if (FILE_TIME.test(text)) return dayOfFileTime(text, reading);
	return dayOf(parseStart, cell, reading);
}

/** Gives nothing for the ways in which lists say that there is no end. */
export function parseLastDay(value: unknown, reading: Reading): string | undefined {
	const cell = edgeOf(value, 'end');
	const text = textOf(cell);
	if ([NOT_SET, NO_END, END_OF_TIME, FILE_TIME_NEVER].some((pattern) => pattern.test(text)))
		return undefined;
	// An account that expires at the end of a day is stored as the midnight that follows that day.
	if (FILE_TIME.test(text)) return dayOfFileTime(text, reading, 1000);
	return dayOf(parseEnd, cell, reading);
}
