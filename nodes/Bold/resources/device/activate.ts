import { DEVICES, operateLock } from '../../api/devices';
import { notice } from '../../form/field';
import { deviceId } from '../../form/locators';
import { operation } from '../../form/operation';

const fields = {
	help: notice({
		displayName:
			'A Bold lock has no motor: activating lets someone at the door turn it for a few seconds. It takes a Bold Connect near the lock. If Bold refuses an access token here, try OAuth2. The node never sends this twice, since a second pulse can reverse a garage door.',
		name: 'remoteNotice',
		type: 'notice',
		default: '',
	}),
	deviceId,
};

export const activate = operation({
	name: 'Activate',
	value: 'activate',
	action: 'Activate a lock',
	description: 'Let someone at the door turn the lock for a few seconds',
	endpoints: [DEVICES.activate],
	fields,
	perform: async (bold, { deviceId }) => ({
		...(await operateLock(bold, 'activate', deviceId)),
		activated: true,
	}),
});

export const deactivate = operation({
	name: 'Deactivate',
	value: 'deactivate',
	action: 'Deactivate a lock',
	description: 'End an activation before its time is up',
	endpoints: [DEVICES.deactivate],
	fields,
	perform: async (bold, { deviceId }) => ({
		...(await operateLock(bold, 'deactivate', deviceId)),
		deactivated: true,
	}),
});
