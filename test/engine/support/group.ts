import { addGroup } from '../../sandbox/doors';
import { id } from './run';
import { withBold } from './sandbox';

/** As `withBold`, with a group whose members another app made, and a way to sync it. */
export async function withGroup(members, work, readings = {}) {
	return await withBold(async (world) => {
		const { store, bold } = world;
		const userIds = members.map((member) =>
			store.addUser(
				typeof member === 'string' ? { emailAddress: `${member}@example.com` } : member,
			),
		);
		const group = store.userGroups.get(addGroup(store, 'Staff', userIds));
		/** The list is items, or a file's content. Without a setting about status, everyone on it is in. */
		const sync = (list, parameters = {}, { byStatus, ...settings } = {}) =>
			bold(
				'userGroup.sync',
				{
					userGroupId: id(group.id),
					dryRun: false,
					...(!byStatus &&
						!/"status/.test(JSON.stringify(parameters)) && { whoGetsAccess: 'everyone' }),
					rowsFrom: Array.isArray(list) ? 'items' : 'file',
					...parameters,
				},
				{ settings, ...(Array.isArray(list) ? { items: list } : { file: list }) },
			);
		const names = () =>
			[...group.members]
				.map((userId) => store.users.get(userId))
				.map(({ emailAddress, phoneNumber }) => emailAddress?.split('@')[0] ?? phoneNumber)
				.sort();
		return await work({ ...world, group, userIds, sync, names });
	}, readings);
}

export const rowsOf = (...names) => names.map((name) => ({ Email: `${name}@example.com` }));

export const outcomesOf = ({ json }) => json.map(({ outcome, details }) => outcome ?? details.code);

/** As settings of `sync`: it keeps the node's own default for Who Gets Access. */
export const BY_STATUS = { byStatus: true };
