import { indexBy, someOf } from '../lists';
import { isBlank } from '../value';
import { type ColumnKind, IDENTIFIERS, kindOfTitle, titleKey } from './columnNames';
import type { Cells, Grid } from './rows';

export const HEADER_WITHIN = 50;

/** The titles that the builder gave. */
export type ChosenColumns = Partial<Record<ColumnKind, string>>;

/** In place of a title: the list's column of this kind is not to be used. */
export const NO_COLUMN = '-';

export interface Column {
	key: string;
	title: string;
	/** The columns that count in turn where this one's cell is empty. */
	fallbacks?: Column[];
}

export function withFallbacks(column?: Column): Column[] {
	return column ? [column, ...(column.fallbacks ?? [])] : [];
}

export type Columns = Partial<Record<ColumnKind, Column>>;

export interface Header {
	/** The header's place among the grid's rows. It is -1 when the items' field names are the header. */
	index: number;
	cells: Cells;
	fit: number;
}

export function looksLikeContact(cell: unknown): boolean {
	const text = String(cell ?? '')
		.slice(0, 500)
		.trim();
	const isNumber = /^['+(\d][\d ()+./-]{7,}$/.test(text) && !/^\d{4}-\d\d-\d\d$/.test(text);
	return isNumber || /\S@\S/.test(text);
}

/** The row near the top that names the most columns. Titles and notes may stand above it. */
export function findHeader({ rows, keys }: Grid, chosen: ChosenColumns): Header | undefined {
	const headerAt = (index: number, cells: Cells): Header => {
		const fitting = keysByKind(cells, chosen);
		const identifiers = IDENTIFIERS.flatMap((kind) => fitting.get(kind) ?? []);
		const next = rows
			.slice(index + 1, index + 6)
			.find((row) => !Object.values(row.cells).every(isBlank));
		const hasValuesBelow = identifiers.some((key) => /[@\d]/.test(String(next?.cells[key])));
		return { index, cells, fit: identifiers.length && fitting.size + (hasValuesBelow ? 0.5 : 0) };
	};
	const ofKeys = keys && headerAt(-1, keys);
	if (ofKeys?.fit) return ofKeys;
	return rows
		.slice(0, HEADER_WITHIN)
		.flatMap(({ cells }, index) =>
			Object.values(cells).some(looksLikeContact) ? [] : headerAt(index, cells),
		)
		.filter(({ fit }) => fit > 0)
		.sort((a, b) => b.fit - a.fit)[0];
}

export function titlesIn(cells: Cells): string[] {
	return Object.values(cells).flatMap((title) => (isBlank(title) ? [] : String(title).trim()));
}

export function quoted(titles: string[]): string {
	return someOf(titles.map((title) => `"${title.slice(0, 60)}"`));
}

/** For a message that asks the builder to choose, where no title may be left out. */
export function allQuoted(titles: string[]): string {
	return titles.map((title) => quoted([title])).join(', ');
}

function keysTitled(cells: Cells, title: string): string[] {
	const keys = Object.keys(cells);
	const exact = keys.filter((key) => String(cells[key]).trim() === title.trim());
	return exact.length > 0
		? exact
		: keys.filter((key) => titleKey(title) && titleKey(cells[key]) === titleKey(title));
}

/** The keys for each title that a builder gave. Email takes several, and a title may hold a comma of its own. */
export function keysChosen(cells: Cells, kind: ColumnKind, text: string): string[][] {
	const parts = kind === 'email' ? text.split(',') : [text];
	const titleUpTo = (last: number): string => parts.slice(0, last + 1).join();
	const last = Math.max(
		0,
		parts.findLastIndex((_, at) => keysTitled(cells, titleUpTo(at)).length > 0),
	);
	const rest = parts
		.slice(last + 1)
		.join()
		.trim();
	return [keysTitled(cells, titleUpTo(last)), ...(rest ? keysChosen(cells, kind, rest) : [])];
}

export function keysByKind(cells: Cells, chosen: ChosenColumns): Map<ColumnKind, string[]> {
	const keys = Object.keys(cells);
	const named = new Map<string, ColumnKind[]>();
	for (const [kind, title] of Object.entries(chosen) as Array<[ColumnKind, string?]>) {
		if (!title || title === NO_COLUMN) continue;
		for (const key of keysChosen(cells, kind, title).flat())
			named.set(key, [...(named.get(key) ?? []), kind]);
	}
	const found = keys.map((key) => ({
		key,
		...(named.has(key) ? undefined : kindOfTitle(cells[key])),
	}));
	const isSurest = ({ kind, rank = 0 }: (typeof found)[number]): boolean =>
		!found.some((other) => other.kind === kind && (other.rank ?? 0) < rank);
	const kinds = new Map(
		found.flatMap((one) =>
			one.kind && !chosen[one.kind] && isSurest(one) ? [[one.key, one.kind]] : [],
		),
	);
	return indexBy(keys, (key) => named.get(key) ?? [kinds.get(key)]);
}

export function titlesOf(columns: Column[]): string {
	return quoted(columns.map(({ title }) => title));
}
