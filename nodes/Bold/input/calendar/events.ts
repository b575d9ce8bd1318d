import { readCalendarValue } from '../calendarValue';
import { latestReading, parseStart } from '../moment';
import { parseStayStatus, type StayStatus } from '../status/stayWords';
import { START_OF_DAY } from '../timeOfDay';
import { hasFields, InvalidValue, isBlank, orProblem } from '../value';
import { type CalendarEntry, isOfBookingCom, type Period, ROOM_DECLINED } from './entry';

type Item = Record<string, unknown>;

/** Google's and Outlook's kinds of event that are about the calendar's owner. */
const NO_VISITS = [
	'birthday',
	'focusTime',
	'outOfOffice',
	'workingLocation',
	'oof',
	'workingElsewhere',
];

export const CARRIES_A_RULE = new InvalidValue(
	'repeats by a rule, and shows only its first date',
	"Let the calendar node give every occurrence, and set 'Stays From' to 'Calendar Events'. For an iCalendar file, choose 'Calendar File'.",
);

/**
 * Whether an item holds a rule for repeating, as Google, Outlook or n8n's reader of iCalendar files
 * writes it.
 */
export function carriesRule({ recurrence, recurrenceRule, rrule, RRULE, type }: Item): boolean {
	const isRule = (value: unknown): boolean =>
		hasFields(value) ? Object.keys(value).length > 0 : /FREQ=|^RDATE/i.test(String(value));
	return type === 'seriesMaster' || [recurrence, recurrenceRule, rrule, RRULE].some(isRule);
}

/** Outlook's Simplified output hides which events repeat, are cancelled or last all day. */
export function isSimplified(item: Item): boolean {
	return 'subject' in item && !('isCancelled' in item) && !('type' in item);
}

/** An item of n8n's Google Calendar or Outlook node. */
export function readEvent(item: Item, inputTimeZone?: string): CalendarEntry {
	const series = seriesOf(item);
	const entry: CalendarEntry = {
		uid: uidOfEvent(item),
		title: textIn(item.summary ?? item.subject)?.slice(0, 500),
		status: 'confirmed',
		series: series && '',
		whyNoStay: whyNoStay(item),
		isFromBookingCom: isOfBookingCom(item.iCalUID, item.uid),
	};
	const period = orProblem(() => {
		entry.status = statusOf(item);
		if (carriesRule(item)) throw CARRIES_A_RULE;
		return periodOf(item, inputTimeZone);
	});
	if (!(period instanceof InvalidValue)) return { ...entry, period };
	const latest = carriesRule(item) ? undefined : latestReading(item.start, item.end);
	return { ...entry, problem: period, latest };
}

export function uidOfEvent(item: Item): string | undefined {
	return seriesOf(item) ?? textIn(item.id);
}

function seriesOf(item: Item): string | undefined {
	return textIn(item.recurringEventId ?? item.seriesMasterId);
}

function textIn(value: unknown): string | undefined {
	return isBlank(value) || typeof value === 'object' ? undefined : String(value).trim();
}

/** Google marks the attendee whose calendar it is as `self`. In a room's calendar, that is the room. */
function whyNoStay({ eventType, showAs, attendees }: Item): string | undefined {
	const kind = NO_VISITS.find((one) => one === eventType || one === showAs);
	if (kind) return `It is an entry of the kind ${kind}.`;
	const hasDeclined = (one: unknown): boolean =>
		hasFields(one) && one.self === true && one.responseStatus === 'declined';
	return [attendees].flat().some(hasDeclined) ? ROOM_DECLINED : undefined;
}

function statusOf({ status, isCancelled, isDraft, showAs }: Item): StayStatus {
	if (isCancelled === true) return 'cancelled';
	if (isDraft === true || showAs === 'tentative') return 'tentative';
	return isBlank(status) ? 'confirmed' : about('status', () => parseStayStatus(status));
}

function periodOf(item: Item, inputTimeZone?: string): Period {
	const [start, end] = ['start', 'end'].map((name) => {
		const value = about(name, () => readCalendarValue(item[name]));
		if (value) return value.stamp;
		throw new InvalidValue(
			`has no ${name} as Google Calendar or Outlook gives it`,
			"Connect the calendar's node directly, or set 'Stays From' to 'Input Items' and map the fields.",
		);
	});
	// Outlook gives an all-day event as midnights in UTC, whatever the calendar's zone.
	const areMidnights = [start, end].every(({ time }) => time === START_OF_DAY);
	const isAllDay = (!start.time && !end.time) || (areMidnights && item.isAllDay === true);
	if (isAllDay) return { isAllDay, start: start.date, end: end.date };
	if (item.isAllDay === true || !start.time || !end.time)
		throw new InvalidValue('lasts all day, and does not run from midnight to midnight');
	const momentOf = (name: string): Period['start'] =>
		about(name, () => parseStart(item[name], { inputTimeZone }));
	const days = areMidnights ? { start: start.date, end: end.date } : undefined;
	return { isAllDay, start: momentOf('start'), end: momentOf('end'), days };
}

function about<T>(name: string, read: () => T): T {
	const value = orProblem(read);
	if (!(value instanceof InvalidValue)) return value;
	throw new InvalidValue(`has a field "${name}" that ${value.message}`, value.advice);
}
