import { type Doors, locksOf } from '../../api/locks';
import {
	type Moment,
	parseTimeZone,
	wallTimeAsUtc,
	toWallTime,
	type WallTime,
	WIDEST_OFFSET_MS,
} from '../../input/timeZone';
import { ifReadable } from '../../input/value';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';

/** The clock at a door, at one moment. Where its zone is not known, it throws only if that matters. */
export class DoorClock {
	private shows: WallTime | undefined;

	constructor(
		private readonly zone: string | Failure,
		readonly now: number,
	) {}

	/** A `timeZone` that the builder gave takes the place of the lock's. */
	static async at(bold: BoldClient, doors: Doors, timeZone?: string): Promise<DoorClock> {
		return new DoorClock(timeZone ?? (await attempt(zoneOfLocks(bold, doors))), Date.now());
	}

	/** Undefined when the zone is not known. */
	get shownTime(): WallTime | undefined {
		return this.zone instanceof Failure ? undefined : (this.shows ??= this.wallTimeOf(this.now));
	}

	wallTimeOf(moment: Moment): WallTime {
		if (typeof moment === 'string') return moment;
		if (this.zone instanceof Failure) throw this.zone;
		return toWallTime(moment, this.zone);
	}

	isPast(time: WallTime): boolean {
		if (this.isFar(time)) return wallTimeAsUtc(time) < this.now;
		return time <= (this.shownTime ?? this.wallTimeOf(this.now));
	}

	/** Undefined for a time near now, when the zone is not known. */
	knowsPast(time: WallTime): boolean | undefined {
		return this.zone instanceof Failure && !this.isFar(time) ? undefined : this.isPast(time);
	}

	private isFar(time: WallTime): boolean {
		return Math.abs(wallTimeAsUtc(time) - this.now) > WIDEST_OFFSET_MS;
	}
}

export async function zoneOfLocks(bold: BoldClient, doors: Doors): Promise<string> {
	const zones = new Set(
		(await locksOf(bold, doors)).map(({ timeZone }) => ifReadable(parseTimeZone, timeZone)),
	);
	const [zone] = zones;
	if (zone && zones.size === 1) return zone;
	throw new Failure(
		zone && !zones.has(undefined)
			? `The locks of this group are in different time zones (${[...zones].join(', ')})`
			: "Bold did not give the lock's time zone",
		{ code: 'NoTimeZone', status: 200, advice: "Set the option 'Time Zone'." },
	);
}
