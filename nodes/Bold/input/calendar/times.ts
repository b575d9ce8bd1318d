import { DAY_MS } from '../timeOfDay';
import { wallTimeAt } from '../timeZone';
import { InvalidValue } from '../value';

/** A day or a time as a calendar writes it. */
export interface WrittenTime {
	/** The reading of the clock, in milliseconds as if it were UTC. */
	wall: number;
	isDay: boolean;
	isUtc: boolean;
}

/** Days and weeks follow the clock, and the rest is exact. */
export interface Duration {
	days: number;
	ms: number;
}

const TIME = /^(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)(Z?))?$/i;
const DURATION =
	/^\+?P(?=.)(?:(\d{1,4})W)?(?:(\d{1,5})D)?(?:T(?=.)(?:(\d{1,6})H)?(?:(\d{1,7})M)?(?:(\d{1,9})S)?)?$/i;

export function readTime(text: string, name: string): WrittenTime {
	const [, year, month, day, hour, minute = '00', second = '00', utc] =
		TIME.exec(text.trim()) ?? [];
	const iso = `${year}-${month}-${day}T${hour ?? '00'}:${minute}:${second}`;
	const wall = Date.parse(`${iso}Z`);
	// Outlook's zones begin in 1601.
	if (Number.isNaN(wall) || year < '1600' || wallTimeAt(wall) !== iso)
		throw new InvalidValue(`has a ${name} that is no date or time: "${text.slice(0, 40)}"`);
	return { wall, isDay: hour === undefined, isUtc: Boolean(utc) };
}

export function readDuration(text: string): Duration {
	const match = DURATION.exec(text.trim());
	if (!match) throw new InvalidValue(`has a DURATION that cannot be read: "${text.slice(0, 40)}"`);
	const [weeks, days, hours, minutes, seconds] = match.slice(1).map((part) => Number(part ?? 0));
	return { days: weeks * 7 + days, ms: ((hours * 60 + minutes) * 60 + seconds) * 1000 };
}

/** Days since 1970. */
export function dayNumberOf(wall: number): number {
	return Math.floor(wall / DAY_MS);
}
