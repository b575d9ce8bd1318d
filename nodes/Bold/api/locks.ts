import { BoldClient } from '../transport/client';
import { Failure, unless } from '../transport/failure';
import { organizationOr, signedInOrganization } from './accounts';
import { type Device, deviceList, getDevice, isLock } from './devices';
import { readAll } from './paging';

/** A door, several, or a group of them. */
export interface Doors {
	deviceId?: number;
	deviceIds?: number[];
	deviceGroupId?: number;
}

/**
 * Gives the locks behind these doors, read once in a run. A Bold Connect can work a gate, so it
 * counts where there is no lock.
 */
export async function locksOf(
	bold: BoldClient,
	{ deviceId, deviceIds = [], deviceGroupId }: Doors,
): Promise<Device[]> {
	const one = async (id: number): Promise<Device> =>
		await bold.once(`device ${id}`, async () => await getDevice(bold, id));
	const devices = deviceGroupId
		? await readAll(bold, deviceList({ deviceGroupId }))
		: await Promise.all((deviceId ? [deviceId] : deviceIds).map(one));
	return devices.some(isLock) ? devices.filter(isLock) : devices;
}

/**
 * A business lock belongs to its organization, not to the personal one of whoever signs in. With no
 * doors chosen, this is the organization that has the credential's locks.
 */
export async function organizationOfLocks(bold: BoldClient, doors: Doors): Promise<number> {
	const isChosen = doors.deviceId ?? doors.deviceIds ?? doors.deviceGroupId;
	// An access token acts for one organization, so it need not be able to read its locks.
	const tolerated = bold.host.authentication === 'accessToken' ? [403, 404] : [];
	const owners = isChosen
		? ownersOf((await locksOf(bold, doors).catch(unless(...tolerated))) ?? [])
		: await likelyOwners(bold);
	if (owners.length <= 1) return await organizationOr(bold, owners[0]);
	throw new Failure(`The locks belong to different organizations (${owners.join(', ')})`, {
		code: 'MixedOrganizations',
		advice: "Choose the locks of one organization, or add the field 'Organization ID'.",
	});
}

/**
 * Gives the credential's own organization, and for a person's sign-in also those whose locks they
 * administer.
 */
export async function organizationsInReach(bold: BoldClient): Promise<number[]> {
	return [...new Set([await organizationOr(bold), ...(await administered(bold))])];
}

async function likelyOwners(bold: BoldClient): Promise<number[]> {
	const [own, owners] = [await organizationOr(bold), await administered(bold)];
	return owners.includes(own) ? [own] : owners;
}

async function administered(bold: BoldClient): Promise<number[]> {
	if (await signedInOrganization(bold)) return [];
	return ownersOf(await readAll(bold, deviceList()));
}

function ownersOf(locks: Device[]): number[] {
	return [...new Set(locks.flatMap(({ organizationId }) => organizationId ?? []))];
}
