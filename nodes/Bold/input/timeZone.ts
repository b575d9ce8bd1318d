import { DAY_MS } from './timeOfDay';
import { cellText, ifReadable, InvalidValue } from './value';
import { WINDOWS_ZONES } from './windowsZones';

/**
 * A time as a local clock shows it, with no zone. It is written YYYY-MM-DDTHH:MM:SS, which sorts as
 * text.
 */
export type WallTime = string;

/** Milliseconds since 1970 when the value named its offset, and otherwise a `WallTime`. */
export type Moment = number | WallTime;

/** No clock is further from UTC than this. */
export const WIDEST_OFFSET_MS = 14 * 3_600_000;

export const NAME_THE_ZONE =
	"Set the option 'Input Time Zone' to it, by a name like Europe/Amsterdam.";

const clocks = new Map<string, Intl.DateTimeFormat>();

/** Abbreviations are refused: the platform reads BST as Bangladesh, and EST as never on summer time. */
export function parseTimeZone(value: unknown): string {
	const name = cellText(value, 100);
	const clock = /^utc$|\//i.test(name) ? clockIn(name) : undefined;
	if (!clock) throw new InvalidValue('is not a time zone', 'Use a name like Europe/Amsterdam.');
	return clock.resolvedOptions().timeZone;
}

/** A zone as a calendar names it, by IANA or by Windows. */
export function zoneNamed(name: unknown): string | undefined {
	const key = String(name).toLowerCase();
	if (key === 'gmt' || key === 'tzone://microsoft/utc') return 'UTC';
	const windows = WINDOWS_ZONES.get(key) ?? WINDOWS_ZONES.get(`${key} standard time`);
	return windows ?? ifReadable(parseTimeZone, name);
}

/** A moment in milliseconds, with a time on the wall counted as if it were UTC. */
export function wallTimeAsUtc(moment: Moment): number {
	return typeof moment === 'number' ? moment : Date.parse(`${moment}Z`);
}

/** The reverse of `wallTimeAsUtc`. */
export function wallTimeAt(ms: number): WallTime {
	return new Date(ms).toISOString().slice(0, 19);
}

export function shifted(moment: Moment, ms: number): Moment {
	if (typeof moment === 'number') return moment + ms;
	return ms === 0 ? moment : wallTimeAt(wallTimeAsUtc(moment) + ms);
}

export function toWallTime(moment: Moment, zone: string): WallTime {
	if (typeof moment === 'string') return moment;
	const clock = clockIn(zone);
	if (!clock) throw new RangeError(`Unknown time zone ${zone}`);
	// This runs several times for each calendar entry, and `formatToParts` costs several times as much.
	const [month, day, year, hour, minute, second] = clock.format(moment).split(/\D+/);
	return `${year}-${month}-${day}T${hour}:${minute}:${second}`;
}

/** ISO 8601 in UTC. Of an hour that the clock shows twice, this takes the first. */
export function toInstant(moment: Moment, zone: string): string {
	if (typeof moment === 'number') return new Date(moment).toISOString();
	const asIfUtc = Date.parse(`${moment}Z`);
	const [before, after] = [asIfUtc - DAY_MS, asIfUtc + DAY_MS].map(
		(probe) => asIfUtc - (Date.parse(`${toWallTime(probe, zone)}Z`) - probe),
	);
	const instant = [before, after].find((candidate) => toWallTime(candidate, zone) === moment);
	return new Date(instant ?? before).toISOString();
}

function clockIn(timeZone: string): Intl.DateTimeFormat | undefined {
	const key = timeZone.toLowerCase();
	try {
		const clock =
			clocks.get(key) ??
			new Intl.DateTimeFormat('en-US', {
				timeZone,
				hourCycle: 'h23',
				year: 'numeric',
				month: '2-digit',
				day: '2-digit',
				hour: '2-digit',
				minute: '2-digit',
				second: '2-digit',
			});
		clocks.set(key, clock);
		return clock;
	} catch {
		return undefined;
	}
}
