import { someOf } from '../lists';
import { mayBeAboutAccess, meaningOf } from '../status/peopleWords';
import { shownCell, valuesIn } from '../status/valueList';
import { InvalidValue } from '../value';
import { titleKey } from './columnNames';
import { allQuoted, type Column, quoted } from './header';
import { filledCells, type Rows } from './status';

const MOST_DESCRIBED = 5;
/** The values of a column with such a title stay out of an error. */
const SECRET_TITLE = /pass|secret|token|key|pin|code|wachtwoord|kennwort|iban/;
const SHOWABLE = /^(?:[\p{L}\p{M}\p{S} _/'-]{1,30}|\d|\d{4}-\d\d-\d\d.*)$/u;

/** The question for a list that must say who is out, when no column is known to do so. */
export function whichStatus(rows: Rows, unused: Column[]): InvalidValue {
	return new InvalidValue(
		`has no status that the node can read, so nothing was changed. ${describeCandidates(rows, unused)}`,
		"Add the field 'Status' under 'Columns', with the name of the column that says who is in. If its words are your own, also list those that count in the option 'Statuses With Access'. If nobody on this list is out, or only by a date that you name as 'Last Day', set 'Who Gets Access' to 'Everyone on the List'.",
	);
}

export function shownCells(cells: unknown[], most = 5): string {
	return someOf([...new Set(cells.map((cell) => `"${shownCell(cell)}"`))], most) || 'empty cells';
}

/** The likeliest columns come first, with some of their values. The titles of all others follow. */
function describeCandidates(rows: Rows, columns: Column[]): string {
	const ranked = columns
		.map((column) => ({ column, cells: filledCells(rows, column) }))
		.map((one) => ({ ...one, likelihood: likelihoodOf(one.column, one.cells) }))
		.sort((a, b) => b.likelihood - a.likelihood || a.cells.length - b.cells.length);
	const described = ranked.slice(0, MOST_DESCRIBED).map(({ column: { title }, cells }) => {
		const mayShow = !SECRET_TITLE.test(titleKey(title));
		const examples = cells.filter(
			(cell) => mayShow && valuesIn(cell).every((value) => SHOWABLE.test(value)),
		);
		return (
			quoted([title]) +
			(examples.length > 0 || cells.length === 0 ? ` (${shownCells(examples, 3)})` : '')
		);
	});
	const others = ranked.slice(MOST_DESCRIBED).map(({ column }) => column.title);
	if (others.length > 0) described.push(allQuoted(others));
	return described.length > 0
		? `It could be in: ${described.join('; ')}`
		: 'It has no other column';
}

function likelihoodOf({ title }: Column, cells: unknown[]): number {
	const meanings = cells.slice(0, 50).flatMap(valuesIn).map(meaningOf);
	const signs: Array<[boolean, number]> = [
		[meanings.includes('in') || meanings.includes('out'), 4],
		[/stat[eu]|etat/.test(titleKey(title)), 2],
		[mayBeAboutAccess(title), 2],
		[meanings.includes('yes') || meanings.includes('no'), 1],
	];
	return signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
