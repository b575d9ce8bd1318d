import { WEEKDAYS } from './calendarDay';
import { listOf, oneOf } from './simple';
import { parseTimeOfDay } from './timeOfDay';
import { InvalidValue, isBlank } from './value';

export type ScheduleEntry = {
	dayOfWeek: string;
	period: { startTime: string; endTime: string };
	recurrence: string;
};

const parseDays = listOf(oneOf(WEEKDAYS));
const parseRecurrence = oneOf(['Weekly', 'BiWeekly']);

/**
 * Turns the editor's rows into Bold's one entry a day. No entries means all hours, so a row that is
 * half filled in is refused and never skipped.
 */
export function parseSchedule(value: unknown): ScheduleEntry[] {
	const { periods = [], ...stray } = Object(value) as { periods?: unknown };
	if (typeof value !== 'object' || !Array.isArray(periods) || Object.keys(stray).length > 0) {
		throw new InvalidValue('is not a list of days and hours');
	}
	return periods.flatMap((row: Record<string, unknown>, index) => {
		const problem = (reason: string, advice?: string): InvalidValue =>
			new InvalidValue(`${reason} in row ${index + 1}`, advice);
		if (isBlank(row.days)) throw problem('has no days', 'Choose at least one day.');
		if (isBlank(row.startTime) || isBlank(row.endTime)) {
			throw problem("lacks 'From' or 'Until'", 'For the whole day, use 00:00 and 24:00.');
		}
		const period = {
			startTime: parseTimeOfDay(row.startTime),
			endTime: parseTimeOfDay(row.endTime),
		};
		if (period.endTime <= period.startTime) {
			const nextDays = parseDays(row.days).map((day) => WEEKDAYS[(WEEKDAYS.indexOf(day) + 1) % 7]);
			throw problem(
				"has an 'Until' that is not after its 'From'",
				`For hours that pass midnight, let this row end at 24:00. Then add a row from 00:00 for the next day: ${nextDays.join(', ')}.`,
			);
		}
		const recurrence = parseRecurrence(row.recurrence ?? 'Weekly');
		return parseDays(row.days).map((dayOfWeek) => ({ dayOfWeek, period, recurrence }));
	});
}
