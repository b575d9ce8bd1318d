import { InvalidValue } from '../value';
import { titleKey } from './columnNames';
import { type Column, quoted } from './header';
import { filledCells, type Rows, shown, type StatusColumn } from './status';
import { isStatusTitle, meaningOf, valuesIn, yesMeansIn } from './statusWords';

/* When the list must say who is out and the node is not sure which column does, it asks. */

const MOST_SHOWN = 5;
/** Their values stay out of an error. */
const SECRET_TITLE = /pass|secret|token|key|pin|code|wachtwoord|kennwort|iban/;
const SHOWABLE = /^(?:[\p{L}\p{M}\p{S} _/'-]{1,30}|\d|\d{4}-\d\d-\d\d.*)$/u;

const WAYS_OUT =
	"Add the field 'Status' under 'Columns', with the name of the column that says who is in. If its words are your own, also list those that count in the option 'Statuses With Access'. If nobody on this list is out, or only by a date that you name as 'Last Day', set 'Who Gets Access' to 'Everyone on the List'.";

/** Throws unless there is a status, and no `unused` column could overrule it. */
export function requireStatus(rows: Rows, statuses: StatusColumn[], unused: Column[]): void {
	if (rows.length === 0) return;
	if (statuses.length === 0) {
		throw new InvalidValue(
			`has no status that the node can read, so nothing was changed. ${describeCandidates(rows, unused)}`,
			WAYS_OUT,
		);
	}
	const admitted = rows.filter(({ cells }) =>
		statuses.every(({ key, letsIn }) => letsIn(cells[key])),
	);
	const rivals = unused.filter((column) => couldPutOut(admitted, column));
	if (rivals.length === 0) return;
	throw new InvalidValue(
		`has more than one column that could say who is out, so nothing was changed. The node can read ${quoted(statuses.map(({ title }) => title))}. ${describeCandidates(rows, rivals)}`,
		WAYS_OUT,
	);
}

/** Whether a column looks like a status. For a hint, where none is used. */
export function looksLikeStatus(rows: Rows, column: Column): boolean {
	return filledCells(rows, column).some((cell) =>
		valuesIn(cell).some((value) => meaningOf(value) === 'out'),
	);
}

function couldPutOut(rows: Rows, column: Column): boolean {
	if (isStatusTitle(column.title)) return filledCells(rows, column).length > 0;
	return yesMeansIn(column.title) !== undefined && looksLikeStatus(rows, column);
}

function describeCandidates(rows: Rows, columns: Column[]): string {
	const described = columns
		.map((column) => ({ column, cells: filledCells(rows, column) }))
		.map((one) => ({ ...one, likelihood: likelihoodOf(one.column, one.cells) }))
		.sort((a, b) => b.likelihood - a.likelihood || a.cells.length - b.cells.length)
		.slice(0, MOST_SHOWN)
		.map(({ column: { title }, cells }) => {
			const mayShow = !SECRET_TITLE.test(titleKey(title));
			const examples = cells.filter(
				(cell) => mayShow && valuesIn(cell).every((value) => SHOWABLE.test(value)),
			);
			return (
				quoted([title]) +
				(examples.length > 0 || cells.length === 0 ? ` (${shown(examples, 3)})` : '')
			);
		});
	return described.length > 0
		? `It could be in: ${described.join('; ')}`
		: 'It has no other column';
}

function likelihoodOf({ title }: Column, cells: unknown[]): number {
	const meanings = cells.slice(0, 50).flatMap(valuesIn).map(meaningOf);
	const signs: Array<[boolean, number]> = [
		[meanings.includes('in') || meanings.includes('out'), 4],
		[/stat[eu]|etat/.test(titleKey(title)), 2],
		[yesMeansIn(title) !== undefined, 2],
		[meanings.includes('yes') || meanings.includes('no'), 1],
	];
	return signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
