import type { INodeProperties } from 'n8n-workflow';
import { type PersonRow, readRows } from '../../access/members/rows/read';
import { countryOption, externalId } from '../../form/commonFields';
import { orderOption } from '../../form/dates';
import {
	additionalFields,
	type FieldInput,
	type Field,
	isExpression,
	notOnlyTypedText,
	required,
} from '../../form/field';
import { groupTable, groupValue, VALUE_IS_MISSING } from '../../form/groupTable';
import { statusLists } from '../../form/listStatus';
import { parsePersonId } from '../../input/simple';
import { adviceToList } from '../../input/status/rule';
import { meaningOf } from '../../input/status/peopleWords';
import { STATUS_IS_MISSING, unmappedStatusIn } from '../../input/status/unmapped';
import { NO_VALUES } from '../../input/status/valueList';
import type { Column } from '../../input/table/header';
import type { Cells } from '../../input/table/rows';
import { type ChosenStatus, readStatusColumns } from '../../input/table/status';
import { hasFields, InvalidValue } from '../../input/value';
import { badInput } from '../../transport/failure';
import { contact, profile } from './fields';

/* The fields of one person. They become a table of one row, for the reader that a Sync uses. */

const MISSING = Symbol('missing');

const DAY_IS_MISSING = new InvalidValue(
	'is missing from this item',
	"Send it with every call, as null or an empty text where there is none. If your system leaves it out then, end the expression with ?? ''.",
);

const asCell = (property: INodeProperties): Field<unknown> => ({
	property,
	read: ({ value }) => value,
});

/** It reads as `MISSING` when its expression gives nothing at all, which an empty cell does not. */
const day = (displayName: string, name: string, description: string): Field<unknown> => ({
	property: { displayName, name, type: 'dateTime', default: '', description },
	read: ({ value, saved }) => (value === undefined && isExpression(saved) ? MISSING : value),
});

const id = required(
	{
		...externalId.property,
		required: true,
		description:
			'Your own ID for this person, such as a member number. It must never change, and must be the one that your nightly list has.',
	},
	notOnlyTypedText(parsePersonId),
);

const contacts = { email: asCell(contact.email.property), phone: asCell(contact.phone.property) };

const optionalCells = additionalFields({
	firstName: asCell(profile.firstName.property),
	lastName: asCell(profile.lastName.property),
	firstDay: day('First Day', 'firstDay', 'Before this day, the person is out'),
	lastDay: day('Last Day', 'lastDay', 'After this day, the person is out'),
});

/** It reads as undefined when the builder has not added it, and otherwise as the one cell of a column. */
const status: Field<{ cell: unknown } | undefined> = {
	property: {
		displayName: 'Status',
		name: 'status',
		type: 'string',
		default: '',
		placeholder: 'e.g. active',
		description:
			"The person's status in your system. With a word such as cancelled or lapsed, they leave every listed group.",
	},
	section: 'additionalFields',
	read: ({ value, saved }) => (saved === undefined ? undefined : { cell: value }),
};

const STATUS: Column = { key: 'status', title: 'Status' };

function statusColumnsOf(cells: Cells, { other }: FieldInput): ChosenStatus[] {
	const [withAccess, withoutAccess] = Object.values(statusLists).map((list) => other(list));
	if (!other(status)) {
		if (!withAccess && !withoutAccess) return [];
		throw badInput(
			"'Status' is not filled in, so the listed statuses would do nothing",
			"Add 'Status' under 'Additional Fields', and map the person's status to it.",
		);
	}
	if ([cells.status].flat().some(hasFields))
		throw badInput("'Status' has several parts", 'Map the part that holds the status.');
	if (cells.status === undefined) return [];
	const lists = { withAccess: withAccess ?? NO_VALUES, withoutAccess: withoutAccess ?? NO_VALUES };
	return readStatusColumns([{ cells }], [STATUS], lists, STATUS).map((column) => ({
		...column,
		advice: adviceToList(column.undecided),
	}));
}

function readPerson(input: FieldInput): PersonRow {
	const { other, timeZone } = input;
	const fields = Object.entries({
		externalId: id,
		...contacts,
		...optionalCells,
		group: groupValue,
	});
	const cells: Cells = {
		...Object.fromEntries(
			fields.map(([key, field]) => [key, other(field) === MISSING ? undefined : other(field)]),
		),
		status: other(status)?.cell,
	};
	const columns = Object.fromEntries(
		fields.map(([key, { property }]) => [key, { key, title: property.displayName }]),
	);
	const [row] = readRows(
		{ columns, rows: [{ number: 1, index: 0, cells }] },
		{
			isFile: false,
			statusColumns: statusColumnsOf(cells, input),
			defaultCountryCode: other(countryOption.defaultCountryCode),
			dateOrder: other(orderOption.dateOrder),
			workflowZone: timeZone,
		},
	);
	if (!row.isActive) return row;
	const isOutByValue = other(groupTable.valuesWithoutGroup)?.has(String(cells.group));
	const [label, doubt] = doubtAbout(input, cells) ?? [];
	if (doubt && !isOutByValue) throw badInput(`'${label}' ${doubt.message}`, doubt.advice);
	if (row.refusal) throw row.refusal;
	return row;
}

/** The field that could still put this person out, and why it does not say so. */
function doubtAbout({ other, item }: FieldInput, cells: Cells): [string, InvalidValue] | undefined {
	if (other(status) && cells.status === undefined) return ['Status', STATUS_IS_MISSING];
	const unmapped =
		!other(status) && unmappedStatusIn(item, (word) => meaningOf(word) === 'out', 'active');
	if (unmapped) return ['Status', unmapped];
	const missing = [optionalCells.firstDay, optionalCells.lastDay].find(
		(field) => other(field) === MISSING,
	);
	if (missing) return [missing.property.displayName, DAY_IS_MISSING];
	return cells.group === undefined ? ['Value', VALUE_IS_MISSING] : undefined;
}

/** `row` is the field External ID, and is read together with all the others. */
export const person = {
	row: { property: id.property, read: readPerson },
	...contacts,
	value: groupValue,
	status,
	...optionalCells,
	...statusLists,
	...countryOption,
	...orderOption,
};
