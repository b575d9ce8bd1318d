/** Turns a value that is not blank into what Bold must get, or throws `InvalidValue`. */
export type Parser<T> = (value: unknown) => T;

/** The message is a predicate ("has no country code"): the caller puts the field's name before it. */
export class InvalidValue extends Error {
	constructor(
		reason: string,
		readonly advice = '',
	) {
		super(reason);
	}
}

/** A cell that holds more than one value, each of which could be somebody's. */
export class SeveralValues extends InvalidValue {}

/** A placeholder in the place of an ID. It would make everyone who has it one person. */
export class NoId extends InvalidValue {}

/** Zero-width and direction marks, which come along when text is copied from a contacts app. */
const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
const DASHES = /[\u2010-\u2015\u2212]/g;

/** What people type in a cell for "there is none". */
export const NONE = /^\s*(?:[-–—?]+|n\/?a|n\.?v\.?t\.?|none|null|geen|keine?|aucune?)\s*$/i;

/** Airtable and others give a cell as an array, also when it holds one value. */
export function unwrapped(value: unknown): unknown {
	return Array.isArray(value) && value.length === 1 ? unwrapped(value[0]) : value;
}

export function isBlank(cell: unknown): boolean {
	const value = unwrapped(cell);
	if (typeof value === 'string') return value.replace(INVISIBLE, '').trim() === '';
	return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

/** For a value that is no switch. Odoo and some other apps send `false` for an empty field. */
export function isBlankOrFalse(cell: unknown): boolean {
	return unwrapped(cell) === false || isBlank(cell);
}

/** The length is checked first, so no pattern ever runs on a huge value. */
export function asText(cell: unknown, maxLength: number): string {
	const value = unwrapped(cell);
	if (Array.isArray(value)) throw new SeveralValues('holds two values or more', 'Map one of them.');
	if (typeof value !== 'string' && !Number.isFinite(value)) {
		throw new InvalidValue('is not text or a number', 'Map one single value to this field.');
	}
	const text = String(value);
	if (text.length > maxLength) throw new InvalidValue(`is longer than ${maxLength} characters`);
	return text.trim();
}

/** The text that a person sees in a cell: no invisible marks, and no "keep as text" wrapper. */
export function cellText(value: unknown, maxLength: number): string {
	return asText(value, maxLength)
		.replace(INVISIBLE, '')
		.replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
		.replace(DASHES, '-')
		.replace(/[^\S\r\n]+/g, ' ')
		.trim()
		.replace(/^="(.*)"$/, '$1')
		.replace(/^['\u2018\u2019]/, '')
		.trim();
}

/**
 * As `cellText`, with the digits of every script turned into 0 to 9. An email must not go through
 * this, since it would change.
 */
export function numericText(value: unknown, maxLength: number): string {
	return cellText(value, maxLength).replace(/(?![0-9])\p{Nd}/gu, (digit) => {
		// Unicode keeps each script's digits together, from zero up.
		const code = digit.codePointAt(0) ?? 0;
		let zero = code;
		while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
		return String((code - zero) % 10);
	});
}

/** Equal for names that differ only in letter case and spacing. */
export function nameKey(name: string): string {
	return name
		.replace(INVISIBLE, '')
		.replace(DASHES, '-')
		.normalize('NFKC')
		.toUpperCase()
		.toLowerCase()
		.replace(/\s/g, '')
		.replace(/[\u2018\u2019]/g, "'");
}

/** What a parser gives, or nothing when it refuses the value. */
export function ifReadable<T>(parse: Parser<T>, value: unknown): T | undefined {
	try {
		return isBlank(value) ? undefined : parse(value);
	} catch {
		return undefined;
	}
}

/** What a reader gives, or why it refuses. Any other error stands. */
export function orProblem<T>(read: () => T): T | InvalidValue {
	let problem: unknown;
	try {
		return read();
	} catch (error) {
		problem = error;
	}
	if (problem instanceof InvalidValue) return problem;
	throw problem;
}

const MAX_QUOTED_LENGTH = 2000;

/** A refused value as a message may show it. */
export function quotable(cell: unknown): string | undefined {
	const value = unwrapped(cell);
	const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
	return text.length <= MAX_QUOTED_LENGTH ? text : undefined;
}

/** An object with fields of its own: not a list, and not a date value. */
export function hasFields(value: unknown): value is Record<string, unknown> {
	return (
		typeof value === 'object' && value !== null && !Array.isArray(value) && !('toJSON' in value)
	);
}
