import { isStatusTitle } from '../status/peopleWords';
import type { StatusLists } from '../status/rule';
import { Tally } from '../status/tally';
import { NO_VALUES, valueKey, valuesIn } from '../status/valueList';
import type { InvalidValue } from '../value';
import { type Column, NO_COLUMN } from './header';
import {
	type ChosenStatus,
	distinctCells,
	filledCells,
	readStatusColumns,
	type Rows,
	type StatusSettings,
} from './status';
import { adviceFor, columnIsGone, whichValues, whoseAnswers } from './statusAdvice';
import { bareAnswersIn, hasOwnLine, linesOf } from './statusLists';
import { decidingAmong, whichOthers, whichStatus } from './statusQuestion';
import type { Table } from './table';

/*
 * Which columns say who is in: the named one, every one with a status title, and every one that a
 * listed line names. Until the builder names Status, there is one question about the others that could.
 */

export interface StatusChoice {
	statuses: ChosenStatus[];
	/** What the builder must answer before anything may change. */
	questions: InvalidValue[];
	/** How each column was read. */
	hints: string[];
}

const NO_CHOICE: StatusChoice = { statuses: [], questions: [], hints: [] };

export function chooseStatus(table: Table, settings: StatusSettings): StatusChoice {
	const {
		rows,
		columns: { status: named, ...used },
		unused,
	} = table;
	const { isEveryone, status, statusesWithAccess, statusesWithoutAccess } = settings;
	const usesNone =
		isEveryone || (status === NO_COLUMN && !statusesWithAccess && !statusesWithoutAccess);
	// The table has already asked about a named column that it lacks.
	if (rows.length === 0 || usesNone || (status && status !== NO_COLUMN && !named)) return NO_CHOICE;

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
	const deciding = status
		? []
		: decidingAmong(
				rows,
				unused.filter((column) => !counted.includes(column) && !isStatusTitle(column.title)),
			);
	if (counted.length === 0)
		return { ...NO_CHOICE, questions: [whichStatus(rows, unused, deciding)] };

	const read = readStatusColumns(rows, counted, lists, named);
	const isAlone = counted.length === 1;
	const statuses = read.map((column) => ({
		...column,
		advice: adviceFor(column, { isNamed: column.key === named?.key, isAlone }),
	}));
	const loose = !named && counted.length > 1 ? bareAnswersIn(lists) : [];
	const orphans = lines.filter((line) => !counted.some((column) => hasOwnLine(column, [line])));
	return {
		statuses,
		questions: [
			...(deciding.length > 0 ? [whichOthers(rows, counted[0], deciding)] : []),
			...(loose.length > 0 ? [whoseAnswers(loose, counted)] : []),
			...(orphans.length > 0 ? [columnIsGone(orphans)] : []),
			...statuses
				.filter(({ isReadable }) => !isReadable)
				.map((column) => whichValues(rows, column)),
		],
		hints: statuses.flatMap((column) => readingOf(rows, column)),
	};
}

/** The listed lines with a colon, less those that begin as a status cell does, such as "Tier: Gold". */
function linesWithTitles(rows: Rows, columns: Column[], lists: StatusLists): string[] {
	const lines = linesOf(lists).filter((line) => line.includes(':'));
	if (lines.length === 0) return [];
	const beginningOf = (text: string): string => valueKey(text.slice(0, text.indexOf(':') + 1));
	const held = new Set(
		columns
			.flatMap((column) => distinctCells(rows, column))
			.flatMap(valuesIn)
			.map(beginningOf),
	);
	return lines.filter((line) => !held.has(beginningOf(line)));
}

function readingOf(rows: Rows, { key, title, letsIn }: ChosenStatus): string[] {
	const tally = new Tally(title);
	for (const { cells } of rows) tally.add(cells[key], letsIn(cells[key]));
	return tally.hints();
}
