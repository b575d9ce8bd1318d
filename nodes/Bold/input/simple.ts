import {
	asText,
	cellText,
	InvalidValue,
	NoId,
	NONE,
	numericText,
	type Parser,
	unwrapped,
} from './value';

const MAX_LIST_LENGTH = 500;

/** English, Dutch, German and French. */
const YES = ['1', 'true', 'yes', 'waar', 'ja', 'wahr', 'vrai', 'oui'];
const NO = ['0', 'false', 'no', 'onwaar', 'nee', 'neen', 'falsch', 'nein', 'faux', 'non'];

export const parseLine: Parser<string> = (value) => asText(value, 255);
export const parseLongText: Parser<string> = (value) => asText(value, 2000);

/** "42.0" is how a float column saves 42; "42.000" may be 42 thousand. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): Parser<number> {
	return (value) => {
		const number = Number(/^(\d+)(?:[.,]00?)?$/.exec(numericText(value, 40))?.[1]);
		if (Number.isNaN(number)) {
			throw new InvalidValue('is not a whole number', 'Use digits only, e.g. 42.');
		}
		if (number < min) throw new InvalidValue(`is less than ${min}`);
		if (number > max) throw new InvalidValue(`is more than ${max}`);
		return number;
	};
}

export const parseId = wholeNumber(1);

/** In JavaScript the text "false" is true, which must never switch a permission on. */
export function parseFlag(cell: unknown): boolean {
	const value = unwrapped(cell);
	if (typeof value === 'boolean') return value;
	const word = numericText(value, 40).toLowerCase();
	if (YES.includes(word)) return true;
	if (NO.includes(word)) return false;
	throw new InvalidValue('is neither true nor false', 'Use true, false, yes, no, 1 or 0.');
}

export function oneOf<const T extends string>(choices: readonly T[]): Parser<T> {
	return (value) => {
		const word = cellText(value, 255).toLowerCase();
		const choice = choices.find((candidate) => candidate.toLowerCase() === word);
		if (choice !== undefined) return choice;
		throw new InvalidValue('is not one of the choices', `Use one of: ${choices.join(', ')}.`);
	};
}

/** An array, or text with commas, semicolons or spaces between the entries. */
export function listOf<T>(parse: Parser<T>): Parser<T[]> {
	return (cell) => {
		const value = unwrapped(cell);
		const entries: unknown[] = Array.isArray(value)
			? value
			: cellText(value, 10_000)
					.split(/[\s,;]+/)
					.filter(Boolean);
		if (entries.length === 0) throw new InvalidValue('is empty');
		if (entries.length > MAX_LIST_LENGTH) {
			throw new InvalidValue(`has more than ${MAX_LIST_LENGTH} entries`);
		}
		return [...new Set(entries.map(parse))];
	};
}

/** An array, or text with commas or line breaks between the entries, which may hold spaces. */
export function parsePhrases(cell: unknown): string[] {
	const entries: unknown[] = Array.isArray(cell) ? cell : cellText(cell, 10_000).split(/[,\r\n]/);
	const phrases = entries.map(parseLine).filter(Boolean);
	if (phrases.length === 0) throw new InvalidValue('is empty');
	return phrases;
}

export function parseLanguage(value: unknown): string {
	const language = /^([a-z]{2})(?:[-_][a-z]{2})?$/.exec(cellText(value, 40).toLowerCase())?.[1];
	if (!language) throw new InvalidValue('is not a two-letter language code', 'Use e.g. en or nl.');
	return language;
}

/** A client ID goes into a URL's path, where a name of dots alone would mean a folder. */
export function parseClientId(value: unknown): string {
	const id = cellText(value, 255);
	if (!/^\w[\w .~@-]*$/.test(id)) {
		throw new InvalidValue('is not a client ID', 'Use the name or number that Bold gave you.');
	}
	return id;
}

/** An ID from another system, such as an employee number or a booking's reference. */
export function parseForeignId(value: unknown): string {
	const id = withoutNumberFormat(cellText(value, 255).normalize('NFC'));
	if (isRounded(unwrapped(value)) || /^#(?:N\/A|[A-Z/0]+[!?])$|^\d[.,]\d+e\+\d+$/i.test(id)) {
		throw new InvalidValue(
			"is a spreadsheet's failed formula or rounding",
			'Enter it again, as text.',
		);
	}
	if (/^(?:|undefined|null|\[object Object\])$/.test(id))
		throw new NoId('is what an expression gives for a missing value', 'Check the expression.');
	return id;
}

/** A number this large has lost its last digits, so that several IDs have become one. */
function isRounded(value: unknown): boolean {
	return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

const OWN_ID = 'Map an ID that each of them has, and that no other has.';

export function parseReference(value: unknown): string {
	const id = parseForeignId(value);
	if (NONE.test(id)) throw new NoId('is a placeholder, which many can have', OWN_ID);
	return id;
}

/** Shops give every guest the customer number 0. */
export function parsePersonId(value: unknown): string {
	const id = parseReference(value);
	if (/^0+(?:[.,]0+)?$/.test(id)) throw new NoId('is 0, which many can have', OWN_ID);
	return id;
}

/**
 * A sheet can show the ID 1001 as 1,001, 1 001, 1001.0 or 1.001E+03. A plain 1.001 is kept, because
 * an ID can hold dots.
 */
function withoutNumberFormat(id: string): string {
	const [, first, rest, power] = /^([1-9])[.,](\d+)e\+(\d+)$/i.exec(id) ?? [];
	if (rest?.length === Number(power)) return first + rest;
	const whole = /^([1-9]\d{0,2}(?:[ ,]\d{3})+|[1-9]\d*)(?:[.,]0)?$/.exec(id)?.[1];
	return whole?.replace(/\D/g, '') ?? id;
}
