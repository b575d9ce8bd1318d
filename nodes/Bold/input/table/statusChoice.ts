import { isStatusTitle, meaningOf } from '../status/peopleWords';
import type { StatusLists } from '../status/rule';
import { Tally } from '../status/tally';
import { EMPTY, NO_VALUES, valueKey, valuesIn } from '../status/valueList';
import type { InvalidValue } from '../value';
import { type Column, NO_COLUMN, titlesOf } from './header';
import {
	type ChosenStatus,
	distinctCells,
	filledCells,
	readStatusColumns,
	type Rows,
	type StatusColumn,
	type StatusSettings,
} from './status';
import { adviceFor, columnIsGone, notCounted, whichValues, whoseAnswers } from './statusAdvice';
import { bareAnswersIn, hasOwnLine, linesOf } from './statusLists';
import { whichStatus } from './statusQuestion';
import { couldPutOut } from './suspects';
import type { Table } from './table';

/*
 * Which columns say who is in: the named one, every one with a status title, and every one that a
 * listed line names. Any other column that could put someone out refuses that person's row.
 */

export interface StatusChoice {
	statuses: ChosenStatus[];
	/** The columns that do not count. They let everyone in, but for the cells that are in doubt. */
	suspects: ChosenStatus[];
	/** What the builder must answer before anything may change. */
	questions: InvalidValue[];
	/** How each column was read. */
	hints: string[];
}

const NO_CHOICE: StatusChoice = { statuses: [], suspects: [], questions: [], hints: [] };

export function chooseStatus(table: Table, settings: StatusSettings): StatusChoice {
	const {
		rows,
		columns: { status: named, ...used },
		unused,
	} = table;
	const { isEveryone, status, statusesWithAccess, statusesWithoutAccess } = settings;
	const usesNone = status === NO_COLUMN && !statusesWithAccess && !statusesWithoutAccess;
	// The table has already asked about a named column that it lacks.
	if (rows.length === 0 || usesNone || (status && status !== NO_COLUMN && !named)) return NO_CHOICE;
	if (isEveryone) return { ...NO_CHOICE, hints: hintsForEveryone(table) };

	const lists = {
		withAccess: statusesWithAccess ?? NO_VALUES,
		withoutAccess: statusesWithoutAccess ?? NO_VALUES,
	};
	const found = unused.filter(
		(column) =>
			status !== NO_COLUMN && isStatusTitle(column.title) && filledCells(rows, column).length > 0,
	);
	const sure = named ? [named, ...found] : found;
	const lines = linesWithTitles(rows, sure, lists);
	const others = [...unused, ...Object.values(used)].filter(({ key }) =>
		sure.every((one) => one.key !== key),
	);
	const counted = [...sure, ...others.filter((column) => hasOwnLine(column, lines))];
	if (counted.length === 0) return { ...NO_CHOICE, questions: [whichStatus(rows, unused)] };

	const read = readStatusColumns(rows, counted, lists, named);
	const suspects = suspectsAmong(
		unused.filter((column) => !counted.includes(column)),
		rows,
		read,
	);
	const isAlone = counted.length + suspects.length === 1;
	const statuses = read.map((column) => ({
		...column,
		advice: adviceFor(column, { isNamed: column.key === named?.key, isAlone }),
	}));
	const loose = !named && counted.length > 1 ? bareAnswersIn(lists) : [];
	const orphans = lines.filter(
		(line) => endsInKnownWord(line) && !counted.some((column) => hasOwnLine(column, [line])),
	);
	return {
		statuses,
		suspects,
		questions: [
			...(loose.length > 0 ? [whoseAnswers(loose, counted)] : []),
			...(orphans.length > 0 ? [columnIsGone(orphans)] : []),
			...statuses
				.filter(({ isReadable }) => !isReadable)
				.map((column) => whichValues(rows, column)),
		],
		hints: statuses.flatMap((column) => readingOf(rows, column)),
	};
}

/** The listed lines with a colon, less those that a status column holds whole, such as "Tier: Gold". */
function linesWithTitles(rows: Rows, columns: Column[], lists: StatusLists): string[] {
	const lines = linesOf(lists).filter((line) => line.includes(':'));
	if (lines.length === 0) return [];
	const held = new Set(
		columns
			.flatMap((column) => distinctCells(rows, column))
			.flatMap(valuesIn)
			.map(valueKey),
	);
	return lines.filter((line) => !held.has(valueKey(line)));
}

/** Such a line can only be about a column, which must not stop counting unseen. */
function endsInKnownWord(line: string): boolean {
	const value = line.slice(line.lastIndexOf(':') + 1).trim();
	return value === EMPTY || (meaningOf(value) !== undefined && !/\d/.test(value));
}

function suspectsAmong(columns: Column[], rows: Rows, statuses: StatusColumn[]): ChosenStatus[] {
	const admitted = rows.filter(({ cells }) =>
		statuses.every(({ key, letsIn }) => letsIn(cells[key]) !== false),
	);
	return columns.flatMap((column) => {
		const inDoubt = new Set(
			distinctCells(admitted, column).filter(couldPutOut(column, rows, admitted)),
		);
		if (inDoubt.size === 0) return [];
		const doubt = notCounted(rows, column);
		return {
			...column,
			letsIn: (cell) => (inDoubt.has(cell) ? undefined : true),
			doubtAbout: () => doubt,
			isMixed: () => false,
			advice: doubt.advice,
		};
	});
}

/** The builder has settled that no column counts, so this only says what follows from that. */
function hintsForEveryone({ rows, unused }: Table): string[] {
	const passedOver = suspectsAmong(
		unused.filter(({ title }) => isStatusTitle(title)),
		rows,
		[],
	);
	if (passedOver.length === 0) return [];
	return [
		`Warning: ${titlesOf(passedOver)} looks like a status and is not used, so people who are out according to it still get access. To use it, set 'Who Gets Access' to 'By Status'.`,
	];
}

function readingOf(rows: Rows, { key, title, letsIn }: ChosenStatus): string[] {
	const tally = new Tally(title);
	for (const { cells } of rows) tally.add(cells[key], letsIn(cells[key]));
	return tally.hints();
}
