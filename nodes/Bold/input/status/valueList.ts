import { parsePhrases } from '../simple';
import { isBlank } from '../value';

/** In a list of values, this stands for an empty cell. */
export const EMPTY = '(empty)';
/** In a list of values, this stands for every value that no list has. */
export const THE_REST = '*';

/** Values that the builder has listed. They match whatever their letter case and spacing. */
export class ValueList {
	readonly hasRest: boolean;
	private readonly keys: Set<string>;

	constructor(readonly values: string[] = []) {
		this.hasRest = values.includes(THE_REST);
		this.keys = new Set(values.filter((value) => value !== THE_REST).map(valueKey));
	}

	has(value: string): boolean {
		return this.keys.size > 0 && this.keys.has(valueKey(value));
	}
}

export const NO_VALUES = new ValueList();

export function parseValueList(cell: unknown): ValueList {
	return new ValueList(parsePhrases(cell));
}

/** The values in a cell: those of an array, or of text with commas or semicolons. */
export function valuesIn(cell: unknown): string[] {
	const values = Array.isArray(cell)
		? cell.flat()
		: String(cell ?? '')
				.slice(0, 2000)
				.split(/[,;]/);
	return values
		.filter((value) => !isBlank(value))
		.map((value) => String(value).slice(0, 200).trim());
}

/** The values to look up for a cell. A cell that one of the lists has whole is not split. */
export function valuesToLookUp(cell: unknown, lists: ValueList[]): string[] {
	const values = valuesIn(cell);
	if (values.length <= 1) return [values[0] ?? EMPTY];
	return lists.some((list) => list.has(String(cell))) ? [String(cell)] : values;
}

/** A cell as a hint or a note shows it. */
export function shownCell(cell: unknown): string {
	return valuesIn(cell).join(', ').slice(0, 60) || EMPTY;
}

/** Keeps signs such as + and #, which can tell two teams apart. */
function valueKey(value: string): string {
	return value
		.normalize('NFKC')
		.toLowerCase()
		.replace(/[\s_\p{Pd}\p{Cf}]/gu, '');
}
