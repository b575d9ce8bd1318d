import { isTick, isYesOrNo, meaningOf, yesMeansIn } from '../status/peopleWords';
import { givesAccess, type KnownWords, type StatusLists, statusVocabulary } from '../status/rule';
import { EMPTY, type ValueList } from '../status/valueList';
import type { CellReading } from '../status/vocabulary';
import { type InvalidValue, isBlank } from '../value';
import type { Column } from './header';
import type { Cells } from './rows';
import { listsFor } from './statusLists';

export type Rows = Array<{ cells: Cells }>;

export interface StatusColumn extends Column {
	/** Whether a cell lets its person in. Undefined when it does not say. */
	letsIn(cell: unknown): boolean | undefined;
	/** Whether a cell puts its person out by a value of its own, and not by being empty or by a `*`. */
	saysOut(cell: unknown): boolean;
	/** Why a cell cannot be read, if there is more to say than that its value is unknown. */
	doubtAbout(cell: unknown): InvalidValue | undefined;

	/** Whether a cell holds several statuses, of which only some give access. */
	isMixed(cell: unknown): boolean;
	/** The values of the cells that do not say. */
	undecided: string[];
	/** Whether the rule decides at least one of its cells. */
	isReadable: boolean;
}

/**
 * Reads the columns that say who is in. The builder's `*` holds only for the column that it was
 * meant for: the named one, or else those with a listed value.
 */
export function readStatusColumns(
	rows: Rows,
	columns: Column[],
	all: StatusLists,
	named?: Column,
): StatusColumn[] {
	const read = columns.map((column) => {
		const lists = listsFor(column, all, column === named || columns.length === 1);
		const vocabulary = statusVocabulary(lists);
		const readings = new Map(
			distinctCells(rows, column).map((cell) => [cell, vocabulary.read(cell)]),
		);
		const values = [...new Set([...readings.values()].flatMap((reading) => reading.values))];
		const texts = values.map(({ text }) => text).filter((text) => text !== EMPTY);
		const holdsListedValue = values.some((value) => value.lists.includes(lists.withAccess));
		return { column, lists, readings, texts, holdsListedValue };
	});
	const hasHolder = read.some(({ holdsListedValue }) => holdsListedValue);

	return read.map(({ column, lists, readings, texts, holdsListedValue }) => {
		const isNamed = column === named;
		const known = knownWordsIn(texts, yesByLists(texts, lists), yesMeansIn(column.title));
		const mayUseRest = named ? isNamed : holdsListedValue || !hasHolder;
		const answers = new Map(
			[...readings].map(([cell, reading]) => [
				cell,
				givesAccess(reading, lists, known, mayUseRest),
			]),
		);
		const readingsWith = (answer?: boolean): CellReading[] =>
			[...readings].flatMap(([cell, reading]) => (answers.get(cell) === answer ? reading : []));
		return {
			key: column.key,
			title: column.title,
			letsIn: (cell) => answers.get(cell),
			saysOut(cell) {
				const reading = answers.get(cell) === false && readings.get(cell);
				return reading
					? reading.values[0].text !== EMPTY && givesAccess(reading, lists, known, false) === false
					: false;
			},
			doubtAbout: (cell) => readings.get(cell)?.doubt,
			isMixed(cell) {
				const reading = readings.get(cell);
				if (!reading || reading.values.length < 2) return false;
				return (
					new Set(
						reading.values.map((value) =>
							givesAccess({ ...reading, values: [value] }, lists, known, mayUseRest),
						),
					).size > 1
				);
			},

			undecided: readingsWith(undefined).flatMap(({ unlisted, doubt }) => (doubt ? [] : unlisted)),
			// A cell in doubt is refused with its own reason, which says more than a question would.
			isReadable: [...readings].some(
				([cell, { doubt }]) => doubt ?? answers.get(cell) !== undefined,
			),
		};
	});
}

export function distinctCells(rows: Rows, { key }: Column): unknown[] {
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

/**
 * `listed` and `titled` are whether a yes lets someone in, by the builder's lists and by the column's
 * title. An empty cell is a no where a column leaves its noes out.
 */
function knownWordsIn(values: string[], listed?: boolean, titled?: boolean): KnownWords {
	const yes = listed ?? titled;
	const no = yes === undefined ? undefined : !yes;
	const isEmptyNo = (titled === false && !yes) || (values.length > 0 && values.every(isTick));
	const answers = { in: true, out: false, yes, no, unknown: undefined };
	return (value) =>
		value === EMPTY ? (isEmptyNo ? no : undefined) : answers[meaningOf(value) ?? 'unknown'];
}

export interface StatusSettings {
	isEveryone: boolean;
	/** The title that the builder gave. */
	status?: string;
	statusesWithAccess?: ValueList;
	statusesWithoutAccess?: ValueList;
}

export interface ChosenStatus extends Omit<StatusColumn, 'undecided' | 'isReadable'> {
	/** What to do about a cell that does not say whether its person is in. */
	advice: string;
}
