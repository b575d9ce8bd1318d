import { indexBy } from '../lists';
import { DAY_MS } from '../timeOfDay';
import { wallTimeAsUtc } from '../timeZone';
import { ifReadable, InvalidValue, orProblem } from '../value';
import { calendarsIn, type Component, onlyOne, textOf } from './components';
import { type CalendarEntry, isOfBookingCom } from './entry';
import { latestTimeOf } from './latest';
import { Effort, TooMuchWork } from './repeats';
import { outdatedAmong, uidOf } from './revisions';
import { type Horizon, occurrencesOf } from './series';
import { standingOf } from './standing';
import { type TimeReading, Timing } from './timing';
import { ianaZone, Zones } from './zones';

/** Wider than any zone's offset, a check-out time and the extra minutes together. */
const MARGIN_MS = 4 * DAY_MS;

/** One event of the file: one entry, or for a series its occurrences around now and the next after. */
export interface FileEvent {
	/** Its place among the file's events, counted from 1. */
	number: number;
	entries: CalendarEntry[];
}

export interface CalendarFile {
	events: FileEvent[];
	/** The app that made each calendar in the file, also one without events. */
	makers: Array<string | undefined>;
}

/**
 * Reads an iCalendar file by RFC 5545. A fault in the file throws, and a fault in one entry becomes
 * that entry's `problem`.
 */
export function readCalendarFile(bytes: Buffer, now: number, inputTimeZone?: string): CalendarFile {
	const effort = new Effort();
	const horizon = { from: now - MARGIN_MS, to: now + MARGIN_MS };
	const calendars = calendarsIn(bytes);
	const outdated = outdatedAmong(calendars.flatMap(eventsIn));
	let count = 0;
	const events = calendars.flatMap((calendar) => {
		const reader = new EventReader(calendar, effort, horizon, inputTimeZone);
		const byUid = indexBy(eventsIn(calendar), (event) =>
			outdated.has(event) ? [] : [uidOf(event)],
		);
		return eventsIn(calendar).flatMap((event) => {
			const number = ++count;
			if (outdated.has(event)) return [];
			const family = byUid.get(uidOf(event) ?? '') ?? [event];
			if (family.length > 1) effort.spend(family.length);
			// A changed occurrence is read together with its series. If the file lacks the series, the
			// first change stands for it.
			const isRead = !isChange(event) || (family.every(isChange) && event === family[0]);
			return isRead ? { number, entries: reader.entriesOf(event, family) } : [];
		});
	});
	return { events, makers: calendars.map(makerOf) };
}

function eventsIn({ children }: Component): Component[] {
	return children.filter(({ name }) => name === 'VEVENT');
}

/** A PRODID without its version numbers and language, which change while the feed stays the same. */
function makerOf({ properties }: Component): string | undefined {
	return textOf(properties.get('PRODID')?.[0])
		?.slice(0, 200)
		.toLowerCase()
		.replace(/\/\/[a-z]{2}(?:[-_][a-z]{2})?$/, '')
		.replace(/(?:\bv)?\d+(?:\.\d+)+[\w.+-]*|\bv?\d+\b/g, '')
		.replace(/[^\p{L}\p{N}]/gu, '');
}

function isChange({ properties }: Component): boolean {
	return properties.has('RECURRENCE-ID');
}

function repeats({ properties }: Component): boolean {
	return ['RRULE', 'RDATE', 'EXDATE'].some((name) => properties.has(name));
}

function changesLaterOnes({ properties }: Component): boolean {
	return properties.get('RECURRENCE-ID')?.some(({ parameters }) => parameters.RANGE) === true;
}

class EventReader {
	private readonly times: TimeReading;
	private readonly maker: string | undefined;
	private readonly productId: string | undefined;
	private readonly isCancellation: boolean;

	constructor(
		calendar: Component,
		private readonly effort: Effort,
		private readonly horizon: Horizon,
		inputTimeZone?: string,
	) {
		const [productId, method] = ['PRODID', 'METHOD'].map((name) =>
			textOf(calendar.properties.get(name)?.[0]),
		);
		this.productId = productId;
		this.maker = makerOf(calendar);
		this.isCancellation = method?.toUpperCase() === 'CANCEL';
		this.times = {
			zones: new Zones(calendar, effort),
			defaultZone: inputTimeZone ? ianaZone(inputTimeZone) : undefined,
		};
	}

	/** `family` holds all events that have this event's UID, including the event itself. */
	entriesOf(event: Component, family: Component[]): CalendarEntry[] {
		const uid = uidOf(event);
		const entry: CalendarEntry = {
			uid,
			title: titleOf(event),
			status: this.isCancellation ? 'cancelled' : 'confirmed',
			maker: this.maker,
			isFromBookingCom: isOfBookingCom(this.productId, uid),
		};
		const entries = orProblem(() => {
			if (!isChange(event) && !this.isCancellation) Object.assign(entry, standingOf(event));
			return this.read(event, family, entry);
		});
		if (entries instanceof TooMuchWork) throw entries;
		if (!(entries instanceof InvalidValue)) return entries;
		const latest = latestTimeOf([event, ...family.filter(isChange)], this.effort);
		return [{ ...entry, problem: entries, latest }];
	}

	private read(event: Component, family: Component[], entry: CalendarEntry): CalendarEntry[] {
		const isOneOff = !repeats(event) && !family.some(isChange);
		const changes = family.filter((one) => isChange(one) && !this.isLongPast(one));
		// If the file lacks the series, the first changed occurrence that can be read stands for it.
		const isReadable = (one: Component): unknown => ifReadable(() => this.timingOf(one), one);
		const timing = this.timingOf((isChange(event) && family.find(isReadable)) || event);
		const own = { ...entry, period: timing.periodFrom(timing.start) };
		if (isOneOff || entry.status === 'cancelled') return [own];

		checkSeries(event, family, changes);
		const series = { ...entry, series: String(own.period.start) };
		const changed = changes.flatMap((change) => onlyOne(change, 'RECURRENCE-ID') ?? []);
		const occurrences = isChange(event)
			? []
			: occurrencesOf(event, timing, changed, this.horizon, this.effort);
		const entries = [
			...occurrences.map((occurrence) => ({ ...series, ...occurrence })),
			...changes.map((change) => {
				const moved = this.timingOf(change);
				return {
					...series,
					...standingOf(change, isChange(event) ? undefined : event),
					title: titleOf(change) ?? entry.title,
					period: moved.periodFrom(moved.start),
				};
			}),
		];
		if (entries.length > 0) return entries;
		// The series has no occurrence left: it is over, or every date was taken out.
		const isPast = timing.start.wall + timing.lengthMs < this.horizon.from;
		return [{ ...own, series: series.series, status: isPast ? entry.status : 'cancelled' }];
	}

	/** Whether a changed occurrence is so far past that it cannot matter, and so need not be readable. */
	private isLongPast(change: Component): boolean {
		const latest = changesLaterOnes(change) ? undefined : latestTimeOf([change], this.effort);
		return latest !== undefined && wallTimeAsUtc(latest) < this.horizon.from;
	}

	private timingOf(event: Component): Timing {
		if (event.strayLine) throw new InvalidValue('has a line that is no property');
		return new Timing(event, this.times);
	}
}

function checkSeries(event: Component, family: Component[], changes: Component[]): void {
	if (changes.some(changesLaterOnes))
		throw new InvalidValue(
			'changes all later occurrences with RANGE, which the node cannot follow',
		);
	if (new Set(changes.map((one) => onlyOne(one, 'RECURRENCE-ID')?.value)).size < changes.length)
		throw new InvalidValue('changes one occurrence twice');
	const linesOf = ({ properties }: Component): string => JSON.stringify([...properties].sort());
	if (
		family.some((other) => other !== event && !isChange(other) && linesOf(other) !== linesOf(event))
	)
		throw new InvalidValue('has two forms in the file, and neither has the higher SEQUENCE');
}

function titleOf({ properties }: Component): string | undefined {
	return textOf(properties.get('SUMMARY')?.[0])?.slice(0, 500);
}
