import { InvalidValue, isBlank } from '../value';
import { IDENTIFIERS, titleKey } from './columnNames';
import { gridOfCsv } from './csv';
import {
	type ChosenColumns,
	type Columns,
	columnsIn,
	findHeader,
	looksLikeContact,
	quoted,
	titlesIn,
} from './header';
import { type Cells, type Grid, MAX_COLUMNS, type Row } from './rows';

export interface Table {
	columns: Columns;
	unused: string[];
	/** The rows about people, with their place in the grid. */
	rows: Array<Row & { index: number }>;
}

/** What other nodes add to every row, also to an empty one. */
const BOOKKEEPING = ['row_number', 'id', 'createdAt', 'updatedAt', 'createdTime'];

/** How the lines above and below an exported list begin. */
const NOTE =
	/^(?:#|\d+ \p{L}+$|[^:]{1,40}:$|(?:(?:sub|grand )?totals?|totaal|summe|gesamt|count|aantal|anzahl|nombre|(?:ge)?[eë]xport\p{L}*|generated|gegenereerd|generiert|généré|created|prepared|printed|gemaakt|erstellt|créé|author|auteur|autor|contact|kontakt|source|bron|quelle|notes?|page \d|pagina|seite|end of)(?!\p{L}))/iu;

export function tableOfCsv(text: string, chosen: ChosenColumns): Table {
	const fitOf = (rows: Row[]): number => {
		const header = findHeader({ rows }, chosen);
		const width = Object.keys((header ?? rows[0])?.cells ?? {}).length;
		return (header?.fit ?? 0) * MAX_COLUMNS * 2 + width;
	};
	return tableOf(gridOfCsv(text, fitOf), chosen);
}

export function tableOf(grid: Grid, chosen: ChosenColumns): Table {
	const filled = grid.rows
		.map((row, index) => ({ ...row, index }))
		.filter((row) => !isEmptyRow(row.cells));
	if (filled.length === 0) return { columns: {}, unused: [], rows: [] };
	const header = findHeader(grid, chosen);
	if (!header) {
		throw new InvalidValue(
			`has no column for an email, a phone or an external ID among ${quoted(titlesIn(grid.keys ?? filled[0].cells))}`,
			"Give the columns a header, or name them under 'Columns'. For a CSV file, set 'Rows From' to 'CSV File'. For a workbook, check the sheet.",
		);
	}
	const columns = columnsIn(header, chosen);
	const identifiers = IDENTIFIERS.flatMap((kind) => columns[kind] ?? []);
	const hasContact = ({ cells }: Row): boolean =>
		identifiers.some(({ key }) => looksLikeContact(cells[key]));
	const repeatsHeader = ({ cells }: Row): boolean =>
		identifiers.every(({ key, title }) => titleKey(cells[key]) === titleKey(title));

	// A person above the header, as after a careless sort, must not pass for a title.
	const above = filled
		.filter((row) => row.index < header.index && hasContact(row) && !isNote(row))
		.map((row) => ({ ...row, flaw: 'stands above the header' }));
	const below = filled.filter(
		(row) => row.index > header.index && (hasContact(row) || !repeatsHeader(row)),
	);
	const end = below.findLastIndex((row) => hasContact(row) || !isNote(row)) + 1;
	const width = Object.keys(header.cells).length;
	const used = Object.values(columns).map(({ title }) => title);
	return {
		columns,
		unused: titlesIn(header.cells).filter((title) => !used.includes(title)),
		rows: [...above, ...below.slice(0, end)].map((row) => {
			const flaw = row.flaw ?? (grid.separator && misfit(row, width, grid.separator));
			return flaw ? { ...row, flaw } : row;
		}),
	};
}

/** An unticked box and a ruled line hold nothing either. */
export function isEmptyRow(cells: Cells): boolean {
	for (const key in cells) {
		const cell = cells[key];
		const isFiller = cell === false || (typeof cell === 'string' && /^[\s=_-]*$/.test(cell));
		if (!isFiller && !isBlank(cell) && !BOOKKEEPING.includes(key)) return false;
	}
	return true;
}

function isNote({ cells }: Row): boolean {
	const [first = ''] = titlesIn(cells);
	return NOTE.test(first.slice(0, 100)) && !/^\S+@\S+$/.test(first);
}

function misfit({ cells }: Row, width: number, separator: string): string | undefined {
	const values = Object.values(cells) as string[];
	if (!values.slice(width).every(isBlank)) return 'has more cells than the header';
	const holdsRows = (cell: string): boolean =>
		/[\r\n]/.test(cell) && cell.includes('@') && cell.split(separator).length >= width;
	return values.some(holdsRows) ? 'has a stray quote, which took in the rows below' : undefined;
}
