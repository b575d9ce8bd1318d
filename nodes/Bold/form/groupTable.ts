import type { ManagedGroup } from '../access/groups/managed';
import { parseValueList } from '../input/status/valueList';
import { hasFields, InvalidValue, isBlank, orProblem } from '../input/value';
import { objectOf, objectsIn } from '../transport/json';
import { type FieldInput, type Field, isExpression, options } from './field';
import { USER_GROUP } from './locators';
import { Lookup } from './lookup';
import { valueList } from './valueList';

/** A row whose group may still have to be looked up by its name. */
type Row = Pick<ManagedGroup, 'values'> & { userGroupId: number | Lookup };

/** The groups of a table that names some of them in words. */
class GroupsByName extends Lookup<ManagedGroup[]> {
	constructor(readonly rows: Row[]) {
		super(
			async (bold) =>
				await Promise.all(
					rows.map(async ({ userGroupId: id, values }) => ({
						userGroupId: id instanceof Lookup ? await id.find(bold) : id,
						values,
					})),
				),
			'the groups',
		);
	}
}

type Table = ManagedGroup[] | Lookup<ManagedGroup[]>;

const groupValues = valueList(
	{
		displayName: 'Values',
		name: 'values',
		description:
			"The values that lead to this group, one on each line. If you leave it empty, the group's name leads to it.",
	},
	['Flex', 'Day pass'],
);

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
				values: [USER_GROUP.property, groupValues.property],
			},
		],
	},
	read(input) {
		const [rows = [], saved = []] = [input.value, input.saved].map((table) =>
			objectsIn(objectOf(table).group),
		);
		if (rows.length === 0)
			throw new InvalidValue('lists no group', "Click 'Add Group', and choose one.");
		const read = rows.map((row, index) => {
			const result = orProblem(() => readRow(row, saved[index], input));
			if (!(result instanceof InvalidValue)) return result;
			throw new InvalidValue(
				`has an entry (number ${index + 1}) that ${result.message}`,
				result.advice,
			);
		});
		if (read.every((row): row is ManagedGroup => typeof row.userGroupId === 'number')) return read;
		return new GroupsByName(read);
	},
};

function readRow(
	{ userGroupId, values }: Record<string, unknown>,
	saved: unknown,
	input: FieldInput,
): Row {
	const { mode, value = userGroupId } = objectOf(userGroupId);
	if (isBlank(value)) throw new InvalidValue('names no group', 'Choose one, or remove the entry.');
	if (isBlank(values) && isExpression(objectOf(saved).values))
		throw new InvalidValue(
			"has an expression in 'Values' that gave nothing",
			'Check the expression.',
		);
	return {
		userGroupId: USER_GROUP.parse(value, { ...input, mode }),
		values: isBlank(values) ? undefined : parseValueList(values),
	};
}

/** The groups that an operation manages, and the values that lead to them or to none. */
export const groupTable = {
	groups,
	...options({
		valuesWithoutGroup: valueList(
			{
				displayName: 'Values Without Group',
				name: 'valuesWithoutGroup',
				description:
					'The values that lead to none of the groups, one on each line. Any other value that leads nowhere is refused.',
			},
			['Mail only', '(empty)'],
		),
	}),
};

/** One person's plan, team or site. */
export const groupValue: Field<unknown> = {
	property: {
		displayName: 'Value',
		name: 'value',
		type: 'string',
		default: '',
		placeholder: 'e.g. Flex',
		description:
			"The person's plan, team or site. It can hold several values, with commas between them.",
	},
	read(input) {
		if (![input.value].flat().some(hasFields)) return input.value;
		throw new InvalidValue(
			'has several parts',
			'Map the part that holds the name of the plan, team or site.',
		);
	},
};

/** A field that the item lacks says nothing about the person, where an empty one says that they have no plan. */
export const VALUE_IS_MISSING = new InvalidValue(
	'is missing from this item',
	"Send the person's plan, team or site with every call, and check the expression. For someone who has none, send an empty text.",
);

/** For a claim: the IDs of the groups, or the lookup that has yet to find them. */
export function groupsIn(table: Table): Array<number | Lookup<unknown>> {
	return table instanceof Lookup ? [table] : table.map(({ userGroupId }) => userGroupId);
}
