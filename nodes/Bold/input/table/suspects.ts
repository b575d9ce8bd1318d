import { mayBeAboutAccess, meaningOf, yesMayMeanOut, yesMeansIn } from '../status/peopleWords';
import { valuesIn } from '../status/valueList';
import { isBlank } from '../value';
import type { Column } from './header';
import { filledCells, type Rows } from './status';

/** Access and some other databases write a yes as -1. */
const isYes = (cell: unknown): boolean =>
	meaningOf(String(cell).trim()) === 'yes' || String(cell).trim() === '-1';
const isNo = (cell: unknown): boolean => meaningOf(String(cell).trim()) === 'no';

/** "Board member" says what someone is, and not whether they may come in. */
const ROLE = /member|membre|mitglied|^lid/gi;

/**
 * For a column that does not count as a status: whether a cell could put its person out if it did.
 * `admitted` are the rows that the counted columns do not put out.
 */
export function couldPutOut(
	column: Column,
	rows: Rows,
	admitted: Rows,
): (cell: unknown) => boolean {
	const { title } = column;
	const saysOut = (cell: unknown): boolean =>
		valuesIn(cell).some((value) => meaningOf(value) === 'out');
	if (yesMayMeanOut(title)) return (cell) => isYes(cell) || saysOut(cell);
	if (yesMeansIn(title)) {
		const filled = filledCells(rows, column);
		const leavesNoesOut = filled.length > 0 && filled.every(isYes);
		return (cell) => isNo(cell) || (leavesNoesOut && isBlank(cell)) || saysOut(cell);
	}
	// Nothing shows which answer is the good one, so once the column is in use no answer is safe.
	const isSwitch =
		mayBeAboutAccess(title.replace(ROLE, '')) &&
		filledCells(admitted, column).some(isYes) &&
		filledCells(rows, column).every((cell) => isYes(cell) || isNo(cell));
	return (cell) => isSwitch || saysOut(cell);
}
