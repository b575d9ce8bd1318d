import { isTick, isYesOrNo, meaningOf, yesMeansIn } from '../status/peopleWords';
import { givesAccess, type KnownWords, type StatusLists, statusVocabulary } from '../status/rule';
import { EMPTY, NO_VALUES, type ValueList } from '../status/valueList';
import type { CellReading } from '../status/vocabulary';
import { type InvalidValue, isBlank } from '../value';
import type { Column } from './header';
import type { Cells } from './rows';

export type Rows = Array<{ cells: Cells }>;

export interface StatusColumn extends Column {
	/** Whether a cell lets its person in. Undefined when it does not say. */
	letsIn(cell: unknown): boolean | undefined;
	/** Why a cell cannot be read, if there is more to say than that its value is unknown. */
	doubtAbout(cell: unknown): InvalidValue | undefined;

	/** The values of the cells that do not say. */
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

	named?: Column,
): StatusColumn[] {
	const vocabulary = statusVocabulary(lists);
	const read = columns.map((column) => {
		const readings = new Map(
			distinctCells(rows, column).map((cell) => [cell, vocabulary.read(cell)]),
		);
		const values = [...new Set([...readings.values()].flatMap((reading) => reading.values))];
		const texts = values.map(({ text }) => text).filter((text) => text !== EMPTY);
		const holdsListedValue = values.some((value) => value.lists.includes(lists.withAccess));
		return { column, readings, texts, holdsListedValue };
	});
	const hasHolder = read.some(({ holdsListedValue }) => holdsListedValue);

	return read.map(({ column, readings, texts, holdsListedValue }) => {
		const isNamed = column === named;
		const yes = yesMeansIn(column.title) ?? (isNamed ? yesByLists(texts, lists) : undefined);
		const known = knownWordsIn(texts, yes);
		// A listed "no" or "(empty)" that is meant for one column must not turn another one around.
		const byTitle = ({ values: [value, ...others] }: CellReading): boolean | undefined => {
			const isSwitch =
				value && others.length === 0 && (value.text === EMPTY || isYesOrNo(value.text));
			return isSwitch && !isNamed && columns.length > 1 ? known(value.text) : undefined;
		};
		const mayUseRest = named ? isNamed : holdsListedValue || !hasHolder;
		const verdicts = new Map(
			[...readings].map(([cell, reading]) => [
				cell,
				byTitle(reading) ?? givesAccess(reading, lists, known, mayUseRest),
			]),
		);
		const readingsWith = (verdict?: boolean): CellReading[] =>
			[...readings].flatMap(([cell, reading]) => (verdicts.get(cell) === verdict ? reading : []));
		return {
			key: column.key,
			title: column.title,
			letsIn: (cell) => verdicts.get(cell),
			doubtAbout: (cell) => readings.get(cell)?.doubt,

			undecided: readingsWith(undefined).flatMap(({ unlisted, doubt }) => (doubt ? [] : unlisted)),
			// A cell in doubt is refused with its own reason, which says more than a question would.
			isReadable: [...readings].some(
				([cell, { doubt }]) => doubt ?? verdicts.get(cell) !== undefined,
			),
		};
	});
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
	isEveryone: boolean;
	/** The title that the builder gave. */
	status?: string;
	statusesWithAccess?: ValueList;
	statusesWithoutAccess?: ValueList;
}

export interface ChosenStatus extends StatusColumn {
	/** What to do about a cell that does not say whether its person is in. */
	advice: string;
}
