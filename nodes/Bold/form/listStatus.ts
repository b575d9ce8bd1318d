import { oneOf } from '../input/simple';
import { type Column, NO_COLUMN, quoted } from '../input/table/header';
import { findStatusColumns, type StatusColumn } from '../input/table/status';
import { looksLikeStatus, requireStatus } from '../input/table/statusQuestion';
import type { Table } from '../input/table/table';
import { badInput, named } from '../transport/failure';
import { defaulted } from './field';

export const whoGetsAccess = defaulted(
	{
		displayName: 'Who Gets Access',
		name: 'whoGetsAccess',
		type: 'options',
		noDataExpression: true,
		options: [
			{
				name: 'By Status',
				value: 'byStatus',
				description: 'A column says who is in and who is out. Without one, nothing changes.',
			},
			{
				name: 'Everyone on the List',
				value: 'everyone',
				description: "Every row counts, within its 'First Day' and 'Last Day' if you name those",
			},
		],
		default: 'byStatus',
		displayOptions: { hide: { '@version': [1, 1.1] } },
	},
	oneOf(['byStatus', 'everyone']),
);

interface StatusSettings {
	whoGetsAccess: 'byStatus' | 'everyone';
	status?: string;
	statusesWithAccess?: string[];
}

/**
 * The columns that say who is out, and a warning if one seems to be overlooked. Without a named one,
 * node version 1 uses none, 1.1 those that it finds, and from 1.2 on it insists on finding one.
 */
export function chooseStatus(
	{ rows, columns, unused }: Table,
	{ whoGetsAccess, status, statusesWithAccess }: StatusSettings,
	version: number,
): { statusColumns: StatusColumn[]; warnings: string[] } {
	const isEveryone = version >= 1.2 && whoGetsAccess === 'everyone';
	if (isEveryone && (statusesWithAccess || (status && status !== NO_COLUMN))) {
		throw badInput(
			`'${statusesWithAccess ? 'Statuses With Access' : 'Status'}' is set, and 'Who Gets Access' is 'Everyone on the List'`,
			"Remove that field, or choose 'By Status'.",
		);
	}
	const candidates = status ? [] : unused;
	const searches = version > 1 && !isEveryone;
	const insists = version >= 1.2 && !isEveryone && status !== NO_COLUMN;
	return named('The list', () => {
		const statusColumns = findStatusColumns(rows, {
			named: columns.status,
			candidates: searches ? candidates : [],
			statusesWithAccess,
			asksAboutYes: insists,
		});
		const others = candidates.filter(({ key }) => !statusColumns.some((one) => one.key === key));
		if (insists) requireStatus(rows, statusColumns, others);

		const readable = findStatusColumns(rows, { candidates: others }).map(({ key }) => key);
		const overlooked = others.filter(
			(one) => readable.includes(one.key) || looksLikeStatus(rows, one),
		);
		return {
			statusColumns,
			warnings: overlooked.length > 0 ? [warningAbout(overlooked, isEveryone)] : [],
		};
	});
}

function warningAbout(columns: Column[], isEveryone: boolean): string {
	const advice = isEveryone
		? "To use it, set 'Who Gets Access' to 'By Status'. To silence this, add 'Status' under 'Columns', with - as its name."
		: "Add 'Status' under 'Columns', with its name, or - to silence this.";
	return `Warning: ${quoted(columns.map(({ title }) => title))} looks like a status and is not used, so people whom it puts out get access. ${advice}`;
}
