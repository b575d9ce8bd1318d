import { isStatusTitle, isYesOrNo, mayBeAboutAccess } from '../status/peopleWords';
import { adviceToList, listedValues } from '../status/rule';
import { Tally } from '../status/tally';
import { EMPTY, NO_VALUES, THE_REST, ValueList } from '../status/valueList';
import { InvalidValue } from '../value';
import { type Column, NO_COLUMN, quoted } from './header';
import {
	filledCells,
	holdsListedValue,
	NO_LISTS,
	readStatusColumns,
	type StatusColumn,
} from './status';
import { describeCandidates, holdsWordForOut, shownCells, whichStatus } from './statusQuestion';
import type { Table } from './table';

/*
 * Which columns say who is in. From node version 1.3 that is the named column together with every
 * column that has a status title. In older versions a named column stands alone, and without one,
 * version 1 uses none, 1.1 those that it finds, and 1.2 insists on finding one.
 */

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

export interface StatusChoice {
	statuses: ChosenStatus[];
	/** What the builder must answer before anything may change. */
	questions: InvalidValue[];
	/** Warnings, and then how each column was read. */
	hints: string[];
}

const titlesOf = (columns: Column[]): string => quoted(columns.map(({ title }) => title));

export function chooseStatus(table: Table, settings: StatusSettings): StatusChoice {
	const { rows, columns, unused } = table;
	const { version, isEveryone, status } = settings;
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
		advice: adviceFor(column, table, settings),
	}));
	const admitted = rows.filter(({ cells }) =>
		statuses.every(({ key, letsIn }) => letsIn(cells[key]) !== false),
	);
	const others = unused.filter(({ key }) => !statuses.some((one) => one.key === key));
	const mayLookFurther = version >= 1.3 || !status;
	const overlooked = others.filter((column) => {
		if (!isStatusTitle(column.title)) return mayLookFurther && holdsWordForOut(admitted, column);
		const [{ letsIn }] = readStatusColumns(rows, [column], NO_LISTS);
		return admitted.some(({ cells }) => letsIn(cells[column.key]) === false);
	});

	const questions = statuses
		.filter(({ isReadable }) => !isReadable)
		.map((column) => whichValues(table, column));
	const insists = version >= 1.2 && !isEveryone;
	const hasLists = settings.statusesWithAccess ?? settings.statusesWithoutAccess;
	if (statuses.length === 0 && (insists || hasLists)) questions.push(whichStatus(rows, others));
	const rivals = others.filter(
		(column) =>
			insists &&
			mayLookFurther &&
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
	questions.push(...ifNobodyIsListed(table, statuses, settings));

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
	const { version, isEveryone, status, statusesWithAccess, statusesWithoutAccess } = settings;
	const isOld = version < 1.3;
	const lists = {
		withAccess: statusesWithAccess ?? NO_VALUES,
		withoutAccess:
			isOld && statusesWithAccess
				? new ValueList([THE_REST])
				: (statusesWithoutAccess ?? NO_VALUES),
	};
	// Before version 1.2, a yes under a title that has nothing to do with access lets its person in.
	const named = columns.status && {
		...columns.status,
		yesMeansIn: (version < 1.2 && !mayBeAboutAccess(columns.status.title)) || undefined,
	};
	const searches = !isEveryone && status !== NO_COLUMN && (isOld ? version > 1 && !named : true);
	const found = unused.filter(
		(column) => searches && isStatusTitle(column.title) && filledCells(rows, column).length > 0,
	);
	const read = readStatusColumns(rows, named ? [named, ...found] : found, lists, named);
	return read.filter(
		(column) =>
			!isOld ||
			named ||
			filledCells(rows, column).some((cell) => column.letsIn(cell) !== undefined),
	);
}

function whichValues({ rows }: Table, column: ChosenStatus): InvalidValue {
	const cells = shownCells(filledCells(rows, column));
	const reason = isUnexplainedSwitch(column)
		? `has ${cells} in ${titlesOf([column])}, and that title does not say whether a yes means in or out`
		: `has no word in ${titlesOf([column])} that says who is in, only ${cells}`;
	return new InvalidValue(reason, column.advice);
}

function isUnexplainedSwitch({ undecided, isReadable }: StatusColumn): boolean {
	const filled = undecided.filter((value) => value !== EMPTY);
	return !isReadable && filled.length > 0 && filled.every(isYesOrNo);
}

function adviceFor(column: StatusColumn, { columns }: Table, { version }: StatusSettings): string {
	const { undecided, valuesWithAccess, title, key } = column;
	if (version < 1.3) {
		const known = valuesWithAccess.length > 0 ? `${listedValues(valuesWithAccess)}, and ` : '';
		return `Correct the list, or enter every value that gets access in the option 'Statuses With Access': ${known}those of ${listedValues(undecided)} that should. All other rows are then out.`;
	}
	const ignore = ` If the column is not about access, add "${title}" to 'Ignore' under 'Columns'.`;
	return adviceToList(undecided) + (key === columns.status?.key ? '' : ignore);
}

/** None of this advice may switch off a status that is in use. */
function adviceOnOverlooked(
	overlooked: Column[],
	statuses: Column[],
	{ version, isEveryone, status }: StatusSettings,
): string {
	const [titles, inUse] = [overlooked, statuses].map(titlesOf);
	if (isEveryone)
		return "To use it, set 'Who Gets Access' to 'By Status'. If it is not about access, add 'Status' under 'Columns', with - as its name.";
	if (statuses.length === 0)
		return `To use it, enter ${titles} as 'Status' under 'Columns'. If it is not about access, enter - there.`;
	if (version < 1.3) {
		const keep =
			statuses.length === 1 && !status
				? ` If it is not about access, enter ${inUse} as 'Status' under 'Columns'.`
				: '';
		return `To use it beside ${inUse}, replace this node with a new Bold node, which can read several.${keep}`;
	}
	const use = status
		? 'To keep those people out, leave their rows out with a Filter node before this one.'
		: `To use it beside ${inUse}, enter ${titlesOf(overlooked.slice(0, 1))} as 'Status' under 'Columns'.`;
	return `${use} If it is not about access, add ${titles} to 'Ignore' under 'Columns'.`;
}

/** Before version 1.3, every value that is not listed is out, so a typing mistake would remove everyone. */
function ifNobodyIsListed(
	{ rows }: Table,
	statuses: Column[],
	{ version, statusesWithAccess, allowEmptyList }: StatusSettings,
): InvalidValue[] {
	if (version >= 1.3 || !statusesWithAccess || allowEmptyList || statuses.length === 0) return [];
	if (statuses.some((column) => holdsListedValue(rows, column, statusesWithAccess))) return [];
	return [
		new InvalidValue(
			`has none of 'Statuses With Access' in ${titlesOf(statuses.slice(0, 1))}, only ${shownCells(filledCells(rows, statuses[0]))}`,
			"Check the spelling, and put a comma between two values. If nobody should have access, switch on the option 'Allow Empty List'.",
		),
	];
}

function readingOf({ rows }: Table, { key, title, letsIn }: StatusColumn): string[] {
	const tally = new Tally(title);
	for (const { cells } of rows) tally.add(cells[key], letsIn(cells[key]));
	return tally.hints();
}
