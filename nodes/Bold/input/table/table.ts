import { InvalidValue, isBlank } from '../value';
import { IDENTIFIERS, kindOfTitle, titleKey } from './columnNames';
import { columnsIn, ColumnWishes } from './columns';
import { gridOfCsv } from './csv';
import {
	allQuoted,
	type Column,
	type Columns,
	findHeader,
	looksLikeContact,
	quoted,
	titlesIn,
	withFallbacks,
} from './header';
import { isNote } from './notes';
import { type Grid, isEmptyRow, MAX_COLUMNS, type Row } from './rows';

export interface Table {
	columns: Columns;
	unused: Column[];
	/** The rows about people, with their place in the grid. */
	rows: Array<Row & { index: number }>;
	/** The text of the rows that were taken for a title or a footer. */
	notes: string[];
	/** What the builder must answer about the columns before the list may be used. */
	questions: InvalidValue[];
}

export function tableOfCsv(text: string, wishes: ColumnWishes): Table {
	const fitOf = (rows: Row[]): number => {
		const header = findHeader({ rows }, wishes.chosen);
		return (header?.fit ?? 0) * MAX_COLUMNS * 2 + widthOf(header ?? rows[0]);
	};
	return tableOf(gridOfCsv(text, fitOf), wishes);
}

export function tableOf(grid: Grid, wishes: ColumnWishes): Table {
	const { chosen, ignored = [] } = wishes;
	const named = Object.values(chosen);
	const filled = grid.rows
		.map((row, index) => ({ ...row, index }))
		.filter((row) => !isEmptyRow(row.cells, named));
	if (filled.length === 0) return { columns: {}, unused: [], rows: [], notes: [], questions: [] };
	const header = findHeader(grid, chosen);
	if (!header) {
		throw new InvalidValue(
			`has no column for an email, a phone or an external ID among ${allQuoted(titlesIn(grid.keys ?? filled[0].cells))}`,
			"Give the columns a header, or name them under 'Columns'. For a CSV file, set 'Rows From' to 'CSV File'. For a workbook, check the sheet.",
		);
	}
	const underHeader = filled.filter((row) => row.index > header.index);
	// A title can hold a comma, which also separates the ignored ones.
	const ignoredKeys = new Set([...ignored, ignored.join()].map(titleKey));
	const titles = Object.fromEntries(
		Object.entries(header.cells).filter(
			([, title]) => !titleKey(title) || !ignoredKeys.has(titleKey(title)),
		),
	);
	const { columns, questions, inDoubt } = columnsIn(titles, underHeader, wishes);
	const identifiers = IDENTIFIERS.flatMap((kind) => withFallbacks(columns[kind]));
	const hasContact = ({ cells }: Row): boolean =>
		identifiers.some(({ key }) => looksLikeContact(cells[key]));
	const repeatsHeader = ({ cells }: Row): boolean =>
		identifiers.length > 0 &&
		identifiers.every(({ key, title }) => titleKey(cells[key]) === titleKey(title));

	// A person above the header, as after a careless sort, must not pass for a title.
	const above = filled.filter((row) => row.index < header.index);
	const misplaced = above.filter((row) => hasContact(row) && !isNote(row));
	const below = underHeader.filter((row) => hasContact(row) || !repeatsHeader(row));
	const end = below.findLastIndex((row) => hasContact(row) || !isNote(row)) + 1;
	const people = below.slice(0, end);

	const used = [
		...Object.values(columns)
			.flatMap(withFallbacks)
			.map(({ key }) => key),
		...inDoubt,
	];
	const unused = Object.entries(titles)
		.filter(
			([key, title]) => !used.some((one) => `${key}.`.startsWith(`${one}.`)) && !isBlank(title),
		)
		.map(([key, title]) => ({ key, title: String(title).trim() }));
	if (
		!columns.email &&
		!chosen.email &&
		!inDoubt.some((key) => kindOfTitle(titles[key])?.kind === 'email')
	)
		questions.push(...ifAddressesIn(unused, people));

	const cutShort = endsInMidRow(grid, [header, ...people]) ? people.at(-1) : undefined;
	const flawOf = (row: Row): string | undefined =>
		row === cutShort
			? 'is the last and has fewer cells than all others, so the file may have been cut short'
			: grid.separator && misfit(row, widthOf(header), grid.separator);
	return {
		columns,
		unused,
		questions,
		rows: [
			...misplaced.map((row) => ({ ...row, flaw: 'stands above the header' })),
			...people.map((row) => {
				const flaw = row.flaw ?? flawOf(row);
				return flaw ? { ...row, flaw } : row;
			}),
		],
		notes: [...above.filter((row) => !misplaced.includes(row)), ...below.slice(end)].map(
			({ cells }) => titlesIn(cells).join(' '),
		),
	};
}

function widthOf(row?: Pick<Row, 'cells'>): number {
	return Object.keys(row?.cells ?? {}).length;
}

/**
 * Asks about a column of emails that was not recognized. Matching by phone alone would replace
 * every member who has only an email in Bold.
 */
function ifAddressesIn(unused: Column[], rows: Row[]): InvalidValue[] {
	const ofAddresses = unused.filter(({ key }) => {
		const cells = rows.map((row) => row.cells[key]).filter((cell) => !isBlank(cell));
		const addresses = cells.filter((cell) =>
			/^\S+@\S+\.\S+$/.test(String(cell).slice(0, 300).trim()),
		);
		return addresses.length > cells.length / 2;
	});
	if (ofAddresses.length === 0) return [];
	return [
		new InvalidValue(
			`has addresses in ${quoted(ofAddresses.map(({ title }) => title))}, and no column that is known to be the person's own email`,
			"Add the field 'Email' under 'Columns', with the name of that column, or - if the addresses are other people's.",
		),
	];
}

function endsInMidRow({ unfinished }: Grid, rows: Array<Pick<Row, 'cells'>>): boolean {
	if (!unfinished || rows.at(-1)?.cells !== unfinished.cells) return false;
	const width = widthOf(unfinished);
	return rows.slice(0, -1).every((row) => widthOf(row) > width);
}

function misfit({ cells }: Row, width: number, separator: string): string | undefined {
	const values = Object.values(cells) as string[];
	if (!values.slice(width).every(isBlank)) return 'has more cells than the header';
	const holdsRows = (cell: string): boolean =>
		/[\r\n]/.test(cell) && cell.includes('@') && cell.split(separator).length >= width;
	return values.some(holdsRows) ? 'has a stray quote, which took in the rows below' : undefined;
}
