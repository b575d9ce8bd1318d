import { aboutRecord } from '../access/subjects';
import {
	addDeviceToGroup,
	createDeviceGroup,
	DEVICE_GROUPS,
	deviceGroupList,
} from '../api/deviceGroups';
import { readAll } from '../api/paging';
import { location, name, organizationId, remarks, search } from '../form/commonFields';
import { additionalFields, filters, optional, options } from '../form/field';
import { deviceGroupId, deviceId } from '../form/locators';
import { list, operation, type Resource } from '../form/operation';
import { secretsOption, shown } from '../form/output';
import { parseFlag } from '../input/simple';

const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create device group',
	description: 'Make a device group, to share several doors at once',
	endpoints: [DEVICE_GROUPS.create],
	fields: { name, ...additionalFields({ location, remarks, organizationId }) },
	unordered: 'It makes a new group, which no other call knows of',
	perform: async (bold, input) => ({
		deviceGroupId: await createDeviceGroup(bold, input),
		name: input.name,
	}),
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
	endpoint: DEVICE_GROUPS.list,
	fields: {
		...filters({ search, organizationId }),
		...options({ includeDevices }),
		...secretsOption,
	},
	read: async (bold, { organizationId, search, includeDevices }, limit) =>
		await readAll(bold, deviceGroupList({ organizationId, search, includeDevices }), { limit }),
	output: shown,
});

const addDevice = operation({
	name: 'Add Device',
	value: 'addDevice',
	action: 'Add device to device group',
	description: 'Put a door in a device group, which opens it to everyone who has the group',
	endpoints: [DEVICE_GROUPS.addDevice],
	fields: { deviceGroupId, deviceId },
	claim: ({ deviceId }) => aboutRecord('device', deviceId),
	async perform(bold, { deviceGroupId, deviceId }) {
		await addDeviceToGroup(bold, deviceGroupId, deviceId);
		return { deviceGroupId, deviceId, added: true };
	},
});

export const deviceGroup: Resource = {
	name: 'Device Group',
	value: 'deviceGroup',
	operations: [getAll, create, addDevice],
};
