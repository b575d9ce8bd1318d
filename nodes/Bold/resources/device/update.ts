import { parseFlag } from '../../input/simple';
import type { Endpoint } from '../../transport/endpoint';
import { asFailure, Failure } from '../../transport/failure';
import { location, newName, remarks } from '../shared/commonFields';
import { defaulted, options, updateFields } from '../shared/field';
import { deviceId } from '../shared/locators';
import { merged, requireChange } from '../shared/merge';
import { steps } from '../shared/operation';
import { GET_DEVICE } from './get';

const RENAME: Endpoint = { method: 'PUT', path: '/v1/devices/{deviceId}/name', grade: 'reference' };
const DETAILS: Endpoint = { ...RENAME, path: '/v1/devices/{deviceId}/details' };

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

export const update = steps({
	name: 'Update',
	value: 'update',
	action: 'Update a device',
	description: "Change a device's name, location or remarks",
	endpoints: [RENAME, DETAILS],
	fields: {
		deviceId,
		...updateFields({ name: newName, location, remarks }),
		...options({ updateForEverybody }),
	},
	check: ({ name, location, remarks }) => requireChange({ name, location, remarks }),
	subjects: ({ deviceId }) => [`device ${deviceId}`],
	async perform(bold, { deviceId, name, updateForEverybody, location, remarks }) {
		const path = { deviceId };
		const saveDetails = async (): Promise<void> => {
			const device = (await bold.send({ endpoint: GET_DEVICE, path })).record();
			const body = merged(device, { location, remarks });
			(await bold.send({ endpoint: DETAILS, path, body })).confirm();
		};
		if (name) {
			(await bold.send({ endpoint: RENAME, path, body: { name, updateForEverybody } })).confirm();
		}
		const failure = (location ?? remarks) && (await saveDetails().catch(asFailure));
		if (!failure) return { deviceId, updated: true };
		if (!name) throw failure;
		throw new Failure(`The name was changed, but not the rest. ${failure.message}`, failure.facts);
	},
});
