import { indexBy } from '../lists';
import { parseStayStatus, type StayStatus } from '../stayStatus';
import { DAY_MS } from '../timeOfDay';
import { ifReadable, InvalidValue, orProblem } from '../value';
import { calendarsIn, type Component, onlyOne, textOf } from './components';
import { type CalendarEntry, isOfBookingCom } from './entry';
import { Effort, TooMuchWork } from './repeats';
import { type Horizon, occurrencesOf } from './series';
import { type TimeReading, Timing } from './timing';
import { ianaZone, Zones } from './zones';

/** Wider than any zone's offset, a check-out time and the extra minutes together. */
const MARGIN_MS = 4 * DAY_MS;

/** One event of the file: one entry, or for a series its occurrences around now and the next after. */
export interface FileEvent {
	/** Among the file's events, from 1. */
	number: number;
	entries: CalendarEntry[];
}

/** Reads an iCalendar file by RFC 5545. It throws for the file, and an entry carries its own problem. */
export function readCalendarFile(bytes: Buffer, now: number, inputTimeZone?: string): FileEvent[] {
	const effort = new Effort();
	const horizon = { from: now - MARGIN_MS, to: now + MARGIN_MS };
	let count = 0;
	return calendarsIn(bytes).flatMap((calendar) => {
		const reader = new EventReader(calendar, effort, horizon, inputTimeZone);
		const events = calendar.children.filter(({ name }) => name === 'VEVENT');
		const byUid = indexBy(events, (event) => [uidOf(event)]);
		return events.flatMap((event) => {
			const number = ++count;
			const family = byUid.get(uidOf(event) ?? '') ?? [event];
			if (family.length === 1) return { number, entries: reader.entriesOf(event) };
			effort.spend(family.length);
			const changes = family.filter(isChange);
			// The changes to a series are read with it, or with the first of them if it is not in the file.
			const isRead = !isChange(event) || (changes.length === family.length && event === family[0]);
			return isRead ? { number, entries: reader.entriesOf(event, changes) } : [];
		});
	});
}

function uidOf(event: Component): string | undefined {
	return ifReadable(() => textOf(onlyOne(event, 'UID')), event);
}

function isChange({ properties }: Component): boolean {
	return properties.has('RECURRENCE-ID');
}

class EventReader {
	private readonly times: TimeReading;
	private readonly origin: string | undefined;
	private readonly isCancellation: boolean;

	constructor(
		calendar: Component,
		private readonly effort: Effort,
		private readonly horizon: Horizon,
		inputTimeZone?: string,
	) {
		const [origin, method] = ['PRODID', 'METHOD'].map((name) =>
			textOf(calendar.properties.get(name)?.[0]),
		);
		this.origin = origin;
		this.isCancellation = method?.toUpperCase() === 'CANCEL';
		this.times = {
			zones: new Zones(calendar, effort),
			defaultZone: inputTimeZone ? ianaZone(inputTimeZone) : undefined,
			longAgo: horizon.from,
		};
	}

	entriesOf(event: Component, changes = isChange(event) ? [event] : []): CalendarEntry[] {
		const uid = uidOf(event);
		const entry: CalendarEntry = {
			uid,
			title: titleOf(event),
			status: 'confirmed',
			isFromBookingCom: isOfBookingCom(this.origin, uid),
		};
		const entries = orProblem(() => {
			if (!isChange(event)) entry.status = this.statusOf(event);
			return this.read(event, changes, entry);
		});
		if (entries instanceof TooMuchWork) throw entries;
		return entries instanceof InvalidValue ? [{ ...entry, problem: entries }] : entries;
	}

	private read(event: Component, changes: Component[], entry: CalendarEntry): CalendarEntry[] {
		const timing = this.timingOf(event);
		const own = { ...entry, period: timing.periodFrom(timing.start) };
		const repeats = ['RRULE', 'RDATE', 'EXDATE'].some((name) => event.properties.has(name));
		if ((!repeats && changes.length === 0) || entry.status === 'cancelled') return [own];

		const changed = changes.flatMap((change) => onlyOne(change, 'RECURRENCE-ID') ?? []);
		if (changed.some(({ parameters }) => parameters.RANGE))
			throw new InvalidValue(
				'changes all later occurrences with RANGE, which the node cannot follow',
			);
		if (new Set(changed.map(({ value }) => value)).size < changed.length)
			throw new InvalidValue('changes one occurrence twice');
		const series = { ...entry, series: String(own.period.start) };
		const periods = isChange(event)
			? []
			: occurrencesOf(event, timing, changed, this.horizon, this.effort);
		const entries = [
			...periods.map((period) => ({ ...series, period })),
			...changes.map((change) => {
				const moved = this.timingOf(change);
				const status = change.properties.has('STATUS') ? this.statusOf(change) : entry.status;
				return {
					...series,
					status,
					title: titleOf(change) ?? entry.title,
					period: moved.periodFrom(moved.start),
				};
			}),
		];
		if (entries.length > 0) return entries;
		// Nothing is left of it: it is over, or every date was taken out.
		const isPast = timing.start.wall + timing.lengthMs < this.horizon.from;
		return [{ ...own, series: series.series, status: isPast ? entry.status : 'cancelled' }];
	}

	private timingOf(event: Component): Timing {
		if (event.strayLine) throw new InvalidValue('has a line that is no property');
		return new Timing(event, this.times);
	}

	private statusOf(event: Component): StayStatus {
		if (this.isCancellation) return 'cancelled';
		const word = textOf(onlyOne(event, 'STATUS'));
		const status = word ? ifReadable(parseStayStatus, word) : 'confirmed';
		if (status) return status;
		throw new InvalidValue(`has a STATUS that the node does not know: "${word?.slice(0, 40)}"`);
	}
}

function titleOf({ properties }: Component): string | undefined {
	return textOf(properties.get('SUMMARY')?.[0])?.slice(0, 500);
}
