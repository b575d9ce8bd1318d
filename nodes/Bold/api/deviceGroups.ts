import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { objectsIn, textIn } from '../transport/json';
import type { Listing } from './paging';
import { type BoldRecord, isOf, type Named, namedOf, organizationIdOf, recordOf } from './record';

const ALL = { path: '/v1/device-groups', grade: 'reference' } as const;

export const DEVICE_GROUPS = {
	list: { method: 'GET', ...ALL },
	create: { method: 'POST', ...ALL, repeat: 'doubles' },
	addDevice: { method: 'POST', ...ALL, path: `${ALL.path}/{deviceGroupId}/devices/{deviceId}` },
} satisfies Record<string, Endpoint>;

export interface DeviceGroup extends BoldRecord, Named {
	organizationId?: number;
	/** Undefined when Bold did not list them. */
	devices?: Named[];
}

export function deviceGroupList(query: {
	organizationId?: number;
	search?: string;
	includeDevices?: boolean;
}): Listing<DeviceGroup> {
	const read = (raw: IDataObject): DeviceGroup => ({
		...recordOf(raw),
		name: textIn(raw.name),
		organizationId: organizationIdOf(raw),
		devices: objectsIn(raw.deviceList)?.map(namedOf),
	});
	return { endpoint: DEVICE_GROUPS.list, query, read, fits: isOf(query.organizationId) };
}

export async function createDeviceGroup(
	bold: BoldClient,
	{
		organizationId,
		name,
		remarks,
		location,
	}: { organizationId?: number; name: string; remarks?: string; location?: string },
): Promise<number> {
	const call = {
		endpoint: DEVICE_GROUPS.create,
		query: { organizationId },
		body: { name, remarks, location },
	};
	return (await bold.send(call)).id('deviceGroupId');
}

export async function addDeviceToGroup(
	bold: BoldClient,
	deviceGroupId: number,
	deviceId: number,
): Promise<void> {
	(
		await bold.send({ endpoint: DEVICE_GROUPS.addDevice, path: { deviceGroupId, deviceId } })
	).confirm();
}
