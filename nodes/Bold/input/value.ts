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

/** Zero-width and direction marks, which come along when text is copied from a contacts app. */
const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
const DASHES = /[\u2010-\u2015\u2212]/g;

export function isBlank(value: unknown): boolean {
	if (typeof value === 'string') return value.replace(INVISIBLE, '').trim() === '';
	return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

/** The length is checked first, so no pattern ever runs on a huge value. */
export function asText(value: unknown, maxLength: number): string {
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

/** What a parser gives, or nothing when it refuses the value. */
export function ifReadable<T>(parse: Parser<T>, value: unknown): T | undefined {
	try {
		return isBlank(value) ? undefined : parse(value);
	} catch {
		return undefined;
	}
}
