import type { IDataObject } from 'n8n-workflow';
import { isInGroup } from '../../access/lookups/filters';
import { type Device, deviceList, DEVICES, getDevice, getDeviceDetails } from '../../api/devices';
import { readAll } from '../../api/paging';
import { organizationId, search } from '../../form/commonFields';
import { filters, optional } from '../../form/field';
import { deviceId, idFilters } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { outputFields, shown } from '../../form/output';
import { oneOf } from '../../input/simple';
import { unless } from '../../transport/failure';

export const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get device',
	description: 'Retrieve one device: a lock, key fob or Bold Connect',
	endpoints: [DEVICES.get, DEVICES.details],
	fields: { deviceId, ...outputFields },
	async perform(bold, input) {
		const device = await getDevice(bold, input.deviceId);
		if (input.simplify && !input.includeSecrets) return shown(device, input, simplified);
		// Each of Bold's two views has fields that the other lacks.
		const details = await getDeviceDetails(bold, input.deviceId).catch(unless(404));
		return shown({ ...device, raw: { ...device.raw, ...details?.raw } }, input);
	},
});

const deviceType = optional(
	{
		displayName: 'Device Type',
		name: 'deviceType',
		type: 'options',
		options: [
			{ name: 'Bold Connect', value: 'Gateway' },
			{ name: 'Key Fob', value: 'Keyfob' },
			{ name: 'Lock', value: 'Lock' },
		],
		default: 'Lock',
	},
	oneOf(['Gateway', 'Keyfob', 'Lock']),
);

export const getAll = list({
	action: 'Get many devices',
	description:
		'Retrieve the devices that the credential administers. Locks that others share with you are not listed.',
	endpoint: DEVICES.list,
	fields: {
		...outputFields,
		...filters({
			search,
			deviceType,
			deviceGroupId: idFilters.deviceGroupId,
			chosenOrganization: organizationId,
		}),
	},
	async read(
		bold,
		{ chosenOrganization: organizationId, deviceGroupId, search, deviceType },
		limit,
	) {
		const keep = deviceGroupId ? await isInGroup(bold, deviceGroupId, organizationId) : undefined;
		return await readAll(bold, deviceList({ organizationId, deviceGroupId, search, deviceType }), {
			limit,
			keep,
		});
	},
	output: (device, input) => shown(device, input, simplified),
});

function simplified(device: Device): IDataObject {
	const { id, name, type, model, organizationId, timeZone } = device;
	const { batteryLevel, locked, gatewayId, gatewayLastSeen } = device;
	return {
		id,
		name,
		type,
		model,
		organizationId,
		timeZone,
		batteryLevel,
		locked,
		gatewayId,
		gatewayLastSeen,
	};
}
