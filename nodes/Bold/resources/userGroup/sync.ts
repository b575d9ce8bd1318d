import { aboutAllMembers } from '../../access/subjects';
import { readRows } from '../../access/members/rows';
import { syncMembers } from '../../access/members/sync';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { countryOption } from '../../form/commonFields';
import { orderOption } from '../../form/dates';
import { defaulted, optional, options, required } from '../../form/field';
import { guards, listOperation } from '../../form/listOperation';
import { readTable, versionedListSource } from '../../form/listSource';
import { userGroupId } from '../../form/locators';
import { withIds } from '../../form/lookup';
import { oneOf, parseFlag } from '../../input/simple';
import { BoldClient } from '../../transport/client';

const userKind = required(
	{
		displayName: 'Create Missing People As',
		name: 'userKind',
		type: 'options',
		noDataExpression: true,
		options: [
			{
				name: 'Managed Users',
				value: 'managed',
				description: 'They open doors with your own app, and Bold sends them nothing',
			},
			{
				name: 'Invited Users',
				value: 'invited',
				description: 'Bold invites them to its app: by email, or else by text message',
			},
		],
		default: 'managed',
	},
	oneOf(['managed', 'invited']),
);

const updateDetails = defaulted(
	{
		displayName: 'Update Details',
		name: 'updateDetails',
		type: 'boolean',
		default: false,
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

const { rowsFrom, binaryPropertyName, ...listSettings } = versionedListSource;

export const sync = listOperation({
	name: 'Sync Members',
	value: 'sync',
	action: 'Sync user group with list of people',
	description: 'Add whoever is on a list to a user group, and remove whoever is not',
	endpoints: [
		USER_GROUPS.get,
		USERS.createManaged,
		USERS.create,
		USER_GROUPS.addUsers,
		USER_GROUPS.removeUsers,
		USERS.get,
		USERS.update,
	],
	fields: {
		userGroupId,
		rowsFrom,
		binaryPropertyName,
		userKind,
		...listSettings,
		...guards,
		...options({ updateDetails, keepUnlisted, skipRowsWithoutContact }),
		...countryOption,
		...orderOption,
	},
	claim: ({ userGroupId }) => aboutAllMembers(userGroupId),
	async prepare(context, input) {
		const storesNames = input.updateDetails || input.userKind === 'invited';
		const { table, statusColumns, hints } = await readTable(context, input, {
			storesNames,
			version: context.getNode().typeVersion,
		});
		const rows = readRows(table, {
			...input,
			statusColumns,
			isFile: input.rowsFrom === 'file',
			workflowZone: context.getTimezone(),
		});
		const groupId = async (bold: BoldClient): Promise<number> =>
			(await withIds(bold, input)).userGroupId;
		return { hints, perform: async (run) => await syncMembers(run, rows, { ...input, groupId }) };
	},
});
