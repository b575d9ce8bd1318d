import { isYesOrNo } from '../status/peopleWords';
import { adviceToList, listedValues } from '../status/rule';
import { EMPTY } from '../status/valueList';
import { InvalidValue } from '../value';
import { type Column, titlesOf } from './header';
import { type ChosenStatus, filledCells, type Rows, type StatusColumn } from './status';
import { shownCells } from './statusQuestion';

/* What the node tells the builder when a status is in doubt. It names the exact field and line. */

export function whichValues(rows: Rows, column: ChosenStatus & StatusColumn): InvalidValue {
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

const linesFor = ({ title }: Column, values: string[]): string[] =>
	values.map((value) => `${title}: ${value}`);

const orIgnore = ({ title }: Column): string =>
	` If the column is not about access, add "${title}" to 'Ignore' under 'Columns'.`;

export function adviceFor(
	column: StatusColumn,
	{ isNamed, isAlone }: { isNamed: boolean; isAlone: boolean },
): string {
	const { undecided } = column;
	return (
		adviceToList(isAlone ? undecided : linesFor(column, undecided)) +
		(isNamed ? '' : orIgnore(column))
	);
}

export function whoseAnswers(answers: string[], columns: Column[]): InvalidValue {
	return new InvalidValue(
		`has several status columns (${titlesOf(columns)}), and the listed ${listedValues(answers)} could be meant for any of them`,
		`Put the title of its column before each such line, as in ${listedValues(columns.flatMap((column) => linesFor(column, answers.slice(0, 1))))}.`,
	);
}

export function columnIsGone(lines: string[]): InvalidValue {
	return new InvalidValue(
		`has no column for the listed ${listedValues(lines)}`,
		"Check that column's title, and that it is not under 'Ignore'. If it is empty in every row, the node before may have left it out: in Extract From File, switch on the option 'Include Empty Cells'. If it is gone for good, remove those lines.",
	);
}
