import { find, type Handler, type Json, onlyFields, page, refuse, type Routes } from '../http';
import { inOrganization, organizationOf, type Row, type Store } from '../store';

const COMMON = { batteryLevel: 'Good', settings: { activationTime: 5, backupPin1: '481516' } };
const LOCK = { id: 1, name: 'Lock' };

const asListed = (device: Row): Json => ({
	...COMMON,
	id: device.id,
	name: device.name,
	timeZone: device.timeZone,
	owner: { organizationId: organizationOf(device) },
	model: { name: 'SX33', type: device.type ? { id: 2, name: device.type } : LOCK },
	batteryLevel: device.batteryLevel ?? COMMON.batteryLevel,
	settings: { ...COMMON.settings, ...Object(device.settings) },
	features: {
		activatable: device.activatable ?? true,
		keepActiveMode: device.keepActiveMode ?? false,
	},
	gateway: device.gatewayId && { id: device.gatewayId, lastSeen: device.gatewayLastSeen },
	locked: 'LOCKED',
});

export function deviceRoutes({ devices, deviceGroups }: Store): Routes {
	const operate: Handler = ({ caller }, deviceId) => {
		if (caller.kind === 'basic') refuse(403, 'Forbidden', 'An access token cannot operate a lock');
		return find(devices, deviceId).gatewayId
			? { deviceId, errorCode: 'OK', activationTime: 5 }
			: { deviceId, errorCode: 'gatewayNotFoundError', errorMessage: 'No gateway found' };
	};

	return {
		'GET /v2/devices': (request) => {
			const { deviceGroupId, deviceType } = request.query;
			const group = deviceGroupId ? find(deviceGroups, Number(deviceGroupId)) : undefined;
			const wanted = ({ id, type = 'Lock' }: Row): boolean =>
				(deviceType ?? type) === type && (group?.members.has(id) ?? true);
			// A lock that is only shared with the account is left out.
			const own = inOrganization(devices.values(), request.query).filter(({ shared }) => !shared);
			return page(own.filter(wanted), request).map(asListed);
		},
		'GET /v2/devices/#': (_request, id) => asListed(find(devices, id)),
		'GET /v1/devices/#': (_request, id) => ({
			...COMMON,
			...find(devices, id),
			organizationId: organizationOf(find(devices, id)),
			deviceModel: { name: 'SX33', deviceType: LOCK },
		}),
		'PUT /v1/devices/#/name': ({ body }, id) => {
			onlyFields(body, 'name updateForEverybody');
			find(devices, id).name = body.name;
			return {};
		},
		'PUT /v1/devices/#/details': ({ body }, id) => {
			onlyFields(body, 'location remarks');
			Object.assign(find(devices, id), { location: body.location, remarks: body.remarks });
			return {};
		},
		'POST /v1/devices/#/remote-activation': operate,
		'POST /v1/devices/#/remote-deactivation': operate,
	};
}
