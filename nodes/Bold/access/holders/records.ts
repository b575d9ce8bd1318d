import { deviceGroupList, DEVICE_GROUPS } from '../../api/deviceGroups';
import { type Device, deviceList, getDevice } from '../../api/devices';
import { readAll } from '../../api/paging';
import type { Named } from '../../api/record';
import { type Share, shareList, SHARES } from '../../api/shares';
import { getMembers, type UserGroup } from '../../api/userGroups';
import type { User } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { unless } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import {
	acrossOrganizations,
	groupsWithMembers,
	listedUsers,
	usersById,
} from '../lookups/directory';
import { hasEnded, wasRevoked } from '../revoke/share';

/** All that decides who opens which door, as Bold has it. */
export interface Records {
	shares: Share[];
	userGroups: UserGroup[];
	deviceGroups: Array<Named & { devices?: Named[] }>;
	devices: Device[];
	/** If Bold has no list of users, these are only the receivers of shares. */
	users: User[];
	hasUserList: boolean;
}

/** Each list is read whole, or this fails: a part would look like the whole answer. */
export async function readRecords(bold: BoldClient): Promise<Records> {
	const [all, userGroups, deviceGroups, devices, listed] = await Promise.all([
		readAll(bold, shareList()),
		groupsWithMembers(bold),
		acrossOrganizations(bold, undefined, (organizationId) =>
			deviceGroupList({ organizationId, includeDevices: true }),
		),
		readAll(bold, deviceList()),
		listedUsers(bold),
	]);
	const shares = all.filter((share) => !wasRevoked(share));
	const current = shares.filter((share) => !hasEnded(share));
	for (const {
		id,
		terms: { source, receiver },
	} of current) {
		if (
			id &&
			(source.deviceId ?? source.deviceGroupId) &&
			(receiver.userId ?? receiver.userGroupId)
		)
			continue;
		throw incompleteReply(SHARES.list, "a share's ID, door or receiver");
	}
	if (deviceGroups.some((group) => !group.devices))
		throw incompleteReply(DEVICE_GROUPS.list, "the groups' devices");

	// A share can name what no list has, such as a lock that is only shared with the account.
	const beyond = async <T>(
		known: Named[],
		ids: Array<number | undefined>,
		read: (id: number) => Promise<T>,
		...gone: number[]
	): Promise<T[]> => {
		const lacking = new Set(ids.flatMap((id) => id ?? []));
		for (const { id } of known) lacking.delete(id);
		const found = await Promise.all(
			[...lacking].map(async (id) => await read(id).catch(unless(404, ...gone))),
		);
		return found.filter((record) => record !== undefined);
	};
	const sources = current.map(({ terms }) => terms.source);
	const receivers = current.map(({ terms }) => terms.receiver);
	const moreGroups = await beyond(
		userGroups,
		receivers.map(({ userGroupId }) => userGroupId),
		async (id) => await getMembers(bold, id),
	);
	const allDoorGroups = [
		...deviceGroups,
		...(await beyond(
			deviceGroups,
			sources.map(({ deviceGroupId }) => deviceGroupId),
			async (id) => ({
				id,
				devices: await readAll(bold, deviceList({ deviceGroupId: id })),
			}),
		)),
	];
	const doorIds = [
		...sources.map(({ deviceId }) => deviceId),
		...allDoorGroups.flatMap((group) => group.devices ?? []).map(({ id }) => id),
	];
	// A lock that may not be read costs only its zone and name, so a 403 is no failure here.
	const moreDevices = await beyond(devices, doorIds, async (id) => await getDevice(bold, id), 403);

	// A share does not show whether its receiver is a super user, or a booking.
	const inGroups = new Set(userGroups.flatMap(({ members = [] }) => members.map(({ id }) => id)));
	const unknown = listed
		? []
		: shares.flatMap(
				({
					terms: {
						receiver: { userId },
					},
				}) => (userId && !inGroups.has(userId) ? userId : []),
			);
	return {
		shares,
		userGroups: [...userGroups, ...moreGroups],
		deviceGroups: allDoorGroups,
		devices: [...devices, ...moreDevices],
		users: listed ?? [...(await usersById(bold, unknown)).values()],
		hasUserList: listed !== undefined,
	};
}
