import { isStatusTitle, mayBeAboutAccess } from '../status/peopleWords';
import { Tally } from '../status/tally';
import { NO_VALUES } from '../status/valueList';
import { InvalidValue } from '../value';
import { NO_COLUMN, titlesOf } from './header';
import {
	ChosenStatus,
	filledCells,
	NO_LISTS,
	readStatusColumns,
	StatusSettings,
	type StatusColumn,
} from './status';
import { adviceFor, adviceOnOverlooked, whichValues } from './statusAdvice';
import { describeCandidates, holdsWordForOut, whichStatus } from './statusQuestion';
import type { Table } from './table';

/* Which columns say who is in: the named one, together with every column that has a status title. */

export interface StatusChoice {
	statuses: ChosenStatus[];
	/** What the builder must answer before anything may change. */
	questions: InvalidValue[];
	/** Warnings, and then how each column was read. */
	hints: string[];
}

export function chooseStatus(table: Table, settings: StatusSettings): StatusChoice {
	const { rows, columns, unused } = table;
	const { isEveryone, status } = settings;
	if (
		rows.length === 0 ||
		(status === NO_COLUMN && !settings.statusesWithAccess && !settings.statusesWithoutAccess)
	)
		return { statuses: [], questions: [], hints: [] };
	// The table has already asked about a named column that it lacks.
	if (status && status !== NO_COLUMN && !columns.status)
		return { statuses: [], questions: [], hints: [] };

	const statuses = statusesIn(table, settings).map((column) => ({
		...column,
		advice: adviceFor(column, table),
	}));
	const admitted = rows.filter(({ cells }) =>
		statuses.every(({ key, letsIn }) => letsIn(cells[key]) !== false),
	);
	const others = unused.filter(({ key }) => !statuses.some((one) => one.key === key));

	const overlooked = others.filter((column) => {
		if (!isStatusTitle(column.title)) return holdsWordForOut(admitted, column);
		const [{ letsIn }] = readStatusColumns(rows, [column], NO_LISTS);
		return admitted.some(({ cells }) => letsIn(cells[column.key]) === false);
	});

	const questions = statuses
		.filter(({ isReadable }) => !isReadable)
		.map((column) => whichValues(table, column));
	if (statuses.length === 0 && !isEveryone) questions.push(whichStatus(rows, others));
	const rivals = others.filter(
		(column) =>
			statuses.length > 0 &&
			(isStatusTitle(column.title)
				? filledCells(admitted, column).length > 0
				: overlooked.includes(column) && mayBeAboutAccess(column.title)),
	);
	if (rivals.length > 0) {
		questions.push(
			new InvalidValue(
				`has more than one column that could say who is out, so nothing was changed. The node can read ${titlesOf(statuses)}. ${describeCandidates(rows, rivals)}`,
				adviceOnOverlooked(rivals, statuses, settings),
			),
		);
	}

	const warnings =
		overlooked.length > 0
			? [
					`Warning: ${titlesOf(overlooked)} looks like a status and is not used, so people who are out according to it still get access. ${adviceOnOverlooked(overlooked, statuses, settings)}`,
				]
			: [];
	return {
		statuses,
		questions,
		hints: [...warnings, ...statuses.flatMap((column) => readingOf(table, column))],
	};
}

function statusesIn({ rows, columns, unused }: Table, settings: StatusSettings): StatusColumn[] {
	const { isEveryone, status, statusesWithAccess, statusesWithoutAccess } = settings;
	const lists = {
		withAccess: statusesWithAccess ?? NO_VALUES,
		withoutAccess: statusesWithoutAccess ?? NO_VALUES,
	};
	const named = columns.status;
	const searches = !isEveryone && status !== NO_COLUMN;
	const found = unused.filter(
		(column) => searches && isStatusTitle(column.title) && filledCells(rows, column).length > 0,
	);
	return readStatusColumns(rows, named ? [named, ...found] : found, lists, named);
}

function readingOf({ rows }: Table, { key, title, letsIn }: StatusColumn): string[] {
	const tally = new Tally(title);
	for (const { cells } of rows) tally.add(cells[key], letsIn(cells[key]));
	return tally.hints();
}
