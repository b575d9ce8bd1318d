import { oneOf } from '../input/simple';
import { NO_COLUMN } from '../input/table/header';
import { StatusSettings } from '../input/table/status';
import { badInput } from '../transport/failure';
import { defaulted, options } from './field';
import { valueList } from './valueList';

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
	},
	oneOf(['byStatus', 'everyone']),
);

export const statusLists = options({
	statusesWithAccess: valueList(
		{ displayName: 'Statuses With Access', name: 'statusesWithAccess' },
		['Trial', 'On leave'],
		(how) =>
			`Your own statuses that give access, ${how}. Write (empty) for an empty cell. In a node older than version 1.3, every other row is then out.`,
	),
	statusesWithoutAccess: valueList(
		{ displayName: 'Statuses Without Access', name: 'statusesWithoutAccess' },
		['Paused', '(empty)'],
		(how) =>
			`Your own statuses that give no access, ${how}. Write * to leave out everyone who has none of 'Statuses With Access'.`,
	),
});

export function checkStatusFields({
	isEveryone,
	status,
	statusesWithAccess,
	statusesWithoutAccess,
}: StatusSettings): void {
	const label =
		(statusesWithAccess && 'Statuses With Access') ??
		(statusesWithoutAccess && 'Statuses Without Access') ??
		(status && status !== NO_COLUMN && 'Status');
	if (!isEveryone || !label) return;
	throw badInput(
		`'${label}' is set, and 'Who Gets Access' is 'Everyone on the List'`,
		"Remove that field, or choose 'By Status'.",
	);
}
