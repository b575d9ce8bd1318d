import type { IExecuteFunctions } from 'n8n-workflow';
import { oneOf, parseLine } from '../input/simple';
import { COLUMN_LABELS, type ColumnKind } from '../input/table/columnNames';
import { quoted } from '../input/table/header';
import { gridOfItems } from '../input/table/rows';
import { type Table, tableOf, tableOfCsv } from '../input/table/table';
import { badInput, named } from '../transport/failure';
import { columns, type Field, type InputOf, narrowing, onlyIf, required } from './field';
import { binaryPropertyName, isOnlyAFile, readTextFile } from './inputFile';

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
		? await readTextFile(context, input.binaryPropertyName, 'Rows From')
		: undefined;
	if (!file && isOnlyAFile(context.getInputData())) {
		throw badInput(
			"The input is a file, and 'Rows From' is 'Input Items'",
			"Set it to 'CSV File'. For a workbook, put an Extract From File node before this one.",
		);
	}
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
