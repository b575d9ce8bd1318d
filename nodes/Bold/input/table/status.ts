import { someOf } from '../lists';
import { InvalidValue, isBlank } from '../value';
import { type Column, quoted } from './header';
import type { Cells } from './rows';
import { isStatusTitle, isTick, meaningOf, valuesIn, yesMeansIn } from './statusWords';

export type Rows = Array<{ cells: Cells }>;

export interface StatusReading {
	/** The column that the builder named. */
	named?: Column;
	/** The columns in which to look for one otherwise. */
	candidates: Column[];
	/** The values that count, in place of the known words. */
	statusesWithAccess?: string[];
	/** Under a title that does not say what a yes means, ask. Otherwise it means in. */
	asksAboutYes?: boolean;
}

export interface StatusColumn extends Column {
	/** Whether a cell lets its person in. Undefined when it does not say. */
	letsIn(cell: unknown): boolean | undefined;
}

/** The columns that can be read as saying who is in. It throws when a named one cannot. */
export function findStatusColumns(rows: Rows, reading: StatusReading): StatusColumn[] {
	const { named, candidates, statusesWithAccess, asksAboutYes } = reading;
	if (rows.length === 0) return [];
	const wanted = new Set(statusesWithAccess?.map(valueKey));
	const isWanted = (cell: unknown): boolean =>
		[String(cell), ...valuesIn(cell)].some(
			(value) => !isBlank(cell) && wanted.has(valueKey(value)),
		);

	const columns = named ? [named] : candidates.filter(({ title }) => isStatusTitle(title));
	if (statusesWithAccess && !columns.some((column) => filledCells(rows, column).some(isWanted)))
		throw noneWanted(rows, columns[0]);
	return columns.flatMap((column): StatusColumn | [] => {
		const cells = filledCells(rows, column);
		if (cells.some(isWanted)) return { ...column, letsIn: isWanted };
		const yes = yesMeansIn(column.title) ?? (asksAboutYes ? undefined : true);
		const letsIn = byKnownWords(yes, cells);
		if (cells.some((cell) => letsIn(cell) !== undefined)) return { ...column, letsIn };
		if (!named) return [];
		if (cells.length === 0 && yes === false) return { ...column, letsIn };
		throw new InvalidValue(
			`has no word in ${quoted([column.title])} that says who is in, only ${shown(cells)}`,
			"List the values that count in the option 'Statuses With Access'.",
		);
	});
}

/** Each once. */
export function filledCells(rows: Rows, { key }: Column): unknown[] {
	return [...new Set(rows.map(({ cells }) => cells[key]))].filter((cell) => !isBlank(cell));
}

export function shown(cells: unknown[], most = 5): string {
	const values = new Set(cells.map((cell) => `"${valuesIn(cell).join(', ').slice(0, 40)}"`));
	return someOf([...values], most) || 'empty cells';
}

/** `yes` is whether a yes lets someone in. `filled` are the column's cells. */
function byKnownWords(yes: boolean | undefined, filled: unknown[]): StatusColumn['letsIn'] {
	const no = yes === undefined ? undefined : !yes;
	const isCheckbox = filled.every((cell) => isTick(String(cell).trim()));
	const verdicts = { in: true, out: false, yes, no, unknown: undefined };
	return (cell) => {
		if (isBlank(cell)) return isCheckbox || yes === false ? no : undefined;
		const all = new Set(valuesIn(cell).map((value) => verdicts[meaningOf(value) ?? 'unknown']));
		return all.size === 1 ? [...all][0] : undefined;
	};
}

function noneWanted(rows: Rows, column: Column | undefined): InvalidValue {
	return column
		? new InvalidValue(
				`has none of 'Statuses With Access' in ${quoted([column.title])}, only ${shown(filledCells(rows, column))}`,
				'Nobody would have access. Check the spelling, and put a comma between two values.',
			)
		: new InvalidValue(
				"has no status column for 'Statuses With Access'",
				"Add the field 'Status' under 'Columns', with the name of the column.",
			);
}

/** Keeps signs such as + and #, which can tell two teams apart. */
function valueKey(value: string): string {
	return value
		.normalize('NFKC')
		.toLowerCase()
		.replace(/[\s_\p{Pd}\p{Cf}]/gu, '');
}
