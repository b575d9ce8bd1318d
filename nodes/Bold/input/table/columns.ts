import { isDateObject } from '../memberDays';
import { hasFields, InvalidValue, isBlankOrFalse } from '../value';
import { COLUMN_LABELS, type ColumnKind, titleKey } from './columnNames';
import {
	allQuoted,
	type ChosenColumns,
	type Columns,
	keysByKind,
	NO_COLUMN,
	quoted,
	titlesIn,
} from './header';
import type { Cells, Row } from './rows';

export interface ColumnWishes {
	chosen: ChosenColumns;
	/** Whether Bold gets the names, so that it matters which of two name columns is taken. */
	storesNames: boolean;
	ignored?: string[];
}

interface FoundColumns {
	columns: Columns;
	questions: InvalidValue[];
	/** The keys of the columns that the questions are about. */
	inDoubt: string[];
}

const NAMES: ColumnKind[] = ['name', 'firstName', 'infix', 'lastName'];
const MOBILE = /mobi|cell|gsm|handy|portable|06/;
const HOME = /home|thuis|priv/;

/** Finds the column of each kind, and gives a question wherever that is not certain. */
export function columnsIn(
	header: Cells,
	rows: Row[],
	{ chosen, storesNames }: ColumnWishes,
): FoundColumns {
	const fitting = keysByKind(header, chosen);
	const titleOf = (key: string): string => String(header[key]).trim();
	const found: FoundColumns = { columns: {}, questions: [], inDoubt: [] };
	for (const kind of Object.keys(COLUMN_LABELS) as ColumnKind[]) {
		const all = fitting.get(kind) ?? [];
		// Exports have every column that the app knows, filled in or not.
		const filled = all.filter((key) => rows.some((row) => !isBlankOrFalse(row.cells[key])));
		const isEitherFine = filled.length === 0 || (!storesNames && NAMES.includes(kind));
		const best = filled.length > 0 ? withoutHomePhones(filled, titleOf) : all;
		const keys = isEitherFine ? best.slice(0, 1) : best;
		const wanted = chosen[kind] === NO_COLUMN ? undefined : chosen[kind];
		const question =
			keys.length > 1
				? whichOfThese(kind, keys.map(titleOf))
				: wanted &&
					(keys.length === 0
						? whereIs(kind, wanted, header)
						: ifOfParts(kind, keys[0], header, rows));
		if (question) {
			found.questions.push(question);
			found.inDoubt.push(...keys);
		} else if (keys.length === 1) found.columns[kind] = { key: keys[0], title: titleOf(keys[0]) };
	}
	return found;
}

function withoutHomePhones(keys: string[], titleOf: (key: string) => string): string[] {
	const isMobile = (key: string): boolean => MOBILE.test(titleKey(titleOf(key)));
	if (!keys.some(isMobile)) return keys;
	return keys.filter((key) => isMobile(key) || !HOME.test(titleKey(titleOf(key))));
}

function fieldOf(kind: ColumnKind): string {
	return `'${COLUMN_LABELS[kind]}'${kind === 'group' ? '' : " under 'Columns'"}`;
}

function whichOfThese(kind: ColumnKind, titles: string[]): InvalidValue {
	return new InvalidValue(
		`has ${titles.length} columns that fit '${COLUMN_LABELS[kind]}': ${allQuoted(titles)}`,
		`Add the field ${fieldOf(kind)}, with the name of the one to use. Rename a column if both have the same name.`,
	);
}

function whereIs(kind: ColumnKind, wanted: string, header: Cells): InvalidValue {
	return new InvalidValue(
		`has no column named ${quoted([wanted])}, only ${allQuoted(titlesIn(header))}`,
		`Check ${fieldOf(kind)}. If the name is right, the column may be empty in every row, and the node before has left it out. In Extract From File, switch on the option 'Include Empty Cells'. For another source, such as Airtable, add the empty field with an Edit Fields node.`,
	);
}

/** A named column whose cells are objects would otherwise be read as empty, or as one unknown word. */
function ifOfParts(
	kind: ColumnKind,
	key: string,
	header: Cells,
	rows: Row[],
): InvalidValue | undefined {
	const isDay = kind === 'firstDay' || kind === 'lastDay';
	const isOfParts = (cell: unknown): boolean => hasFields(cell) && !(isDay && isDateObject(cell));
	const hasParts = ({ cells: { [key]: cell } }: Row): boolean =>
		Array.isArray(cell) ? cell.some(isOfParts) : isOfParts(cell);
	if (!rows.some(hasParts)) return undefined;
	const parts = titlesIn(header).filter((title) => title.startsWith(`${key}.`));
	return new InvalidValue(
		`has several parts in each cell of ${quoted([String(header[key])])}`,
		parts.length > 0
			? `Enter the part to use as ${fieldOf(kind)}: ${allQuoted(parts)}.`
			: `Copy the part to use into a field of its own with an Edit Fields node, and enter that as ${fieldOf(kind)}.`,
	);
}
