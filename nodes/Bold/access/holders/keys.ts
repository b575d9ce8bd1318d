import { type Device, isDoor, isLock } from '../../api/devices';
import { given } from '../../api/merge';
import { isOf, type Named } from '../../api/record';
import type { Share } from '../../api/shares';
import type { User } from '../../api/users';
import { parseTimeZone } from '../../input/timeZone';
import { ifReadable } from '../../input/value';
import { withAccountContacts } from '../people/people';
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
		peopleIn(records).map((user) => [user.id, { user, routes: [] as Route[] }]),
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

/** Merges what the lists of users, members and shares each show of a user. */
function peopleIn({ users, userGroups, shares }: Records): User[] {
	const people = new Map<number, User>();
	const add = (user: User, organizationId?: number): void => {
		const known = people.get(user.id);
		const account = known?.account && { ...user.account, ...given({ ...known.account }) };
		const both = known ? { ...user, ...given({ ...known, account }) } : user;
		people.set(user.id, both.organizationId ? both : { ...both, organizationId });
	};
	for (const user of users) add(user);
	for (const { members = [], organizationId } of userGroups)
		for (const member of members) add(member, organizationId);
	for (const {
		user,
		terms: { receiver },
		organizationId,
	} of shares) {
		if (receiver.userId) add(user ?? { id: receiver.userId, raw: {} }, organizationId);
	}
	return withAccountContacts([...people.values()]);
}
