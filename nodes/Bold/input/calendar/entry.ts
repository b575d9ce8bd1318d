import type { StayStatus } from '../status/stayWords';
import type { Moment } from '../timeZone';
import type { InvalidValue } from '../value';

/** As YYYY-MM-DD. `end` is the day after the last, as in every calendar. */
export interface Days {
	start: string;
	end: string;
}

export type Period =
	| (Days & { isAllDay: true })
	/** It has `days` when both ends are written as midnights. */
	| { isAllDay: false; start: Moment; end: Moment; days?: Days };

/** An event of any calendar, or one occurrence of a repeating one. */
export interface CalendarEntry {
	/** The same for all occurrences of a series. */
	uid?: string;
	title?: string;
	status: StayStatus;
	/** An entry has either a `period` or a `problem`. */
	period?: Period;
	problem?: InvalidValue;
	/** For an entry with a problem, the latest time at which it can end, however it is read. */
	latest?: Moment;
	/**
	 * The series' end in UTC, for an all-day occurrence close to it. The occurrence counts if its day
	 * has begun at the door by then.
	 */
	until?: number;
	/** What a series is known by besides its UID. Undefined for an event that does not repeat. */
	series?: string;
	/** Why the calendar itself says that this is no stay, as a sentence. */
	whyNoStay?: string;
	/** The app that made the calendar file, for an entry from a file. */
	maker?: string;
	/** Booking.com gives its stays and its closures the same title. */
	isFromBookingCom?: boolean;
}

export const ROOM_DECLINED = 'The room or resource has declined it.';

export function isOfBookingCom(...origins: unknown[]): boolean {
	return origins.some((origin) => /(?:^|[@./ ])booking\.com(?![\w.-])/i.test(String(origin)));
}
