import { DAY_MS } from '../timeOfDay';
import { wallTimeAt } from '../timeZone';
import { InvalidValue } from '../value';
import { type Component, onlyOne, type Property } from './components';
import type { Days, Period } from './entry';
import { type Duration, readDuration, readTime, type WrittenTime } from './times';
import { UTC, type Zone, type Zones } from './zones';

/** A written time with its zone. A day has none, and neither has a time by the door's own clock. */
export interface ZonedTime extends WrittenTime {
	zone?: Zone;
}

export interface TimeReading {
	zones: Zones;
	/** The zone for times that name none, or an unknown one. */
	defaultZone?: Zone;
}

const LATEST = Date.UTC(9000, 0);

/** An instant, or for a time without a zone the reading of the clock. */
export function instantOf({ wall, zone }: ZonedTime): number {
	return zone ? zone(wall) : wall;
}

/** When one event is, and how long each of its occurrences lasts. */
export class Timing {
	readonly start: ZonedTime;
	readonly length: Duration;
	/** The length by the clock, which differs when the clocks change. */
	private readonly writtenMs: number;

	constructor(
		event: Component,
		private readonly reading: TimeReading,
	) {
		const [start, end, duration] = ['DTSTART', 'DTEND', 'DURATION'].map((name) =>
			onlyOne(event, name),
		);
		if (!start) throw new InvalidValue('has no DTSTART');
		this.start = this.zoned(start, 'DTSTART');
		const last = end && this.zoned(end, 'DTEND');
		const byEnd = last && this.lengthTo(last);
		const byDuration = duration && readDuration(duration.value);
		if (byEnd && byDuration && msOf(byEnd) !== msOf(byDuration))
			throw new InvalidValue('has a DTEND and a DURATION that disagree');
		this.length = byEnd ?? byDuration ?? { days: this.start.isDay ? 1 : 0, ms: 0 };
		this.writtenMs = last ? last.wall - this.start.wall : this.lengthMs;
		if (this.start.isDay && this.length.ms % DAY_MS !== 0)
			throw new InvalidValue('starts on a day, and lasts a part of one');
	}

	get lengthMs(): number {
		return msOf(this.length);
	}

	periodFrom(start: ZonedTime, length = this.length): Period {
		const { wall, zone, isDay } = start;
		const end = wall + msOf(length);
		if (end > LATEST) throw new InvalidValue('has no real end');
		if (isDay) return { isAllDay: true, ...daysBetween(wall, end) };
		const writtenEnd = length === this.length ? wall + this.writtenMs : end;
		const areMidnights = wall % DAY_MS === 0 && writtenEnd % DAY_MS === 0;
		return {
			isAllDay: false,
			start: zone ? zone(wall) : wallTimeAt(wall),
			end: zone ? zone(wall + length.days * DAY_MS) + length.ms : wallTimeAt(end),
			days: areMidnights ? daysBetween(wall, writtenEnd) : undefined,
		};
	}

	/**
	 * Reads another time of this event, such as an EXDATE. One that names no zone is in the zone of
	 * the start.
	 */
	related(property: Property, name: string): ZonedTime {
		const time = this.zoned(property, name);
		if (time.isDay || this.start.isDay) return { ...time, zone: undefined };
		if (!time.isUtc && !property.parameters.TZID) return { ...time, zone: this.start.zone };
		if (this.start.zone) return time;
		throw new InvalidValue(`has a ${name} in a time zone, and a DTSTART in none`);
	}

	lengthTo(end: ZonedTime, start = this.start): Duration {
		if (end.isDay !== start.isDay)
			throw new InvalidValue('has a day at one end, and a time at the other');
		if (Boolean(end.zone) !== Boolean(start.zone))
			throw new InvalidValue('has a time zone at only one end');
		return { days: 0, ms: instantOf(end) - instantOf(start) };
	}

	private zoned({ value, parameters: { TZID, VALUE } }: Property, name: string): ZonedTime {
		const time = readTime(value, name);
		if (VALUE?.toUpperCase() === 'DATE' && !time.isDay) {
			// Some feeds write midnight behind a day.
			if (time.wall % DAY_MS === 0) return { ...time, isDay: true };
			throw new InvalidValue(`has a ${name} that is both a day and a time`);
		}
		if (time.isDay) return time;
		const { zones, defaultZone } = this.reading;
		const zone = time.isUtc ? UTC : TZID ? zones.named(TZID) : defaultZone;
		if (!(zone instanceof InvalidValue)) return { ...time, zone };
		if (defaultZone) return { ...time, zone: defaultZone };
		throw zone;
	}
}

function daysBetween(start: number, end: number): Days {
	return { start: wallTimeAt(start).slice(0, 10), end: wallTimeAt(end).slice(0, 10) };
}

export function msOf({ days, ms }: Duration): number {
	return days * DAY_MS + ms;
}
