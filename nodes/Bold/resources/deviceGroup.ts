import { parseFlag } from '../input/simple';
import { LISTS } from '../pickers/lists';
import { location, name, organizationId, remarks, search } from './shared/commonFields';
import { additionalFields, filters, optional, options } from './shared/field';
import { deviceGroupId, deviceId } from './shared/locators';
import { confirmed, list, request, type Resource } from './shared/operation';
import { secretsOption, shown } from './shared/output';

const create = request({
	name: 'Create',
	value: 'create',
	action: 'Create a device group',
	description: 'Make a group, to share several doors at once',
	endpoint: { method: 'POST', path: '/v1/device-groups', grade: 'reference', repeat: 'doubles' },
	fields: { name, ...additionalFields({ location, remarks, organizationId }) },
	query: ({ organizationId }) => ({ organizationId }),
	body: ({ name, remarks, location }) => ({ name, remarks, location }),
	output: (reply, { name }) => ({ deviceGroupId: reply.id('deviceGroupId'), name }),
});

const includeDevices = optional(
	{
		displayName: 'Include Devices',
		name: 'includeDevices',
		type: 'boolean',
		default: true,
		description: "Whether to return each group's devices too",
	},
	parseFlag,
);

const getAll = list({
	action: 'Get many device groups',
	description: "Retrieve the organization's device groups",
	endpoint: LISTS.deviceGroups,
	fields: {
		...filters({ search, organizationId }),
		...options({ includeDevices }),
		...secretsOption,
	},
	query: ({ organizationId, search, includeDevices }) => ({
		organizationId,
		search,
		includeDevices,
	}),
	output: shown,
});

const addDevice = request({
	name: 'Add Device',
	value: 'addDevice',
	action: 'Add a device to a group',
	description: 'Put a door in a group, which opens it to everyone who has the group',
	endpoint: {
		method: 'POST',
		path: '/v1/device-groups/{deviceGroupId}/devices/{deviceId}',
		grade: 'reference',
	},
	fields: { deviceGroupId, deviceId },
	output: (reply, { deviceGroupId, deviceId }) =>
		confirmed(reply, { deviceGroupId, deviceId, added: true }),
});

export const deviceGroup: Resource = {
	name: 'Device Group',
	value: 'deviceGroup',
	operations: [getAll, create, addDevice],
};
