import { fieldsOf } from '../../access/facts';
import { aboutRecord } from '../../access/subjects';
import { DEVICES, renameDevice, updateDeviceDetails } from '../../api/devices';
import { requireChange } from '../../form/changes';
import { location, newName, remarks } from '../../form/commonFields';
import { defaulted, options, updateFields } from '../../form/field';
import { deviceId } from '../../form/locators';
import { operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { asFailure, because } from '../../transport/failure';

const updateForEverybody = defaulted(
	{
		displayName: 'Rename for Everybody',
		name: 'updateForEverybody',
		type: 'boolean',
		default: true,
		description: 'Whether everyone who has the device sees the new name, and not only you',
	},
	parseFlag,
);

export const update = operation({
	name: 'Update',
	value: 'update',
	action: 'Update device',
	description: "Change a device's name, location or remarks",
	endpoints: [DEVICES.rename, DEVICES.updateDetails],
	fields: {
		deviceId,
		...updateFields({ name: newName, location, remarks }),
		...options({ updateForEverybody }),
	},
	check: ({ name, location, remarks }) => requireChange({ name, location, remarks }),
	claim: ({ deviceId }) => aboutRecord('device', deviceId),
	sets: ({ deviceId, name, location, remarks }) =>
		fieldsOf(`device ${deviceId}`, { name, location, remarks }),
	async perform(bold, { deviceId, name, updateForEverybody, location, remarks }) {
		if (name) await renameDevice(bold, deviceId, { name, updateForEverybody });
		const failure =
			(location ?? remarks) &&
			(await updateDeviceDetails(bold, deviceId, { location, remarks }).catch(asFailure));
		if (!failure) return { deviceId, updated: true };
		if (!name) throw failure;
		throw because('The name was changed, but not the rest', failure);
	},
});
