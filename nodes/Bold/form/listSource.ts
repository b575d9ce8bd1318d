import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { oneOf, parseLine } from '../input/simple';
import { COLUMN_LABELS, type ColumnKind } from '../input/table/columnNames';
import { type Decoded, decodeText } from '../input/table/encoding';
import { quoted } from '../input/table/header';
import { checkSize, gridOfItems, MAX_FILE_MEGABYTES } from '../input/table/rows';
import { isEmptyRow, type Table, tableOf, tableOfCsv } from '../input/table/table';
import { badInput, named } from '../transport/failure';
import { columns, defaulted, type Field, type InputOf, narrowing, onlyIf, required } from './field';

const rowsFrom = required(
	{
		displayName: 'Rows From',
		name: 'rowsFrom',
		type: 'options',
		noDataExpression: true,
		options: [
			{
				name: 'Input Items',
				value: 'items',
				description: 'From a sheet, a database, Extract From File or any other node',
			},
			{
				name: 'CSV File',
				value: 'file',
				description: 'A file that the node before has read or downloaded',
			},
		],
		default: 'items',
	},
	oneOf(['items', 'file']),
);

const binaryPropertyName = defaulted(
	{
		displayName: 'Input Binary Field',
		name: 'binaryPropertyName',
		type: 'string',
		default: 'data',
		hint: 'The name of the input field that holds the file',
	},
	parseLine,
);

const FOUND =
	'The name of the column. Needed only if the node does not find it, or finds two. Enter - to use none.';

function column(kind: ColumnKind, description = FOUND): Field<string | undefined> {
	return narrowing(
		{
			displayName: COLUMN_LABELS[kind],
			name: `${kind}`,
			type: 'string',
			default: '',
			requiresDataPath: 'single',
			description,
		},
		parseLine,
	);
}

const chosenColumns = columns({
	email: column('email'),
	phone: column('phone'),
	name: column('name'),
	firstName: column('firstName'),
	lastName: column('lastName'),
	externalId: column('externalId'),
	firstDay: column(
		'firstDay',
		'The name of a column of dates. Before that day, the row is off the list.',
	),
	lastDay: column(
		'lastDay',
		'The name of a column of dates. After that day, the row is off the list.',
	),
});

/** Where a list of people comes from. */
export const listSource = {
	rowsFrom,
	binaryPropertyName: onlyIf(rowsFrom, 'file', binaryPropertyName),
	...chosenColumns,
};

/** The list, and a hint that says how it was read. */
export async function readTable(
	context: IExecuteFunctions,
	input: InputOf<typeof listSource>,
): Promise<{ table: Table; hint: string }> {
	const kinds = Object.keys(chosenColumns) as ColumnKind[];
	const chosen = Object.fromEntries(kinds.map((kind) => [kind, input[kind]]));
	const file = input.binaryPropertyName
		? await readFile(context, input.binaryPropertyName)
		: undefined;
	if (!file) assertHasRows(context.getInputData());
	const table = named('The list', () =>
		file
			? tableOfCsv(file.text, chosen)
			: tableOf(gridOfItems(context.getInputData().map(({ json }) => json)), chosen),
	);
	const used = kinds.flatMap((kind) => {
		const title = table.columns[kind]?.title;
		return title ? `${quoted([title])} as ${COLUMN_LABELS[kind]}` : [];
	});
	const hint = [
		`Columns used: ${used.join(', ') || 'none'}.`,
		table.unused.length > 0 && `Not used: ${quoted(table.unused)}.`,
		file?.guessed && `The file is not UTF-8, and was read as ${file.guessed}.`,
	];
	return { table, hint: hint.filter(Boolean).join(' ') };
}

/** A node that reads or downloads a file gives one item, which describes the file or is empty. */
function assertHasRows([{ json, binary }, ...others]: INodeExecutionData[]): void {
	const isFile = others.length === 0 && Object.keys(binary ?? {}).length > 0;
	if (!isFile || !(isEmptyRow(json) || 'fileName' in json)) return;
	throw badInput(
		"The input is a file, and 'Rows From' is 'Input Items'",
		"Set it to 'CSV File'. For a workbook, put an Extract From File node before this one.",
	);
}

async function readFile(context: IExecuteFunctions, field: string): Promise<Decoded> {
	const items = context.getInputData();
	if (items.length > 1) {
		throw badInput(
			`'Rows From' is one CSV file, but the node got ${items.length} items`,
			"Give it one file. For rows that are items already, choose 'Input Items'.",
		);
	}
	const file = items[0].binary?.[field];
	if (!file) {
		const others = Object.keys(items[0].binary ?? {});
		throw badInput(
			`'Input Binary Field' names no file in the input, which has ${quoted(others) || 'none'}`,
			'Put a node that reads or downloads the file before this one.',
			field,
		);
	}
	const checkBytes = (bytes = 0): void =>
		named('The file', () => checkSize(bytes / 2 ** 20, MAX_FILE_MEGABYTES, 'MB'));
	checkBytes(file.bytes);
	const bytes = await context.helpers.getBinaryDataBuffer(0, field);
	checkBytes(bytes.length);
	return named('The file', () => decodeText(bytes));
}
