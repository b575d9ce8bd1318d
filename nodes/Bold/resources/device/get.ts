import type { IDataObject } from 'n8n-workflow';
import { type Device, deviceList, DEVICES, getDeviceDetails } from '../../api/devices';
import { readAll } from '../../api/paging';
import { organizationId, search } from '../../form/commonFields';
import { filters, optional } from '../../form/field';
import { deviceId, idFilters } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { outputFields, shown } from '../../form/output';
import { oneOf } from '../../input/simple';

export const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get a device',
	description: 'Retrieve one lock, key fob or Bold Connect',
	endpoints: [DEVICES.details],
	fields: { deviceId, ...outputFields },
	perform: async (bold, input) =>
		shown(await getDeviceDetails(bold, input.deviceId), input, simplified),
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
		"Retrieve the organization's devices. Locks that others share with you are not listed.",
	endpoint: DEVICES.list,
	fields: {
		...outputFields,
		...filters({ search, deviceType, deviceGroupId: idFilters.deviceGroupId, organizationId }),
	},
	read: async (bold, { organizationId, deviceGroupId, search, deviceType }, limit) =>
		await readAll(bold, deviceList({ organizationId, deviceGroupId, search, deviceType }), {
			limit,
		}),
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
