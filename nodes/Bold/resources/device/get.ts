import type { IDataObject } from 'n8n-workflow';
import { oneOf } from '../../input/simple';
import { LISTS } from '../../pickers/lists';
import type { Endpoint } from '../../transport/endpoint';
import { objectOf, textIn } from '../../transport/reply';
import { organizationId, search } from '../shared/commonFields';
import { filters, optional } from '../shared/field';
import { deviceId, idFilters } from '../shared/locators';
import { list, request } from '../shared/operation';
import { outputFields, shown } from '../shared/output';

export const GET_DEVICE: Endpoint = {
	method: 'GET',
	path: '/v1/devices/{deviceId}',
	grade: 'reference',
};

export const get = request({
	name: 'Get',
	value: 'get',
	action: 'Get a device',
	description: 'Retrieve one lock, key fob or Bold Connect',
	endpoint: GET_DEVICE,
	fields: { deviceId, ...outputFields },
	output: (reply, input) => shown(reply.record(), input, simplifiedDevice),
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
	endpoint: LISTS.devices,
	fields: {
		...outputFields,
		...filters({ search, deviceType, deviceGroupId: idFilters.deviceGroupId, organizationId }),
	},
	query: ({ organizationId, deviceGroupId, search, deviceType }) => ({
		organizationId,
		deviceGroupId,
		search,
		deviceType,
	}),
	output: (device, input) => shown(device, input, simplifiedDevice),
});

/** One shape for the two that Bold has: the list's, and that of a single device. */
export function simplifiedDevice(device: IDataObject): IDataObject {
	const model = objectOf(device.model ?? device.deviceModel);
	const type = model.type ?? model.deviceType;
	const gateway = objectOf(device.gateway);
	return {
		id: device.id ?? null,
		name: device.name ?? null,
		type: textIn(type) ?? objectOf(type).name ?? null,
		model: model.name ?? null,
		organizationId: device.organizationId ?? objectOf(device.owner).organizationId ?? null,
		timeZone: device.timeZone ?? null,
		batteryLevel: device.batteryLevel ?? null,
		locked: device.locked ?? null,
		gatewayId: gateway.id ?? device.gatewayId ?? null,
		gatewayLastSeen: gateway.lastSeen ?? device.gatewayLastSeen ?? null,
	};
}
