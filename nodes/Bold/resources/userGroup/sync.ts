import type { IExecuteFunctions } from 'n8n-workflow';
import { ManagedGroup } from '../../access/groups/managed';
import { readRows } from '../../access/members/rows/read';
import { syncMembers } from '../../access/members/sync';
import { aboutAllMembers } from '../../access/subjects';
import { SHARES } from '../../api/shares';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { countryOption } from '../../form/commonFields';
import { orderOption } from '../../form/dates';
import { defaulted, InputOf, optional, options, required } from '../../form/field';
import { groupsIn, groupTable } from '../../form/groupTable';
import { guards, listOperation, PreparedList } from '../../form/listOperation';
import { ListInput, listSource, readTable } from '../../form/listSource';
import { userGroupId } from '../../form/locators';
import { withIds } from '../../form/lookup';
import { userKind } from '../../form/userKind';
import { parseFlag, parseLine } from '../../input/simple';
import { ValueList } from '../../input/status/valueList';
import { BoldClient } from '../../transport/client';

const updateDetails = defaulted(
	{
		displayName: 'Update Details',
		name: 'updateDetails',
		type: 'boolean',
		default: true,
		description:
			"Whether to give members the list's name, email, phone and external ID. An empty cell clears nothing.",
	},
	parseFlag,
);

const keepUnlisted = optional(
	{
		displayName: 'Keep Unlisted',
		name: 'keepUnlisted',
		type: 'boolean',
		default: false,
		description:
			"Whether to remove only members whose own row says that they are out. For a group that has a second list, or members who were added in Bold's portal.",
	},
	parseFlag,
);

const skipRowsWithoutContact = optional(
	{
		displayName: 'Skip Rows Without Contact',
		name: 'skipRowsWithoutContact',
		type: 'boolean',
		default: false,
		description:
			'Whether to pass over a row with no email or phone, such as a printer. Otherwise it is refused, and holds back removals, since it could be a member whose address was wiped.',
	},
	parseFlag,
);

const shareUserByEmail = optional(
	{
		displayName: 'Share User by Email',
		name: 'shareUserByEmail',
		type: 'boolean',
		default: false,
		description:
			'Whether rows of different people with one email are one member, who keeps the doors while any of those rows is in. Otherwise such rows are refused.',
	},
	parseFlag,
);

const acceptMatches = optional(
	{
		displayName: 'Accept Matches',
		name: 'acceptMatches',
		type: 'boolean',
		default: false,
		description:
			'Whether to link each row to the member whom its failed item suggests, such as one whom staff invited by name. Read the pairs in a preview first, and switch this on for one run.',
	},
	parseFlag,
);

const groupColumn = required(
	{
		displayName: 'Group Column',
		name: 'groupColumn',
		type: 'string',
		default: '',
		required: true,
		placeholder: 'e.g. Plan',
		requiresDataPath: 'single',
		description: "The name of the column whose values decide each person's groups",
	},
	parseLine,
);

const source = {
	rowsFrom: listSource.rowsFrom,
	binaryPropertyName: listSource.binaryPropertyName,
	userKind,
};
const settings = {
	...guards,
	...options({
		updateDetails,
		keepUnlisted,
		skipRowsWithoutContact,
		shareUserByEmail,
		acceptMatches,
	}),
	...countryOption,
	...orderOption,
};
const endpoints = [
	USER_GROUPS.get,
	USER_GROUPS.list,
	USERS.createManaged,
	USERS.create,
	USER_GROUPS.addUsers,
	USER_GROUPS.removeUsers,
	USERS.list,
	USERS.get,
	USERS.update,
	SHARES.list,
];

async function prepare(
	context: IExecuteFunctions,
	input: ListInput & InputOf<typeof source & typeof settings> & { valuesWithoutGroup?: ValueList },
	findGroups: (bold: BoldClient) => Promise<ManagedGroup[]>,
): Promise<PreparedList> {
	const { table, statusColumns, hints } = await readTable(context, input);
	if (table.columns.externalId && !input.updateDetails) {
		const whose = input.userKind === 'invited' ? ' for people who are in Bold already' : '';
		hints.push(
			`Warning: 'Update Details' is off, so the external ID is not stored${whose}, and a changed email will make a second user.`,
		);
	}
	const rows = readRows(table, {
		...input,
		statusColumns,
		isFile: input.rowsFrom === 'file',
		workflowZone: context.getTimezone(),
	});
	return {
		hints,
		perform: async (run) => await syncMembers(run, rows, { ...input, findGroups }),
	};
}

export const sync = listOperation({
	name: 'Sync Members',
	value: 'sync',
	action: 'Sync user group with list of people',
	description: 'Add whoever is on a list to a user group, and remove whoever is not',
	endpoints,
	fields: { userGroupId, ...source, ...listSource, ...settings },
	claim: (input) => aboutAllMembers([input.userGroupId]),
	prepare: async (context, input) =>
		await prepare(context, input, async (bold) => [
			{ userGroupId: (await withIds(bold, input)).userGroupId },
		]),
});

export const syncMany = listOperation({
	name: 'Sync Many Groups',
	value: 'syncMany',
	action: 'Sync many user groups with list of people',
	description:
		'Put everyone on a list in the user groups that their plan, team or site leads to, and take them out of the other listed groups',
	endpoints,
	fields: { ...groupTable, groupColumn, ...source, ...listSource, ...settings },
	claim: (input) => aboutAllMembers(groupsIn(input.groups)),
	prepare: async (context, input) =>
		await prepare(context, input, async (bold) => (await withIds(bold, input)).groups),
});
