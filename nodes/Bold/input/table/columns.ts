import { isDateObject } from '../memberDays';
import { hasFields, InvalidValue, isBlankOrFalse } from '../value';
import { COLUMN_LABELS, type ColumnKind, titleKey } from './columnNames';
import {
	allQuoted,
	type ChosenColumns,
	type Columns,
	keysByKind,
	keysChosen,
	NO_COLUMN,
	quoted,
	titlesIn,
} from './header';
import type { Cells, Row } from './rows';

export interface ColumnWishes {
	chosen: ChosenColumns;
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
export function columnsIn(header: Cells, rows: Row[], { chosen }: ColumnWishes): FoundColumns {
	const fitting = keysByKind(header, chosen);
	const titleOf = (key: string): string => String(header[key]).trim();
	// Exports have every column that the app knows, filled in or not.
	const bestOf = (kind: ColumnKind, all: string[]): string[] => {
		const filled = all.filter((key) => rows.some((row) => !isBlankOrFalse(row.cells[key])));
		if (filled.length === 0) return all.slice(0, 1);
		if (!NAMES.includes(kind)) return withoutHomePhones(filled, titleOf);
		return [filled.find((key) => !/display/i.test(titleOf(key))) ?? filled[0]];
	};
	const found: FoundColumns = { columns: {}, questions: [], inDoubt: [] };
	for (const kind of Object.keys(COLUMN_LABELS) as ColumnKind[]) {
		const wanted = chosen[kind] === NO_COLUMN ? undefined : chosen[kind];
		const byTitle = (wanted ? keysChosen(header, kind, wanted) : [fitting.get(kind) ?? []]).map(
			(all) => bestOf(kind, all),
		);
		const [several, keys] = [byTitle.find((some) => some.length > 1), byTitle.flat()];
		const question = several
			? whichOfThese(kind, several.map(titleOf))
			: wanted &&
				(keys.length < byTitle.length
					? whereIs(kind, wanted, header)
					: ifOfParts(kind, keys[0], header, rows));
		const [column, ...fallbacks] = keys.map((key) => ({ key, title: titleOf(key) }));
		if (question) {
			found.questions.push(question);
			found.inDoubt.push(...keys);
		} else if (column)
			found.columns[kind] = { ...column, ...(fallbacks.length > 0 && { fallbacks }) };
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
		`Add the field ${fieldOf(kind)}, with ${kind === 'email' ? `"${titles.join(', ')}", of which the first filled cell counts, or with ` : ''}the name of the one to use. Rename a column if both have the same name.`,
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
