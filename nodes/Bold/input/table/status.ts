import { isTick, isYesOrNo, meaningOf, yesMeansIn } from '../status/peopleWords';
import { givesAccess, type KnownWords, type StatusLists } from '../status/rule';
import {
	EMPTY,
	NO_VALUES,
	THE_REST,
	ValueList,
	valuesIn,
	valuesToLookUp,
} from '../status/valueList';
import { isBlank } from '../value';
import type { Column } from './header';
import type { Cells } from './rows';

export type Rows = Array<{ cells: Cells }>;

export interface StatusColumn extends Column {
	/** Whether a cell lets its person in. Undefined when it does not say. */
	letsIn(cell: unknown): boolean | undefined;
	/** The column's values that let someone in, and those of the cells that do not say. */
	valuesWithAccess: string[];
	undecided: string[];
	/** Whether the rule decides at least one of its cells. */
	isReadable: boolean;
}

export const NO_LISTS: StatusLists = { withAccess: NO_VALUES, withoutAccess: NO_VALUES };

/**
 * Reads the columns that say who is in. The builder's listed values hold in all of them. Their `*`
 * holds only for the column that it was meant for: the named one, or else those with a listed value.
 */
export function readStatusColumns(
	rows: Rows,
	columns: Column[],
	lists: StatusLists,
	named?: Column & { yesMeansIn?: boolean },
): StatusColumn[] {
	const holders = columns.filter((column) => holdsListedValue(rows, column, lists.withAccess));
	const main = named ? [named] : holders.length > 0 ? holders : columns;
	const withoutRest = ({ values }: ValueList): ValueList =>
		new ValueList(values.filter((value) => value !== THE_REST));
	const listedOnly = {
		withAccess: withoutRest(lists.withAccess),
		withoutAccess: withoutRest(lists.withoutAccess),
	};

	return columns.map((column) => {
		const cells = distinctCells(rows, column);
		const values = cells.flatMap(valuesIn);
		const isNamed = column === named;
		const yes =
			yesMeansIn(column.title) ??
			(isNamed ? (yesByLists(values, lists) ?? named.yesMeansIn) : undefined);
		const known = knownWordsIn(values, yes);
		// A listed "no" or "(empty)" that is meant for one column must not turn another one around.
		const isOwnSwitch = !isNamed && columns.length > 1 && values.every(isYesOrNo);
		const own = main.includes(column) ? lists : listedOnly;
		const decide = (cell: unknown): boolean | undefined =>
			(isOwnSwitch ? givesAccess(cell, NO_LISTS, known) : undefined) ??
			givesAccess(cell, own, known);
		const verdicts = new Map(cells.map((cell) => [cell, decide(cell)]));
		const valuesWith = (verdict?: boolean): string[] =>
			cells
				.filter((cell) => verdicts.get(cell) === verdict)
				.flatMap((cell) => valuesToLookUp(cell, []));
		return {
			key: column.key,
			title: column.title,
			letsIn: (cell) => verdicts.get(cell),
			valuesWithAccess: valuesWith(true),
			undecided: valuesWith(undefined),
			isReadable: [...verdicts.values()].some((verdict) => verdict !== undefined),
		};
	});
}

export function holdsListedValue(rows: Rows, column: Column, list: ValueList): boolean {
	return distinctCells(rows, column).some((cell) =>
		valuesToLookUp(cell, [list]).some((value) => list.has(value)),
	);
}

function distinctCells(rows: Rows, { key }: Column): unknown[] {
	return [...new Set(rows.map(({ cells }) => cells[key]))];
}

export function filledCells(rows: Rows, column: Column): unknown[] {
	return distinctCells(rows, column).filter((cell) => !isBlank(cell));
}

/** In a column of only yes and no, listing one of the two also says what the other means. */
function yesByLists(
	values: string[],
	{ withAccess, withoutAccess }: StatusLists,
): boolean | undefined {
	if (!values.every(isYesOrNo)) return undefined;
	const readings = new Set([
		...withAccess.values.filter(isYesOrNo).map((value) => meaningOf(value) === 'yes'),
		...withoutAccess.values.filter(isYesOrNo).map((value) => meaningOf(value) === 'no'),
	]);
	return readings.size === 1 ? [...readings][0] : undefined;
}

/** `yes` is whether a yes lets someone in. An empty cell is a no where a column leaves its noes out. */
function knownWordsIn(values: string[], yes: boolean | undefined): KnownWords {
	const no = yes === undefined ? undefined : !yes;
	const isEmptyNo = yes === false || (values.length > 0 && values.every(isTick));
	const verdicts = { in: true, out: false, yes, no, unknown: undefined };
	return (value) =>
		value === EMPTY ? (isEmptyNo ? no : undefined) : verdicts[meaningOf(value) ?? 'unknown'];
}

export interface StatusSettings {
	version: number;
	isEveryone: boolean;
	/** The title that the builder gave. */
	status?: string;
	statusesWithAccess?: ValueList;
	statusesWithoutAccess?: ValueList;
	allowEmptyList?: boolean;
}

export interface ChosenStatus extends StatusColumn {
	/** What to do about a cell that does not say whether its person is in. */
	advice: string;
}
