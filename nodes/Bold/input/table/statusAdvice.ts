import { isYesOrNo } from '../status/peopleWords';
import { adviceToList } from '../status/rule';
import { EMPTY } from '../status/valueList';
import { InvalidValue } from '../value';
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

export function adviceFor({ undecided, title, key }: StatusColumn, { columns }: Table): string {
	const ignore = ` If the column is not about access, add "${title}" to 'Ignore' under 'Columns'.`;
	return adviceToList(undecided) + (key === columns.status?.key ? '' : ignore);
}

/** None of this advice may switch off a status that is in use. */
export function adviceOnOverlooked(
	overlooked: Column[],
	statuses: Column[],
	{ isEveryone, status }: StatusSettings,
): string {
	const [titles, inUse] = [overlooked, statuses].map(titlesOf);
	if (isEveryone)
		return "To use it, set 'Who Gets Access' to 'By Status'. If it is not about access, add 'Status' under 'Columns', with - as its name.";
	if (statuses.length === 0)
		return `To use it, enter ${titles} as 'Status' under 'Columns'. If it is not about access, enter - there.`;
	const use = status
		? 'To keep those people out, leave their rows out with a Filter node before this one.'
		: `To use it beside ${inUse}, enter ${titlesOf(overlooked.slice(0, 1))} as 'Status' under 'Columns'.`;
	return `${use} If it is not about access, add ${titles} to 'Ignore' under 'Columns'.`;
}
