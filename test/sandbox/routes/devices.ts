import { find, type Handler, type Json, onlyFields, page, refuse, type Routes } from '../http';
import { ORGANIZATION_ID, type Row, type Store } from '../store';

const COMMON = { batteryLevel: 'Good', settings: { activationTime: 5, backupPin1: '481516' } };
const LOCK = { id: 1, name: 'Lock' };

const asListed = ({ id, name, timeZone, gatewayId }: Row): Json => ({
	...COMMON,
	id,
	name,
	timeZone,
	owner: { organizationId: ORGANIZATION_ID },
	model: { name: 'SX33', type: LOCK },
	gateway: gatewayId && { id: gatewayId },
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
			const { deviceGroupId, deviceType = 'Lock' } = request.query;
			const group = deviceGroupId ? find(deviceGroups, Number(deviceGroupId)) : undefined;
			const wanted = ({ id }: Row): boolean =>
				deviceType === 'Lock' && (group?.members.has(id) ?? true);
			return page([...devices.values()].filter(wanted), request).map(asListed);
		},
		'GET /v1/devices/#': (_request, id) => ({
			...COMMON,
			...find(devices, id),
			organizationId: ORGANIZATION_ID,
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
