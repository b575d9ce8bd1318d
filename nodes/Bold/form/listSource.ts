import type { IExecuteFunctions } from 'n8n-workflow';
import { oneOf, parseLine, parsePhrases } from '../input/simple';
import { COLUMN_LABELS, type ColumnKind } from '../input/table/columnNames';
import { decodeText } from '../input/table/encoding';
import {
	allQuoted,
	type Column,
	NO_COLUMN,
	quoted,
	titlesOf,
	withFallbacks,
} from '../input/table/header';
import { Cells, gridOfItems } from '../input/table/rows';
import { ChosenStatus } from '../input/table/status';
import { chooseStatus } from '../input/table/statusChoice';
import { decidingAmong } from '../input/table/statusQuestion';
import { type Table, tableOf, tableOfCsv } from '../input/table/table';
import { InvalidValue } from '../input/value';
import { badInput, named } from '../transport/failure';
import {
	columns,
	type Field,
	type InputOf,
	onlyIf,
	optional,
	refusingEmptyExpression,
	required,
} from './field';
import { binaryPropertyName, isOnlyAFile, readFileBytes } from './inputFile';
import { checkStatusFields, statusLists, whoGetsAccess } from './listStatus';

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
	return refusingEmptyExpression(
		{
			displayName: COLUMN_LABELS[kind],
			name: `${kind}`,
			type: 'string',
			default: '',
			placeholder: kind === 'email' ? 'e.g. Work email' : undefined,
			requiresDataPath: 'single',
			description,
		},
		parseLine,
	);
}

const chosenColumns = columns({
	email: column(
		'email',
		'The name of the column, or several with commas between them, of which the first that is filled counts. Enter - to use none.',
	),
	phone: column('phone'),
	name: column('name'),
	firstName: column('firstName'),
	lastName: column('lastName'),
	externalId: column('externalId'),
	status: column(
		'status',
		'The name of the column that says who is in and who is out, such as Active or Suspended. Once it is named, the node asks about no other column. Enter - to use none, so that everyone on the list gets access.',
	),
	firstDay: column(
		'firstDay',
		'The name of a column of dates. Before that day, the row is off the list.',
	),
	lastDay: column(
		'lastDay',
		'The name of a column of dates. After that day, the row is off the list.',
	),
});

const { ignore } = columns({
	ignore: optional(
		{
			displayName: 'Ignore',
			name: 'ignore',
			type: 'string',
			default: '',
			placeholder: 'e.g. Order status',
			description: 'The names of columns that the node must not use, with commas between them',
		},
		parsePhrases,
	),
});

/** Where a list of people comes from, and how it says who is in. */
export const listSource = {
	rowsFrom,
	binaryPropertyName: onlyIf(rowsFrom, 'file', binaryPropertyName),
	whoGetsAccess,
	...chosenColumns,
	ignore,
	...statusLists,
};

export type ListInput = InputOf<typeof listSource> & {
	allowEmptyList?: boolean;
	groupColumn?: string;
};

/** The list, and the hints that say how it was read. */
export async function readTable(
	context: IExecuteFunctions,
	input: ListInput,
): Promise<{ table: Table; statusColumns: ChosenStatus[]; hints: string[] }> {
	const settings = { ...input, isEveryone: input.whoGetsAccess === 'everyone' };
	checkStatusFields(settings);
	const kinds = Object.keys(chosenColumns) as Array<keyof typeof chosenColumns>;
	if (input.groupColumn === NO_COLUMN)
		throw badInput(
			"'Group Column' names no column",
			'Enter the name of the column with the plan, team or site.',
		);
	const chosen = {
		...Object.fromEntries(kinds.map((kind) => [kind, input[kind]])),
		group: input.groupColumn,
	};
	const bytes =
		input.binaryPropertyName &&
		(await readFileBytes(context, input.binaryPropertyName, 'Rows From'));
	const file = bytes ? named('The file', () => decodeText(bytes)) : undefined;
	if (!file && isOnlyAFile(context.getInputData())) {
		throw badInput(
			"The input is a file, and 'Rows From' is 'Input Items'",
			"Set it to 'CSV File'. For a workbook, put an Extract From File node before this one.",
		);
	}
	const wishes = { chosen, ignored: input.ignore };
	const items = (): Cells[] => context.getInputData().map(({ json }) => json);
	const table = named('The list', () =>
		file
			? tableOfCsv(file.text, wishes)
			: tableOf(gridOfItems(items(), Object.values(chosen)), wishes),
	);
	const { statuses, questions, hints } = chooseStatus(table, settings);
	ask([...table.questions, ...questions]);
	return {
		table,
		statusColumns: statuses,
		hints: [readingHint(table, statuses, file?.guessed), ...hints],
	};
}

/** Asks all questions in one error, so that the builder can answer them before the next run. */
function ask(questions: InvalidValue[]): void {
	if (questions.length === 0) return;
	throw badInput(
		`The list ${questions.map(({ message }) => message).join('. It also ')}`,
		questions.map(({ advice }) => advice).join(' '),
	);
}

function readingHint(
	{ columns, unused, notes, rows }: Table,
	statuses: Column[],
	encoding?: string,
): string {
	const used = (Object.keys(COLUMN_LABELS) as ColumnKind[]).flatMap((kind) => {
		const some = kind === 'status' ? statuses : withFallbacks(columns[kind]);
		return some.map((one) => `${titlesOf([one])} as ${COLUMN_LABELS[kind]}`);
	});
	const notUsed = unused.filter(({ key }) => !statuses.some((status) => status.key === key));
	const deciding = decidingAmong(rows, notUsed);
	const rest = notUsed.filter(({ key }) => !deciding.some((column) => column.key === key));
	return [
		`Columns used: ${used.join(', ') || 'none'}.`,
		statuses.length === 0 &&
			`No status was used, so everyone on the list gets access${(columns.firstDay ?? columns.lastDay) ? ' within their days' : ''}.`,
		deciding.length > 0 &&
			`Not used, though they look as if they could decide: ${allQuoted(deciding.map(({ title }) => title))}.`,
		rest.length > 0 && `Not used: ${titlesOf(rest)}.`,
		notes.length > 0 && `Taken for a title or footer: ${quoted(notes)}.`,
		encoding && `The file is not UTF-8, and was read as ${encoding}.`,
	]
		.filter(Boolean)
		.join(' ');
}
