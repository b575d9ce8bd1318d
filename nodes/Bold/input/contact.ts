import { CHAT_ID, parseEmail } from './email';
import { parsePhone } from './phone';
import { InvalidValue, numericText } from './value';

/** An email address or a phone number, whichever the value is. */
export function parseContact(value: unknown, defaultCode?: string): string {
	const text = numericText(value, 500);
	if (text.includes('@') && !CHAT_ID.test(text)) return parseEmail(value);
	if (/\d/.test(text)) return parsePhone(value, defaultCode);
	throw new InvalidValue('is neither an email address nor a phone number', 'Give one of the two.');
}
