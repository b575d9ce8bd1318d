import type { IDataObject } from 'n8n-workflow';
import type { Share } from '../../api/shares';
import { toSeconds } from '../../api/terms';
import { WEEKDAYS } from '../../input/calendarDay';
import { indexBy } from '../../input/lists';
import { END_OF_DAY, START_OF_DAY } from '../../input/timeOfDay';
import { type Moment, wallTimeAsUtc, type WallTime } from '../../input/timeZone';
import { Failure } from '../../transport/failure';
import { objectOf, objectsIn, textIn } from '../../transport/json';
import { DoorClock } from '../lookups/doorClock';
import type { Door, Route } from './keys';

export type Reason =
	'share' | 'superUser' | 'noShare' | 'notStarted' | 'ended' | 'outsideHours' | 'unknown';

export interface Opening {
	reason: Reason;
	/** Says why the reason is `unknown`. */
	doubt?: string;
}

const NO_ZONE = "Bold does not give the lock's time zone";

/** Gives the door's clock at a moment. A moment without an offset is already the time at the door. */
export function clockAt({ zone }: Door, moment: Moment): DoorClock {
	return new DoorClock(
		typeof moment === 'string' ? 'UTC' : (zone ?? new Failure(NO_ZONE, {})),
		wallTimeAsUtc(moment),
	);
}

/** Whether one route opens a door at the moment of its clock. */
export function openingOf({ share }: Route, clock: DoorClock): Opening {
	if (!share) return { reason: 'superUser' };
	const hasEnded = share.end === undefined ? false : clock.knowsPast(share.end);
	const hasStarted = share.start === undefined || clock.knowsPast(share.start);
	if (hasEnded) return { reason: 'ended' };
	if (hasStarted === false) return { reason: 'notStarted' };
	const slots = slotsOf(share);
	const time = slots.length > 0 ? clock.shownTime : '';
	if (hasEnded === undefined || !hasStarted || time === undefined)
		return { reason: 'unknown', doubt: NO_ZONE };

	const fits = slots.map((slot) => fitOf(slot, time));
	if (slots.length === 0 || fits.includes(true)) return { reason: 'share' };
	const doubt = fits.find((fit) => typeof fit === 'string');
	return doubt ? { reason: 'unknown', doubt } : { reason: 'outsideHours' };
}

export function mayOpen({ reason }: Opening): boolean {
	return reason === 'share' || reason === 'superUser' || reason === 'unknown';
}

/** Such as "Monday, Thursday 09:00-12:00". */
export function hoursOf({ share }: Route): string {
	const slots = share ? slotsOf(share) : [];
	if (slots.length === 0) return 'any time';
	const byHours = indexBy(slots, ({ from, until, recurrence }) => {
		const hours =
			from === START_OF_DAY && until === END_OF_DAY
				? 'all day'
				: `${from.slice(0, 5)}-${until === END_OF_DAY ? '24:00' : until.slice(0, 5)}`;
		const repeat = { Weekly: '', BiWeekly: ' every other week' }[recurrence] ?? ` (${recurrence})`;
		return [hours + repeat];
	});
	return [...byHours]
		.map(([hours, some]) => `${some.map(({ day }) => day ?? 'no day').join(', ')} ${hours}`)
		.join('; ');
}

interface Slot {
	day?: string;
	from: string;
	until: string;
	recurrence: string;
}

const slotsByShare = new WeakMap<Share, Slot[]>();

function slotsOf(share: Share): Slot[] {
	const slotOf = ({ dayOfWeek, period, recurrence }: IDataObject): Slot => ({
		day: WEEKDAYS.find((day) => day.toLowerCase() === String(dayOfWeek).toLowerCase()),
		// Bold's own example has an entry with no period, which we take for the whole day.
		from: toSeconds(objectOf(period).startTime) ?? START_OF_DAY,
		until: toSeconds(objectOf(period).endTime) ?? END_OF_DAY,
		recurrence: textIn(recurrence) ?? 'Weekly',
	});
	const slots = slotsByShare.get(share) ?? (objectsIn(share.terms.schedule) ?? []).map(slotOf);
	slotsByShare.set(share, slots);
	return slots;
}

/**
 * Whether a time falls in a slot. Where Bold's documents do not settle that, it gives a sentence
 * that says why.
 */
function fitOf({ day, from, until, recurrence }: Slot, now: WallTime): boolean | string {
	const time = now.slice(11);
	const weekday = (new Date(wallTimeAsUtc(now)).getUTCDay() + 6) % 7;
	const isWeekly = recurrence === 'Weekly' || recurrence === 'BiWeekly';
	const isOn = (index: number): boolean => day === WEEKDAYS[index % 7];
	if (until <= from) {
		const isNear =
			(time >= from || time < until) && (!isWeekly || isOn(weekday) || isOn(weekday + 6));
		return isNear && 'Bold does not say how it reads hours that pass midnight';
	}
	if (time < from || (time >= until && until !== END_OF_DAY)) return false;
	if (recurrence === 'BiWeekly' && isOn(weekday))
		return 'Bold does not say which of two weeks counts';
	if (isOn(weekday) && (isWeekly || recurrence === 'Daily')) return true;
	if (isWeekly && day) return false;
	return `Bold does not say which days "${day ?? 'no day'}, ${recurrence}" covers`;
}
