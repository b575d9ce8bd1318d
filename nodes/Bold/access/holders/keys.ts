import { type Device, isDoor, isLock } from '../../api/devices';
import { isOf, type Named } from '../../api/record';
import type { Share } from '../../api/shares';
import type { User } from '../../api/users';
import { parseTimeZone } from '../../input/timeZone';
import { ifReadable } from '../../input/value';
import { mergedUsers } from '../people/details';
import type { Records } from './records';

export interface Door extends Named {
	zone?: string;
	/** False when its event log is switched off. */
	hasLog?: boolean;
}

/** One way to some doors: a share, or being a super user. */
export interface Route {
	share?: Share;
	/** The user group and the device group that it runs through, in words. */
	from?: string;
	to?: string;
	doors: Door[];
}

export interface KeyHolder {
	user: User;
	routes: Route[];
}

/** Everyone whom Bold shows, by user ID, with every route that they have or have had. */
export function keyHoldersOf(records: Records): Map<number, KeyHolder> {
	const { shares, userGroups, deviceGroups, devices } = records;
	const holders = new Map(
		usersIn(records).map((user) => [user.id, { user, routes: [] as Route[] }]),
	);
	const doorsAmong = doorFinder(devices);
	const groupsById = new Map(userGroups.map((group) => [group.id, group]));
	const doorGroupsById = new Map(deviceGroups.map((group) => [group.id, group]));

	for (const share of shares) {
		const { source, receiver } = share.terms;
		const [group, doorGroup] = [
			groupsById.get(receiver.userGroupId ?? 0),
			doorGroupsById.get(source.deviceGroupId ?? 0),
		];
		const route = {
			share,
			from: group && `group ${group.name ?? group.id}`,
			to: doorGroup && `doors ${doorGroup.name ?? share.door?.name ?? doorGroup.id}`,
			doors: doorsAmong(
				source.deviceId ? [{ ...share.door, id: source.deviceId }] : (doorGroup?.devices ?? []),
			),
		};
		for (const id of group?.members?.map((member) => member.id) ?? [receiver.userId])
			holders.get(id ?? 0)?.routes.push(route);
	}
	const allDoors = devices.filter((device) => isLock(device) || device.canActivate);
	for (const { user, routes } of holders.values()) {
		if (user.superUser)
			routes.push({ doors: doorsAmong(allDoors.filter(isOf(user.organizationId))) });
	}
	return holders;
}

export function describeDoor({ id, name, timeZone, hasEventLog }: Named & Partial<Device>): Door {
	return { id, name, zone: ifReadable(parseTimeZone, timeZone), hasLog: hasEventLog };
}

function doorFinder(devices: Device[]): (some: Named[]) => Door[] {
	const known = new Map(devices.map((device) => [device.id, device]));
	const doors = new Map<number, Door>();
	return (some) =>
		some.flatMap((named) => {
			const device = known.get(named.id);
			if (device && !isDoor(device)) return [];
			const door = doors.get(named.id) ?? describeDoor(device ?? named);
			doors.set(door.id, door);
			return door;
		});
}

function usersIn({ users, userGroups, shares }: Records): User[] {
	const within = (organizationId: number | undefined, user: User): User =>
		user.organizationId ? user : { ...user, organizationId };
	return mergedUsers([
		...users,
		...userGroups.flatMap(({ members = [], organizationId }) =>
			members.map((member) => within(organizationId, member)),
		),
		...shares.flatMap(({ user, terms: { receiver }, organizationId }) =>
			receiver.userId ? within(organizationId, user ?? { id: receiver.userId, raw: {} }) : [],
		),
	]);
}
