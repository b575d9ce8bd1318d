import { keepActiveInstant, type Until } from '../../access/locks/keepActive';
import { DEVICES, operateLock } from '../../api/devices';
import { orderOption, zoneOption } from '../../form/dates';
import { type Field, refusingEmptyExpression, notice, options } from '../../form/field';
import { deviceId } from '../../form/locators';
import { operation } from '../../form/operation';
import { parseDateAndTime } from '../../input/moment';
import { parseTimeOfDay } from '../../input/timeOfDay';

const fields = {
	help: notice({
		displayName:
			'A Bold lock has no motor: activating lets someone at the door turn it for a few seconds. It takes a Bold Connect near the lock. Use an OAuth2 credential: Bold has been seen to refuse access tokens here. The node never sends this twice, since a second pulse can reverse a garage door.',
		name: 'remoteNotice',
		type: 'notice',
		default: '',
	}),
	deviceId,
};

const keepActiveUntil: Field<Until | undefined> = {
	...refusingEmptyExpression(
		{
			displayName: 'Keep Active Until',
			name: 'keepActiveUntil',
			type: 'dateTime',
			default: '',
			hint: 'By the clock at the door. A time alone, such as 17:00, means today.',
			description:
				'Until then anyone at the door can turn the lock, as for office hours or a delivery. Not every lock has this feature.',
		},
		(value, { other }): Until => {
			const isTimeAlone = /^\d\d?[:.hu]\d\d(?::\d\d)?(?: ?[ap]m)?$/i.test(String(value).trim());
			if (isTimeAlone) return { today: parseTimeOfDay(value) };
			return { moment: parseDateAndTime(value, { dateOrder: other(orderOption.dateOrder) }) };
		},
	),
	companions: orderOption,
};

export const activate = operation({
	name: 'Activate',
	value: 'activate',
	action: 'Activate lock device',
	description: 'Activate a device, so that someone at the door can turn the lock for a few seconds',
	endpoints: [DEVICES.activate],
	fields: { ...fields, ...options({ keepActiveUntil }), ...zoneOption },
	unordered: 'Someone is at the door, so it may wait for no other call',
	async perform(bold, { deviceId, keepActiveUntil, timeZone }) {
		const until =
			keepActiveUntil && (await keepActiveInstant(bold, deviceId, keepActiveUntil, timeZone));
		const answer = await operateLock(bold, 'activate', deviceId, until);
		return { ...answer, activated: true, ...(until && { keepActiveUntil: until }) };
	},
});

export const deactivate = operation({
	name: 'Deactivate',
	value: 'deactivate',
	action: 'Deactivate lock device',
	description: 'End the activation of a device before its time is up',
	endpoints: [DEVICES.deactivate],
	fields,
	unordered: 'It shuts a door, so it may wait for no other call',
	perform: async (bold, { deviceId }) => ({
		...(await operateLock(bold, 'deactivate', deviceId)),
		deactivated: true,
	}),
});
