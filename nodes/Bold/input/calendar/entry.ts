import type { StayStatus } from '../stayStatus';
import type { Moment } from '../timeZone';
import type { InvalidValue } from '../value';

/** An all-day event's `end` is the day after its last, as in every calendar. */
export type Period =
	{ isAllDay: true; start: string; end: string } | { isAllDay: false; start: Moment; end: Moment };

/** An event of any calendar, or one occurrence of a repeating one. */
export interface CalendarEntry {
	/** The same for all occurrences of a series. */
	uid?: string;
	title?: string;
	status: StayStatus;
	/** One of these two is set. */
	period?: Period;
	problem?: InvalidValue;
	/** What a series is known by besides its UID. Undefined for an event that does not repeat. */
	series?: string;
	/** Why the calendar itself says that this is no visit. */
	notAVisit?: string;
	/** Booking.com gives its stays and its closures the same title. */
	isFromBookingCom?: boolean;
}

export function isOfBookingCom(...origins: unknown[]): boolean {
	return origins.some((origin) => /(?:^|[@./ ])booking\.com(?![\w.-])/i.test(String(origin)));
}
