import { someOf } from '../lists';
import { isYesOrNo, meaningOf } from '../status/peopleWords';
import { listedValues } from '../status/rule';
import { howItCouldDecide } from '../status/telltaleTitles';
import { EMPTY, shownCell, valuesIn } from '../status/valueList';
import { InvalidValue, isBlank } from '../value';
import { titleKey } from './columnNames';
import { allQuoted, type Column, titlesOf } from './header';
import { distinctCells, filledCells, type Rows } from './status';

const MOST_DESCRIBED = 5;
/** The values of a column with such a title stay out of an error. */
const SECRET_TITLE = /pass|secret|token|key|pin|code|wachtwoord|kennwort|iban/;
const SHOWABLE = /^(?:[\p{L}\p{M}\p{S} _/'-]{1,30}|-?\d|\d{4}-\d\d-\d\d.*)$/u;

/** A column that does not count, and could decide access. */
export type Deciding = Column & { by: 'values' | 'days' };

export function decidingAmong(rows: Rows, columns: Column[]): Deciding[] {
	return columns.flatMap((column) => {
		const by = howItCouldDecide(column.title, filledCells(rows, column));
		return by ? { ...column, by } : [];
	});
}

/** The question for a list that must say who is out, when no column is known to do so. */
export function whichStatus(rows: Rows, unused: Column[], deciding: Deciding[]): InvalidValue {
	return new InvalidValue(
		`has no status that the node can read, so nothing was changed. ${describeCandidates(rows, unused, deciding)}`,
		`Add the field 'Status' under 'Columns', with the name of the column that says who is in. If its words are your own, also list those that count in the option 'Statuses With Access'. ${howToCount(rows, deciding)}If nobody on this list is out, or only by a date that you name as 'Last Day', set 'Who Gets Access' to 'Everyone on the List'.`,
	);
}

/** The question for a list whose Status is found and not named, beside other columns that could decide. */
export function whichOthers(rows: Rows, status: Column, deciding: Deciding[]): InvalidValue {
	return new InvalidValue(
		`has more columns that could decide who gets access: ${allQuoted(deciding.map(({ title }) => title))}`,
		`Add the field 'Status' under 'Columns', with "${status.title}". That says that the others do not count. ${howToCount(rows, deciding)}`.trim(),
	);
}

function howToCount(rows: Rows, deciding: Deciding[]): string {
	const [ofValues, ofDays] = ['values', 'days'].map((kind) =>
		deciding.filter(({ by }) => by === kind),
	);
	const lines = ofValues.map((column) => {
		const values = showable(column, filledCells(rows, column)).flatMap(valuesIn);
		const hasEmpty = distinctCells(rows, column).some(isBlank);
		return listedValues(
			[...values, ...(hasEmpty || values.length === 0 ? [EMPTY] : [])].map(
				(value) => `${column.title}: ${value}`,
			),
			10,
		);
	});
	return [
		lines.length > 0 &&
			`To make one of the others count too, add its lines to the option 'Statuses With Access' or 'Statuses Without Access': ${lines.join(', ')}. `,
		ofDays.length > 0 &&
			`To end access on a day, name its column as 'Last Day': ${titlesOf(ofDays)}. `,
	]
		.filter(Boolean)
		.join('');
}

function showable({ title }: Column, cells: unknown[]): unknown[] {
	const fits = (value: string): boolean =>
		SECRET_TITLE.test(titleKey(title)) ? isYesOrNo(value) : SHOWABLE.test(value);
	return cells.filter((cell) => valuesIn(cell).every(fits));
}

export function shownCells(cells: unknown[], most = 5): string {
	return someOf([...new Set(cells.map((cell) => `"${shownCell(cell)}"`))], most) || 'empty cells';
}

/** The likeliest columns come first, with some of their values. The titles of all others follow. */
function describeCandidates(rows: Rows, columns: Column[], deciding: Deciding[]): string {
	const ranked = columns
		.map((column) => {
			const cells = filledCells(rows, column);
			const meanings = cells.slice(0, 50).flatMap(valuesIn).map(meaningOf);
			const likelihood =
				4 * Number(meanings.includes('in') || meanings.includes('out')) +
				2 * Number(deciding.some(({ key }) => key === column.key)) +
				Number(meanings.includes('yes') || meanings.includes('no'));
			return { column, cells, likelihood };
		})
		.sort((a, b) => b.likelihood - a.likelihood || a.cells.length - b.cells.length);
	const described = ranked.slice(0, MOST_DESCRIBED).map(({ column, cells }) => {
		const examples = showable(column, cells);
		return (
			titlesOf([column]) +
			(examples.length > 0 || cells.length === 0 ? ` (${shownCells(examples, 3)})` : '')
		);
	});
	const others = ranked.slice(MOST_DESCRIBED).map(({ column }) => column.title);
	if (others.length > 0) described.push(allQuoted(others));
	return described.length > 0
		? `It could be in: ${described.join('; ')}`
		: 'It has no other column';
}
