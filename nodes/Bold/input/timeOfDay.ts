import { InvalidValue, numericText, unwrapped } from './value';

export const START_OF_DAY = '00:00:00';
export const END_OF_DAY = '23:59:59';

const TIME = /^(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d{1,9})?)?)? ?(?:([ap])\.?m\.?)?$/i;

export const SECONDS_IN_A_DAY = 86_400;
export const DAY_MS = SECONDS_IN_A_DAY * 1000;

/** Gives HH:MM:SS. Bold has no 24:00, so that becomes the day's last second. */
export function parseTimeOfDay(value: unknown): string {
	// This reads 15h30, 15u30, 15 Uhr and 15:30 uur.
	const text = numericText(value, 40)
		.replace(/^(\d\d?) ?[hu] ?(\d\d)$/i, '$1:$2')
		.replace(/ ?(?:uhr|uur|h|u)$/i, '');
	const match = TIME.exec(text);
	// A number cell holds 9:50 as 0.41, and someone's 9.25 may mean a quarter past.
	if (!match || /^\d\.\d+$/.test(text)) throw unreadable();
	const [, hourText, minute = '00', second = '00', half] = match;
	let hour = Number(hourText);
	if (half) {
		if (hour < 1 || hour > 12) throw unreadable();
		hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
	}
	const time = `${String(hour).padStart(2, '0')}:${minute}:${second}`;
	if (time === '24:00:00') return END_OF_DAY;
	if (hour > 23 || Number(minute) > 59 || Number(second) > 59) throw unreadable();
	return time;
}

/** For a check-in or check-out time, which a workbook gives as a part of a day. */
export function parseHourCell(value: unknown): string {
	const text = numericText(value, 40);
	if (!/^0[.,]\d+$/.test(text) || (typeof unwrapped(value) !== 'number' && text.length < 5))
		return parseTimeOfDay(value);
	const seconds = Math.round(Number(text.replace(',', '.')) * SECONDS_IN_A_DAY);
	return new Date(Math.min(seconds, SECONDS_IN_A_DAY - 1) * 1000).toISOString().slice(11, 19);
}

function unreadable(): InvalidValue {
	return new InvalidValue('has no readable time of day', 'Write it like 09:00 or 5:30 PM.');
}
