import type { ManagedGroup } from '../access/groups/managed';
import { parseValueList } from '../input/status/valueList';
import { InvalidValue, isBlank, orProblem } from '../input/value';
import { objectOf, objectsIn } from '../transport/json';
import { type Entry, type Field, isExpression, refusingEmptyExpression, options } from './field';
import { USER_GROUP } from './locators';
import { Lookup } from './lookup';

type Table = ManagedGroup[] | Lookup<ManagedGroup[]>;

const groups: Field<Table> = {
	property: {
		displayName: 'Groups',
		name: 'groups',
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: 'Add Group',
		default: {},
		description:
			'The groups that this node manages. It never changes a group that is not listed here.',
		options: [
			{
				displayName: 'Group',
				name: 'group',
				values: [
					USER_GROUP.property,
					{
						displayName: 'Values',
						name: 'values',
						type: 'string',
						default: '',
						placeholder: 'e.g. Flex, Day pass',
						description:
							"The values that lead to this group, with commas between them. If you leave it empty, the group's name leads to it.",
					},
				],
			},
		],
	},
	read(entry) {
		const [rows = [], saved = []] = [entry.value, entry.saved].map((table) =>
			objectsIn(objectOf(table).group),
		);
		if (rows.length === 0)
			throw new InvalidValue('lists no group', "Click 'Add Group', and choose one.");
		const read = rows.map((row, index) => {
			const result = orProblem(() => readRow(row, saved[index], entry));
			if (!(result instanceof InvalidValue)) return result;
			throw new InvalidValue(
				`has an entry (number ${index + 1}) that ${result.message}`,
				result.advice,
			);
		});
		if (read.every((row): row is ManagedGroup => typeof row.userGroupId === 'number')) return read;
		return new Lookup(
			async (bold) =>
				await Promise.all(
					read.map(async ({ userGroupId: id, values }) => ({
						userGroupId: id instanceof Lookup ? await id.find(bold) : id,
						values,
					})),
				),
			'the groups',
		);
	},
};

function readRow(
	{ userGroupId, values }: Record<string, unknown>,
	saved: unknown,
	entry: Entry,
): Pick<ManagedGroup, 'values'> & { userGroupId: number | Lookup } {
	const { mode, value = userGroupId } = objectOf(userGroupId);
	if (isBlank(value)) throw new InvalidValue('names no group', 'Choose one, or remove the entry.');
	if (isBlank(values) && isExpression(objectOf(saved).values))
		throw new InvalidValue(
			"has an expression in 'Values' that gave nothing",
			'Check the expression.',
		);
	return {
		userGroupId: USER_GROUP.parse(value, { ...entry, mode }),
		values: isBlank(values) ? undefined : parseValueList(values),
	};
}

/** The groups that an operation manages, and the values that lead to them or to none. */
export const groupTable = {
	groups,
	...options({
		valuesWithoutGroup: refusingEmptyExpression(
			{
				displayName: 'Values Without Group',
				name: 'valuesWithoutGroup',
				type: 'string',
				default: '',
				placeholder: 'e.g. Mail only, (empty)',
				description:
					'The values that lead to none of the groups, with commas between them. Any other value that leads nowhere is refused.',
			},
			parseValueList,
		),
	}),
};

/** For a claim: the IDs of the groups, or the lookup that has yet to find them. */
export function groupsIn(table: Table): Array<number | Lookup<unknown>> {
	return table instanceof Lookup ? [table] : table.map(({ userGroupId }) => userGroupId);
}
