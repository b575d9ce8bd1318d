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
	/** One of these two is set. */
	period?: Period;
	problem?: InvalidValue;
	/** With a problem: a time that the entry does not outlast, however it is read. */
	latest?: Moment;
	/** Of a day near its series' end in UTC. The day counts if it has begun at the door by then. */
	until?: number;
	/** What a series is known by besides its UID. Undefined for an event that does not repeat. */
	series?: string;
	/** Why the calendar itself says that this is no stay, as a sentence. */
	whyNoStay?: string;
	/** Of a file's entry: the app that made the file. */
	maker?: string;
	/** Booking.com gives its stays and its closures the same title. */
	isFromBookingCom?: boolean;
}

export const ROOM_DECLINED = 'The room or resource has declined it.';

export function isOfBookingCom(...origins: unknown[]): boolean {
	return origins.some((origin) => /(?:^|[@./ ])booking\.com(?![\w.-])/i.test(String(origin)));
}
