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
		{
			displayName: 'Statuses With Access',
			name: 'statusesWithAccess',
			description:
				'Your own statuses that give access, one on each line. Write (empty) for an empty cell. In a list with several status columns, put the title first, as in Paid: yes.',
		},
		['Trial', 'On leave'],
	),
	statusesWithoutAccess: valueList(
		{
			displayName: 'Statuses Without Access',
			name: 'statusesWithoutAccess',
			description:
				"Your own statuses that give no access, one on each line. Write * to leave out everyone who has none of 'Statuses With Access'.",
		},
		['Paused', '(empty)'],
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
