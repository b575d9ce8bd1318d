import { asText, InvalidValue, isBlank } from '../value';

/** In a list of values, this stands for an empty cell. */
export const EMPTY = '(empty)';
/** In a list of values, this stands for every value that no list has. */
export const THE_REST = '*';

/** For a cell and for a list. A directory's longest, a thousand groups by their LDAP names, is a fifth of this. */
export const MAX_VALUES_LENGTH = 1_000_000;

/** Values that the builder has listed. */
export class ValueList {
	readonly hasRest: boolean;
	private readonly keys: Set<string>;

	/** `typed` is the field's text. It is missing for a group's name, and for an array from an expression. */
	constructor(
		readonly values: string[] = [],
		readonly typed?: string,
	) {
		this.hasRest = values.includes(THE_REST);
		this.keys = new Set(values.filter((value) => value !== THE_REST).map(valueKey));
	}

	has(value: string): boolean {
		return this.keys.size > 0 && this.keys.has(valueKey(value));
	}
}

export const NO_VALUES = new ValueList();

/** An array, or text with one value on each line. Advice shows values in quotes, so those may be pasted too. */
export function parseValueList(cell: unknown): ValueList {
	const typed = Array.isArray(cell) ? undefined : asText(cell, MAX_VALUES_LENGTH);
	const lines = (typed?.split(/[\r\n]/) ?? (cell as unknown[]))
		.map((line) => asText(line, MAX_VALUES_LENGTH))
		.filter((line) => !isBlank(line));
	if (lines.length === 0) throw new InvalidValue('is empty');
	return new ValueList(lines.flatMap(valuesOnLine), typed);
}

function valuesOnLine(line: string): string[] {
	const quoted = /^"(.+)",?$/.exec(line)?.[1].split(/",\s*"/);
	if (quoted ?? (line === THE_REST || !line.includes(THE_REST))) return quoted ?? [line];
	throw new InvalidValue(
		`has a * beside other text, in "${shownValue(line)}"`,
		'Put the * on a line of its own, where it stands for every other value. If it is part of a name, put that name in double quotes.',
	);
}

/** A rough split of a cell, for hints and questions. What decides access goes through `Vocabulary`. */
export function valuesIn(cell: unknown): string[] {
	const values = Array.isArray(cell) ? cell.flat() : String(cell ?? '').split(/[,;|\r\n]/);
	return values.filter((value) => !isBlank(value)).map((value) => String(value).trim());
}

/** A cell as a hint or a note shows it. */
export function shownCell(cell: unknown): string {
	const text = [cell]
		.flat(2)
		.filter((value) => !isBlank(value))
		.join(', ');
	return shownValue(text.trim().normalize('NFC')) || EMPTY;
}

export function shownValue(value: string, most = 60): string {
	return value.length > most ? `${value.slice(0, most)}…` : value;
}

/** What stands between two digits, the minus of a number, or else spaces, underscores and dashes. */
const SIGNS =
	/((?<=\p{Nd})[^\p{L}\p{N}]+(?=\p{Nd})|(?<![\p{L}\p{M}\p{N})\]])-(?=[.,]?\p{Nd}))|[ _-]/gu;

/**
 * Equal for values that differ only in letter case, spaces, underscores and dashes. Whatever stands
 * between two digits counts, and so does a minus sign before a number.
 */
export function valueKey(value: string): string {
	const plain = value
		.replace(/&amp;/gi, '&')
		.normalize('NFKC')
		.toLowerCase()
		.replace(/\p{Cf}/gu, '')
		.replace(/[\p{Pd}\u2212]/gu, '-')
		.replace(/\s+/g, ' ');
	return plain.replace(SIGNS, '$1') || plain.trim();
}
