import { cellText, InvalidValue } from './value';

export const START_OF_DAY = '00:00:00';
export const END_OF_DAY = '23:59:59';

const TIME = /^(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d{1,9})?)?)? ?(?:([ap])\.?m\.?)?$/i;

/** Gives HH:MM:SS. Bold has no 24:00, so that becomes the day's last second. */
export function parseTimeOfDay(value: unknown): string {
	const text = cellText(value, 40);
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

function unreadable(): InvalidValue {
	return new InvalidValue('has no readable time of day', 'Write it like 09:00 or 5:30 PM.');
}
