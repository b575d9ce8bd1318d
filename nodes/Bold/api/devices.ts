import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { unless } from '../transport/failure';
import { flagIn, idOf, instantIn, objectOf, textIn } from '../transport/json';
import { merged } from './merge';
import type { Listing } from './paging';
import { type BoldRecord, isOf, type Named, organizationIdOf, recordOf } from './record';

const USE_OAUTH =
	"The account must be allowed to open this lock remotely. If an access token is refused, try an OAuth2 credential with the scope 'activate'.";

const REMOTE: Omit<Endpoint, 'path'> = {
	method: 'POST',
	grade: 'reference',
	repeat: 'acts',
	advice: {
		401: USE_OAUTH,
		403: USE_OAUTH,
		429: 'Bold refused it as one request too many, so nothing was activated. Try again in a moment.',
		TooManyRequests: 'Bold limits remote use per day. Use the app at the door, or try again later.',
		gatewayNotFoundError: 'This lock has no Bold Connect. Place one within its Bluetooth range.',
		GatewayUnreachable: "The lock's Bold Connect is offline. Check its power and Wi-Fi.",
		BLECommunicationError:
			"The Bold Connect could not reach the lock. Move it closer, and check the lock's battery.",
		DeviceFirmwareOutdated: "Update the lock's firmware with the Bold app.",
	},
};

const ONE = { path: '/v1/devices/{deviceId}', grade: 'reference' } as const;

export const DEVICES = {
	list: { method: 'GET', path: '/v2/devices', grade: 'reference' },
	get: { method: 'GET', ...ONE, path: '/v2/devices/{deviceId}' },
	details: { method: 'GET', ...ONE },
	rename: { method: 'PUT', ...ONE, path: `${ONE.path}/name` },
	updateDetails: { method: 'PUT', ...ONE, path: `${ONE.path}/details` },
	activate: { ...REMOTE, path: `${ONE.path}/remote-activation` },
	deactivate: { ...REMOTE, path: `${ONE.path}/remote-deactivation` },
} satisfies Record<string, Endpoint>;

export interface Device extends BoldRecord, Named {
	type?: string;
	model?: string;
	organizationId?: number;
	timeZone?: string;
	batteryLevel?: string;
	locked?: string;
	gatewayId?: number;
	gatewayLastSeen?: string;
	/** In milliseconds. */
	lastSeenAt?: number;
	canKeepActive?: boolean;
	canActivate?: boolean;
	hasEventLog?: boolean;
}

export type DeviceQuery = {
	organizationId?: number;
	deviceGroupId?: number;
	search?: string;
	deviceType?: string;
};

/** Reads either of the two shapes in which Bold gives a device. */
function deviceOf(raw: IDataObject): Device {
	const model = objectOf(raw.model ?? raw.deviceModel);
	const type = model.type ?? model.deviceType;
	const gateway = objectOf(raw.gateway);
	return {
		...recordOf(raw),
		name: textIn(raw.name),
		type: textIn(type) ?? textIn(objectOf(type).name),
		model: textIn(model.name),
		organizationId: organizationIdOf(raw),
		timeZone: textIn(raw.timeZone),
		batteryLevel: textIn(raw.batteryLevel),
		locked: textIn(raw.locked),
		gatewayId: idOf(gateway.id ?? raw.gatewayId),
		gatewayLastSeen: textIn(gateway.lastSeen ?? raw.gatewayLastSeen),
		lastSeenAt: instantIn(gateway.lastSeen ?? raw.gatewayLastSeen),
		canKeepActive: flagIn(objectOf(raw.features).keepActiveMode),
		canActivate: flagIn(objectOf(raw.features).activatable),
		hasEventLog: flagIn(objectOf(raw.settings).suppressDeviceEvents)
			? false
			: flagIn(objectOf(raw.features).eventLog),
	};
}

export function isLock({ type }: Device): boolean {
	return type !== 'Gateway' && type !== 'Keyfob';
}

/** A lock, or a Bold Connect that works a gate by itself. */
export function isDoor(device: Device): boolean {
	return isLock(device) || (device.type === 'Gateway' && device.canActivate !== false);
}

export function deviceList(query: DeviceQuery = {}): Listing<Device> {
	const { organizationId, deviceType } = query;
	const fits = (device: Device): boolean =>
		isOf(organizationId)(device) &&
		(!deviceType || (device.type ?? deviceType).toLowerCase() === deviceType.toLowerCase());
	return { endpoint: DEVICES.list, query, read: deviceOf, fits };
}

/**
 * Falls back on Bold's older call, because the newer one may refuse a lock that is only shared with
 * the account.
 */
export async function getDevice(bold: BoldClient, deviceId: number): Promise<Device> {
	const reply = await bold
		.send({ endpoint: DEVICES.get, path: { deviceId } })
		.catch(unless(403, 404));
	return reply ? deviceOf(reply.record()) : await getDeviceDetails(bold, deviceId);
}

/** Bold's older view of a device, with its location and remarks, and without the state of its bolt. */
export async function getDeviceDetails(bold: BoldClient, deviceId: number): Promise<Device> {
	return deviceOf((await bold.send({ endpoint: DEVICES.details, path: { deviceId } })).record());
}

export async function renameDevice(
	bold: BoldClient,
	deviceId: number,
	body: { name: string; updateForEverybody: boolean },
): Promise<void> {
	(await bold.send({ endpoint: DEVICES.rename, path: { deviceId }, body })).confirm();
}

export async function updateDeviceDetails(
	bold: BoldClient,
	deviceId: number,
	changes: { location?: string; remarks?: string },
): Promise<void> {
	const body = merged((await getDeviceDetails(bold, deviceId)).raw, changes);
	(await bold.send({ endpoint: DEVICES.updateDetails, path: { deviceId }, body })).confirm();
}

/** Gives the lock's answer if it confirms, and throws otherwise. */
export async function operateLock(
	bold: BoldClient,
	action: 'activate' | 'deactivate',
	deviceId: number,
	keepActiveUntil?: string,
): Promise<IDataObject> {
	const reply = await bold.send({
		endpoint: DEVICES[action],
		path: { deviceId },
		query: { keepActiveUntil },
	});
	return { deviceId, ...reply.object() };
}
