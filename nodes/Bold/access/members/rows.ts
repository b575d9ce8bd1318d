import type { Person } from '../../api/users';
import type { DateOrder } from '../../input/calendarDay';
import { parseEmail } from '../../input/email';
import { dayOf, parseEnd, parseStart } from '../../input/moment';
import { parsePhone } from '../../input/phone';
import { parseForeignId } from '../../input/simple';
import { type ColumnKind, type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import type { Table } from '../../input/table/table';
import { toWallTime } from '../../input/timeZone';
import {
	asText,
	InvalidValue,
	isBlank,
	type Parser,
	quotable,
	SeveralValues,
} from '../../input/value';
import { badInput, Failure } from '../../transport/failure';

export interface Listed extends Person {
	externalId?: string;
}

export interface PersonRow {
	number: number;
	item: number;
	/** How a message names it: "item 3" or "row 5". */
	subject: string;
	/** As much as could be read. */
	person: Listed;
	/** Whether today is within its first and last day. */
	isActive: boolean;
	refusal?: Failure;
	/** The identifiers that it has and that could not be read, or all if it could be anyone's. */
	unreadable?: readonly Identifier[];
}

export interface RowReading {
	/** The rows are of a file, which is the one input item. */
	isFile: boolean;
	defaultCountryCode?: string;
	dateOrder?: DateOrder;
	workflowZone: string;
}

/** What people type for "there is none". */
const NONE = /^\s*(?:[-–—?]+|n\/?a|n\.?v\.?t\.?|none|null|geen|keine?|aucune?)\s*$/i;

export function peopleIn({ columns, rows }: Table, reading: RowReading): PersonRow[] {
	const today = toWallTime(Date.now(), reading.workflowZone).slice(0, 10);
	const parsers: Record<ColumnKind, Parser<string>> = {
		externalId: parseForeignId,
		email: parseEmail,
		phone: (cell) => parsePhone(cell, reading.defaultCountryCode),
		name: parseName,
		firstName: parseName,
		lastName: parseName,
		firstDay: (cell) => dayOf(parseStart, cell, reading),
		lastDay: (cell) => dayOf(parseEnd, cell, reading),
	};
	const used = Object.entries(columns) as Array<[ColumnKind, { key: string; title: string }]>;

	return rows.map(({ number, index, cells, flaw }) => {
		const row: PersonRow = {
			number,
			item: reading.isFile ? 0 : index,
			subject: reading.isFile ? `row ${number}` : `item ${index}`,
			person: {},
			isActive: true,
		};
		if (flaw)
			return {
				...row,
				unreadable: IDENTIFIERS,
				refusal: badInput(`The row ${flaw}`, 'Correct it in the list.'),
			};

		const values: Partial<Record<ColumnKind, string>> = {};
		for (const [kind, { key, title }] of used) {
			const cell = cells[key];
			if (isBlank(cell) || (parsers[kind] !== parseName && NONE.test(String(cell)))) continue;
			try {
				values[kind] = parsers[kind](cell);
			} catch (error) {
				const { message, advice } = error as InvalidValue;
				row.refusal ??= badInput(`'${title}' ${message}`, advice, quotable(cell));
				const unread = IDENTIFIERS.filter((one) => one === kind || error instanceof SeveralValues);
				row.unreadable = [...(row.unreadable ?? []), ...unread];
			}
		}
		const { externalId, email, phone, firstDay, lastDay } = values;
		row.person = { externalId, email, phone, ...namesIn(values) };
		if (firstDay && lastDay && lastDay < firstDay) {
			row.refusal ??= badInput('The last day is before the first day', 'Check both dates.');
		} else if ((firstDay && today < firstDay) || (lastDay && today > lastDay)) {
			// It is off the list, so nothing else in it matters.
			return { ...row, isActive: false, refusal: undefined };
		}
		if (externalId ?? email ?? phone) return row;
		row.refusal ??= badInput(
			'The row has no email, phone or external ID',
			'Fill one in, or remove the row.',
		);
		return { ...row, unreadable: IDENTIFIERS };
	});
}

export function inListOrder(a: PersonRow, b: PersonRow): number {
	return a.item - b.item || a.number - b.number;
}

function parseName(cell: unknown): string {
	return asText(cell, 255).normalize('NFC').replace(/\s+/g, ' ');
}

/** Beside a first name, "Name" and "Nom" are the last name. */
function namesIn({ name, firstName, lastName }: Partial<Record<ColumnKind, string>>): Person {
	if (!name || (firstName && lastName)) return { firstName, lastName };
	if (firstName && !`${name} `.startsWith(`${firstName} `)) return { firstName, lastName: name };
	if (lastName && !` ${name}`.endsWith(` ${lastName}`)) return { firstName: name, lastName };
	const [first, ...rest] = name.split(' ');
	return { firstName: first, lastName: rest.join(' ') || undefined };
}
