import { deviceGroupList } from '../../api/deviceGroups';
import { deviceList, type Device } from '../../api/devices';
import { readAll } from '../../api/paging';
import { type Share, shareList, sharesBoldFiltered } from '../../api/shares';
import { Terms } from '../../api/terms';
import { userGroupList } from '../../api/userGroups';
import { BoldClient } from '../../transport/client';
import { acrossOrganizations, usersById } from './directory';

/** Checks Bold's filter by device group against the group itself, where Bold shows its devices. */
export async function isInGroup(
	bold: BoldClient,
	deviceGroupId: number,
	organizationId?: number,
): Promise<(device: Device) => boolean> {
	const groups = await acrossOrganizations(bold, organizationId, (id) =>
		deviceGroupList({ organizationId: id, includeDevices: true }),
	);
	const devices = groups.find(({ id }) => id === deviceGroupId)?.devices;
	return (device) => devices?.some(({ id }) => id === device.id) ?? true;
}

/** Whether a share's door is this device, or a group of doors that has it. */
export async function includesDevice(
	bold: BoldClient,
	{ deviceId, deviceGroupId }: Terms['source'],
	wanted: number,
): Promise<boolean> {
	if (!deviceGroupId) return deviceId === wanted;
	const devices = await readAll(bold, deviceList({ deviceGroupId }), {
		keep: await isInGroup(bold, deviceGroupId),
	});
	return devices.some(({ id }) => id === wanted);
}

/** The shares whose receiver has this external ID, whatever Bold makes of its own filter. */
export async function sharesOfExternalId(bold: BoldClient, externalId: string): Promise<Share[]> {
	const filtered = await sharesBoldFiltered(bold, externalId);
	const shares = filtered?.length ? filtered : await readAll(bold, shareList());
	const [users, groups] = [
		await usersWith(bold, shares, externalId),
		await groupsWith(bold, shares, externalId),
	];
	return shares.filter(
		({ terms: { receiver } }) =>
			users.has(receiver.userId ?? 0) || groups.has(receiver.userGroupId ?? 0),
	);
}

async function usersWith(
	bold: BoldClient,
	shares: Share[],
	externalId: string,
): Promise<Set<number>> {
	const shown = shares.flatMap(({ user }) => user ?? []);
	// If one share of a reply shows its receiver's external ID, Bold shows it wherever there is one.
	if (shown.some((user) => user.externalId)) return idsWith(shown, externalId);
	const ids = shares.flatMap(({ terms }) => terms.receiver.userId ?? []);
	return idsWith([...(await usersById(bold, ids)).values()], externalId);
}

async function groupsWith(
	bold: BoldClient,
	shares: Share[],
	externalId: string,
): Promise<Set<number>> {
	if (!shares.some(({ terms }) => terms.receiver.userGroupId)) return new Set();
	return idsWith(
		await acrossOrganizations(bold, undefined, (id) => userGroupList({ organizationId: id })),
		externalId,
	);
}

function idsWith(
	records: Array<{ id: number; externalId?: string }>,
	externalId: string,
): Set<number> {
	return new Set(records.filter((record) => record.externalId === externalId).map(({ id }) => id));
}
