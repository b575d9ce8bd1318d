import { hasFields, InvalidValue, isBlank } from '../value';
import { titleKey } from './columnNames';

export const MAX_ROWS = 250_000;
export const MAX_COLUMNS = 1000;
export const MAX_FILE_MEGABYTES = 50;

/** By the column's key: its place in a file, or its name in an item. */
export type Cells = Readonly<Record<string, unknown>>;

export interface Row {
	/** The row's number as a spreadsheet shows it, from 1. */
	number: number;
	cells: Cells;
	/** Whether `number` is the sheet's own, and not just the item's place. */
	isNumbered?: boolean;
	/** Why its cells cannot be trusted. */
	flaw?: string;
}

/** A list before its header is known. */
export interface Grid {
	rows: Row[];
	/** The field names of items, which may be the header. */
	keys?: Cells;
	/**
	 * The separator of a CSV file. A row with one separator too many has its cells in the wrong
	 * columns.
	 */
	separator?: string;
	/** A file's last row, when no line break follows it. */
	unfinished?: Row;
}

/** What other nodes add to every row, also to an empty one. */
const BOOKKEEPING = ['row_number', 'id', 'createdAt', 'updatedAt', 'createdTime'];

/**
 * Whether a row holds nothing. An unticked box and a ruled line count as nothing, and so does a
 * bookkeeping column unless it is `named`.
 */
export function isEmptyRow(cells: Cells, named: unknown[] = []): boolean {
	for (const key in cells) {
		const cell = cells[key];
		const isFiller = cell === false || (typeof cell === 'string' && /^[\s=_-]*$/.test(cell));
		if (!isFiller && !isBlank(cell) && (!BOOKKEEPING.includes(key) || named.includes(key)))
			return false;
	}
	return true;
}

export function checkSize(count: number, most: number, unit: string): void {
	if (count <= most) return;
	throw new InvalidValue(
		`has more than ${most.toLocaleString('en')} ${unit}`,
		'Leave out what is not needed, or split it over several groups or lists.',
	);
}

export function cellsOf(values: unknown[]): Cells {
	checkSize(values.length, MAX_COLUMNS, 'columns');
	return { ...(values as object) };
}

/** How a message names an input item. Google Sheets says which row it was. */
export function labelOfItem({ row_number: row }: Cells, index: number): string {
	return typeof row === 'number' ? `row ${row}` : `item ${index}`;
}

/** Items from any node. Extract From File, with Header Row off, gives `{row: [...]}`. */
export function gridOfItems(items: Cells[], named: Array<string | undefined>): Grid {
	const namedKeys = new Set(named.map(titleKey).filter(Boolean));
	const isFilled = (item: Cells): boolean =>
		!isEmptyRow(Array.isArray(item.row) ? { ...(item.row as object) } : item);
	if (items.length > MAX_ROWS) checkSize(items.filter(isFilled).length, MAX_ROWS, 'rows');
	if (items.some(({ row }) => Array.isArray(row))) {
		const rows = items.map(({ row, ...rest }, index) => ({
			number: index + 1,
			cells: cellsOf(Array.isArray(row) ? row : Object.values(rest)),
			flaw:
				Array.isArray(row) || (row === undefined && Object.keys(rest).length === 0)
					? undefined
					: 'is not a row like the others',
		}));
		return { rows };
	}
	const names = new Set<string>();
	const rows = items.map((item, index) => {
		const cells = flattened(item, namedKeys);
		for (const name in cells) names.add(name);
		checkSize(names.size, MAX_COLUMNS, 'columns');
		const isNumbered = typeof item.row_number === 'number';
		return { number: isNumbered ? Number(item.row_number) : index + 1, cells, isNumbered };
	});
	return { rows, keys: Object.fromEntries([...names].map((name) => [name, name])) };
}

/**
 * Airtable and others keep their columns one level down, such as `fields.Email`, and HubSpot two.
 * Baserow gives the choices in a cell as `[{id, value}]`. A field that the builder named also stays whole.
 */
function flattened(item: Cells, namedKeys: Set<string>): Cells {
	if (!Object.values(item).some((value) => hasFields(value) || Array.isArray(value))) return item;
	const isWrapped = (cell: unknown): cell is { value: unknown } =>
		hasFields(cell) && 'value' in cell;
	const plain = (cell: unknown): unknown =>
		Array.isArray(cell) ? cell.map((one) => (isWrapped(one) ? one.value : one)) : cell;
	return Object.fromEntries(
		Object.entries(item).flatMap(([name, value]) =>
			hasFields(value)
				? [
						...(namedKeys.has(titleKey(name)) ? [[name, value]] : []),
						...Object.entries(value).map(([inner, cell]) =>
							isWrapped(cell)
								? [`${name}.${inner}.value`, cell.value]
								: [`${name}.${inner}`, plain(cell)],
						),
					]
				: [[name, plain(value)]],
		),
	);
}
