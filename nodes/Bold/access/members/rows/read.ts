import type { GroupWithMembers } from '../../../api/userGroups';
import type { NameAndContacts } from '../../../api/users';
import type { DateOrder } from '../../../input/calendarDay';
import { parseEmail } from '../../../input/email';
import { joinNotes } from '../../../input/lists';
import { parseFirstDay, parseLastDay } from '../../../input/memberDays';
import { parsePhone } from '../../../input/phone';
import { parsePersonId } from '../../../input/simple';
import { shownCell, valuesIn } from '../../../input/status/valueList';
import { type ColumnKind, IDENTIFIERS } from '../../../input/table/columnNames';
import { type Column, type Columns, withFallbacks } from '../../../input/table/header';
import type { Cells } from '../../../input/table/rows';
import { ChosenStatus } from '../../../input/table/status';
import type { Table } from '../../../input/table/table';
import { toWallTime } from '../../../input/timeZone';
import {
	asText,
	InvalidValue,
	isBlankOrFalse,
	NoId,
	NONE,
	type Parser,
	quotable,
	SeveralValues,
} from '../../../input/value';
import { badInput, Failure } from '../../../transport/failure';
import type { Details } from '../../people/details';

export interface PersonRow {
	number: number;
	item: number;
	/** How a message names it: "item 3" or "row 5". */
	label: string;
	/** The details that could be read, also when the row is refused. */
	details: Details;
	/** False when its status or its days say that the person is out. */
	isActive: boolean;
	/** The cell of the Group Column, and the groups that it leads to. Without that column a row asks for every group. */
	groupCell?: unknown;
	groups?: GroupWithMembers[];
	/** The cell by which the person is out, as a sentence. */
	whyOut?: string;
	/** Only an empty cell or a `*` puts it out or gives it its groups, as happens to a broken export. */
	isByDefault?: boolean;
	refusal?: Failure;
	/** Why its external ID, email or phone cannot be read. Unlike `refusal`, a row that is out keeps this. */
	unreadable?: Failure;
	/** Whether the row is so broken that even its readable cells may be another person's. */
	isGarbled?: boolean;
	/** Why its phone was left out. */
	phoneNote?: string;
}

export interface RowReading {
	/** The rows are of a file, which is the one input item. */
	isFile: boolean;
	statusColumns: ChosenStatus[];
	defaultCountryCode?: string;
	dateOrder?: DateOrder;
	workflowZone: string;
}

/** Undefined when the person is in, a sentence when they are out, and a failure when the row is refused. */
type InOrOut = undefined | string | Failure;
type ParsedColumn = Exclude<ColumnKind, 'status' | 'group'>;
type Values = Partial<Record<ParsedColumn, string>>;

export function readRows(table: Pick<Table, 'columns' | 'rows'>, reading: RowReading): PersonRow[] {
	const today = toWallTime(Date.now(), reading.workflowZone).slice(0, 10);
	const parsers: Record<ParsedColumn, Parser<string | undefined>> = {
		externalId: parsePersonId,
		email: parseEmail,
		phone: (cell) => parsePhone(cell, reading.defaultCountryCode),
		name: parseName,
		firstName: parseName,
		infix: parseName,
		lastName: parseName,
		firstDay: (cell) => parseFirstDay(cell, reading),
		lastDay: (cell) => parseLastDay(cell, reading),
	};
	const used = (Object.entries(table.columns) as Array<[ParsedColumn, Column]>)
		.filter(([kind]) => kind in parsers)
		.map(([kind, column]) => [kind, withFallbacks(column)] as const);

	return table.rows.map(({ number, index, cells, flaw, isNumbered }) => {
		const row: PersonRow = {
			number,
			item: reading.isFile ? 0 : index,
			label: reading.isFile || isNumbered ? `row ${number}` : `item ${index}`,
			details: {},
			isActive: true,
		};
		if (flaw) {
			const refusal = badInput(`The row ${flaw}`, 'Correct it in the list.');
			return { ...row, isGarbled: true, refusal };
		}

		if (table.columns.group) row.groupCell = cells[table.columns.group.key];
		const values: Values = {};
		for (const [kind, columns] of used) {
			const isFilled = ({ key }: Column): boolean =>
				!isBlankOrFalse(cells[key]) &&
				(parsers[kind] === parseName || !NONE.test(String(cells[key])));
			const column = columns.find(isFilled);
			if (!column) continue;
			const [title, cell] = [column.title, cells[column.key]];
			try {
				values[kind] = parsers[kind](cell);
			} catch (error) {
				if (error instanceof NoId) continue;
				const { message, advice } = error as InvalidValue;
				// A row with a good email can do without its phone. The email has been read by now.
				if (kind === 'phone' && values.email) {
					row.phoneNote = `The phone was left out: '${title}' ${message}. ${advice}`.trim();
					continue;
				}
				const refusal = badInput(`'${title}' ${message}`, advice, quotable(cell));
				row.refusal ??= refusal;
				if (IDENTIFIERS.some((one) => one === kind)) row.unreadable ??= refusal;
				row.isGarbled ||= error instanceof SeveralValues;
			}
		}
		const { externalId, email, phone } = values;
		row.details = { externalId, email, phone, ...namesIn(values) };

		const byStatuses = reading.statusColumns.map((one) => byStatus(one, cells, row.groupCell));
		const answers = [byDays(values, table.columns, today), ...byStatuses];
		const whyOut = answers.find((verdict) => typeof verdict === 'string');
		// A person who is out gets no access, whatever else is wrong with their row.
		if (whyOut) {
			const isEarly = !answers[0] && values.lastDay && leavesEarly(values.lastDay);
			const isByDefault =
				typeof answers[0] !== 'string' &&
				!reading.statusColumns.some(({ key, saysOut }) => saysOut(cells[key]));
			return {
				...row,
				isActive: false,
				whyOut: joinNotes(whyOut, isEarly),
				isByDefault,
				refusal: undefined,
			};
		}
		row.refusal ??= answers.find((verdict) => verdict instanceof Failure);
		return row;
	});
}

export function inListOrder(a: PersonRow, b: PersonRow): number {
	return a.item - b.item || a.number - b.number;
}

function byDays({ firstDay, lastDay }: Values, columns: Columns, today: string): InOrOut {
	if (firstDay && lastDay && lastDay < firstDay) {
		return badInput(
			'The last day is before the first day',
			'If this person has come back, clear their old last day or enter the new one. Otherwise check both dates.',
		);
	}
	if (firstDay && today < firstDay)
		return `"${columns.firstDay?.title}" is ${firstDay}, which is still to come.`;
	return lastDay && today > lastDay
		? `"${columns.lastDay?.title}" is ${lastDay}, which is past.`
		: undefined;
}

function leavesEarly(lastDay: string): string {
	return `Their last day, ${lastDay}, is still to come. To keep such people in until then, list that status under 'Statuses With Access', and give each of them a last day.`;
}

function byStatus(
	{ key, title, letsIn, doubtAbout, isMixed, advice }: ChosenStatus,
	cells: Cells,
	groupCell: unknown,
): InOrOut {
	if (isMixed(cells[key]) && valuesIn(groupCell).length > 1) {
		return badInput(
			`'${title}' holds statuses that may disagree, beside several plans, and one status must hold for the whole person`,
			'Send only the plans that are running, with one status.',
			shownCell(cells[key]),
		);
	}
	const isIn = letsIn(cells[key]);
	if (isIn !== undefined) return isIn ? undefined : `"${title}" is ${shownCell(cells[key])}.`;
	const doubt = doubtAbout(cells[key]);
	return badInput(
		`'${title}' ${doubt?.message ?? 'does not say whether this person is in or out'}`,
		doubt?.advice ?? advice,
		shownCell(cells[key]),
	);
}

function parseName(cell: unknown): string {
	return asText(cell, 255).normalize('NFC').replace(/\s+/g, ' ');
}

/**
 * Splits the name columns into a first and a last name. Beside a first name, a column "Name" or
 * "Nom" holds the last name.
 */
function namesIn({ name, firstName, infix, lastName }: Values): NameAndContacts {
	const withInfix = (last?: string): string | undefined =>
		infix && last && !last.startsWith(`${infix} `) ? `${infix} ${last}` : last;
	if (!name || (firstName && lastName)) return { firstName, lastName: withInfix(lastName) };
	if (firstName && !`${name} `.startsWith(`${firstName} `))
		return { firstName, lastName: withInfix(name) };
	if (lastName && !` ${name}`.endsWith(` ${lastName}`))
		return { firstName: name, lastName: withInfix(lastName) };
	const [first, ...rest] = name.split(' ');
	return { firstName: first, lastName: rest.join(' ') || undefined };
}
