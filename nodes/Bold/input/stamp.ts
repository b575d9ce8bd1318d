import { type DateOrder, readCalendarDay, WRITE_AS_ISO } from './calendarDay';
import { parseTimeOfDay, SECONDS_IN_A_DAY } from './timeOfDay';
import { hasFields, InvalidValue, isBlank, numericText, unwrapped } from './value';

/** A date as it was written, before anything is made of it. */
export interface Stamp {
	/** YYYY-MM-DD. */
	date: string;
	/** HH:MM:SS. None for a day alone. */
	time?: string;
	offsetMs?: number;
}

/** Where a workbook counts its days from. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** 2000 to 2099. A smaller number is more likely something else, such as a year. */
const DAY_COUNTS = { first: 36_526, last: 73_050 };

const SEPARATOR = /^(?:t|,? (?:(?:at|om|um|à|a) )?)/;
const OFFSET = / ?(?:z|(utc|gmt)?([+-])(\d{1,2}):?(\d\d)?|utc|gmt)(?: \(.+\)|\[.+\])?$/;
const CLOCK = '\\d\\d?(?:[:.hu]\\d\\d){0,2} ?(?:[ap]m|h|u|uhr|uur)?';
const SPAN = new RegExp(`^${CLOCK} ?(?:-|to|until|tot|bis|à) ?${CLOCK}$`);

export function readStamp(value: unknown, order?: DateOrder): Stamp {
	const text = numericText(dateValueAsText(value), 100)
		.normalize('NFC')
		.toLowerCase()
		// This is how n8n prints one of its date values inside other text.
		.replace(/^\[datetime: (.*)\]$/, '$1')
		// This is ISO 8601 without separators, as in 20270701T1300.
		.replace(
			/^(\d{8})t(\d\d)(\d\d)(\d\d)?/,
			(_, day, hour, minute, second = '00') => `${day}t${hour}:${minute}:${second}`,
		);
	if (/^\d+([.,]\d+)?$/.test(text) && !/^(19|20)\d{6}$/.test(text)) return fromNumber(text);

	const { date, rest } = readCalendarDay(text, order);
	if (rest === '') return { date };
	if (!SEPARATOR.test(rest)) throw new InvalidValue('is not a date and time', WRITE_AS_ISO);
	return { date, ...readClock(rest.replace(SEPARATOR, ''), rest.startsWith('t')) };
}

export function stampAt(instant: number): Stamp {
	const [date, time] = new Date(instant).toISOString().slice(0, 19).split('T');
	return { date, time, offsetMs: 0 };
}

function readClock(text: string, isIso: boolean): Pick<Stamp, 'time' | 'offsetMs'> {
	const offset = OFFSET.exec(text);
	const clock = text.slice(0, offset?.index);
	if (offset ? isSpan(clock, offset, isIso) : SPAN.test(text)) {
		throw new InvalidValue(
			'is a span of hours, not one time with an offset',
			'Give the start and the end in their own fields. Write an offset like 2027-07-01T15:00:00-05:00.',
		);
	}
	if (/\d ?[a-z]{1,4}t$/.test(clock.replace(/ ?[ap]m\b/, ''))) {
		throw new InvalidValue(
			"ends in a time zone's abbreviation, which can mean several zones",
			'Leave it out, or write the offset, such as +02:00.',
		);
	}
	const time = parseTimeOfDay(clock);
	if (!offset) return { time };

	const [, , sign, hours = 0, minutes = 0] = offset;
	if (Number(hours) > (sign === '-' ? 12 : 14) || ![0, 30, 45].includes(Number(minutes))) {
		throw new InvalidValue('has an impossible offset from UTC', WRITE_AS_ISO);
	}
	return {
		time,
		offsetMs: (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000),
	};
}

/**
 * 09:00-11:00 and 22:00-06:00 are how people write hours. A program that writes an offset gives
 * itself away by seconds, a T, the letters GMT, four digits in a row, or a space before the sign.
 */
function isSpan(
	clock: string,
	[whole, named, sign, hours, minutes]: string[],
	isIso: boolean,
): boolean {
	if (sign !== '-' || named || /[([]/.test(whole) || /:\d\d:\d\d/.test(clock)) return false;
	const endsLater = Number(hours) * 60 + Number(minutes ?? 0) > parseInt(clock) * 60;
	// Hardly anyone lives further west than Hawaii, at -10.
	if (isIso) return endsLater && (Number(hours) > 10 || Number(minutes ?? 0) > 0);
	if (/-\d{4}/.test(whole)) return endsLater && Number(hours) > 10;
	return endsLater || !whole.startsWith(' ');
}

/** Luxon's and JavaScript's dates. They may come from another realm, where `instanceof` fails. */
function dateValueAsText(cell: unknown): unknown {
	const value = dateOfParts(cell) ?? unwrapped(cell);
	const toJson = (value as { toJSON?: unknown } | null)?.toJSON;
	return typeof toJson === 'function' ? (toJson.call(value) ?? 'invalid date') : value;
}

function fromNumber(digits: string): Stamp {
	// Only ten digits that start with 1 are Unix time. Others could be a date and an hour, such as
	// 2027070115.
	if (/^1\d{9}$/.test(digits)) return stampAt(Number(digits) * 1000);
	if (/^[12]\d{12}$/.test(digits)) return stampAt(Number(digits));
	const days = Number(digits.replace(',', '.'));
	if (days < DAY_COUNTS.first || days >= DAY_COUNTS.last + 1) {
		throw new InvalidValue(
			"is a number that is neither a workbook's day count nor Unix time",
			WRITE_AS_ISO,
		);
	}
	const { date, time } = stampAt(DAY_ZERO + Math.round(days * SECONDS_IN_A_DAY) * 1000);
	return Number.isInteger(days) ? { date } : { date, time };
}

const PARTS = /^(?:year|month|day|hours?|minutes?|seconds?|nanos)$/;

/** The text of a date in the parts `year`, `month` and `day`. A part that this does not know, such as a zone, could change it. */
export function dateOfParts(cell: unknown): string | undefined {
	const value = unwrapped(cell);
	if (!hasFields(value) || !Object.keys(value).every((name) => PARTS.test(name))) return undefined;
	const {
		year,
		month,
		day,
		hours,
		minutes,
		seconds,
		hour = hours,
		minute = minutes,
		second = seconds,
	} = value;
	if ([year, month, day].some(isBlank)) return undefined;
	const padded = (parts: unknown[]): string[] =>
		parts.map((part) => String(part ?? 0).padStart(2, '0'));
	const time =
		isBlank(hour) && isBlank(minute) ? '' : `T${padded([hour, minute, second]).join(':')}`;
	return padded([year, month, day]).join('-') + time;
}
