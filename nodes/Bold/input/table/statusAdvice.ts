import { isYesOrNo } from '../status/peopleWords';
import { adviceToList, listedValues } from '../status/rule';
import { EMPTY } from '../status/valueList';
import { InvalidValue } from '../value';
import { does } from '../versions';
import { Column, titlesOf } from './header';
import { ChosenStatus, filledCells, StatusColumn, StatusSettings } from './status';
import { shownCells } from './statusQuestion';
import { Table } from './table';

/* What the node tells the builder when a status is in doubt. It names the exact field and value. */

export function whichValues({ rows }: Table, column: ChosenStatus): InvalidValue {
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

export function adviceFor(
	column: StatusColumn,
	{ columns }: Table,
	{ version }: StatusSettings,
): string {
	const { undecided, valuesWithAccess, title, key } = column;
	if (!does(version, 'hasTwoStatusLists')) {
		const known = valuesWithAccess.length > 0 ? `${listedValues(valuesWithAccess)}, and ` : '';
		return `Correct the list, or enter every value that gets access in the option 'Statuses With Access': ${known}those of ${listedValues(undecided)} that should. All other rows are then out.`;
	}
	const ignore = ` If the column is not about access, add "${title}" to 'Ignore' under 'Columns'.`;
	return adviceToList(undecided) + (key === columns.status?.key ? '' : ignore);
}

/** None of this advice may switch off a status that is in use. */
export function adviceOnOverlooked(
	overlooked: Column[],
	statuses: Column[],
	{ version, isEveryone, status }: StatusSettings,
): string {
	const [titles, inUse] = [overlooked, statuses].map(titlesOf);
	if (isEveryone)
		return "To use it, set 'Who Gets Access' to 'By Status'. If it is not about access, add 'Status' under 'Columns', with - as its name.";
	if (statuses.length === 0)
		return `To use it, enter ${titles} as 'Status' under 'Columns'. If it is not about access, enter - there.`;
	if (!does(version, 'readsEveryStatusColumn')) {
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
export function ifNobodyIsListed(
	{ rows }: Table,
	statuses: StatusColumn[],
	{ version, statusesWithAccess, allowEmptyList }: StatusSettings,
): InvalidValue[] {
	if (
		does(version, 'hasTwoStatusLists') ||
		!statusesWithAccess ||
		allowEmptyList ||
		statuses.length === 0
	)
		return [];
	if (statuses.some(({ holdsListedValue }) => holdsListedValue)) return [];
	return [
		new InvalidValue(
			`has none of 'Statuses With Access' in ${titlesOf(statuses.slice(0, 1))}, only ${shownCells(filledCells(rows, statuses[0]))}`,
			"Check the spelling, and put a comma between two values. If nobody should have access, switch on the option 'Allow Empty List'.",
		),
	];
}
