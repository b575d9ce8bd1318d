import type { IDataObject } from 'n8n-workflow';
import type { Endpoint } from '../../transport/endpoint';
import type { Reply } from '../../transport/reply';
import { notice } from '../shared/field';
import { deviceId } from '../shared/locators';
import { request } from '../shared/operation';

const USE_OAUTH =
	"Bold is reported to operate locks only for an OAuth2 credential with the scope 'activate', and for an account that may open this lock remotely. Choose such a credential, or reconnect it. OAuth2 needs n8n 2.11.1 or later.";

const REMOTE: Omit<Endpoint, 'path'> = {
	method: 'POST',
	grade: 'reference',
	repeat: 'acts',
	advice: {
		401: USE_OAUTH,
		403: USE_OAUTH,
		TooManyRequests: 'Bold limits remote use per day. Use the app at the door, or try again later.',
		gatewayNotFoundError: 'This lock has no Bold Connect. Place one within its Bluetooth range.',
		GatewayUnreachable: "The lock's Bold Connect is offline. Check its power and Wi-Fi.",
		BLECommunicationError:
			"The Bold Connect could not reach the lock. Move it closer, and check the lock's battery.",
		DeviceFirmwareOutdated: "Update the lock's firmware with the Bold app.",
	},
};

const fields = {
	help: notice({
		displayName:
			'A Bold lock has no motor: activating lets someone at the door turn it for a few seconds. It takes an OAuth2 credential and a Bold Connect near the lock. The node never sends this twice, since a second pulse can reverse a garage door.',
		name: 'remoteNotice',
		type: 'notice',
		default: '',
	}),
	deviceId,
};

export const activate = request({
	name: 'Activate',
	value: 'activate',
	action: 'Activate a lock',
	description: 'Let someone at the door turn the lock for a few seconds',
	endpoint: { ...REMOTE, path: '/v1/devices/{deviceId}/remote-activation' },
	fields,
	output: (reply, input) => ({ ...answerOf(reply, input.deviceId), activated: true }),
});

export const deactivate = request({
	name: 'Deactivate',
	value: 'deactivate',
	action: 'Deactivate a lock',
	description: 'End an activation before its time is up',
	endpoint: { ...REMOTE, path: '/v1/devices/{deviceId}/remote-deactivation' },
	fields,
	output: (reply, input) => ({ ...answerOf(reply, input.deviceId), deactivated: true }),
});

function answerOf(reply: Reply, deviceId: number): IDataObject {
	return { deviceId, ...reply.object() };
}
