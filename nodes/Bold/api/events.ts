import type { IDataObject } from 'n8n-workflow';
import type { Endpoint } from '../transport/endpoint';
import { idOf, instantIn, numberIn, objectOf, textIn } from '../transport/json';
import type { Listing } from './paging';
import { personName, userOf } from './users';

export const LIST_EVENTS = {
	method: 'GET',
	path: '/v2/events',
	grade: 'clients',
	advice: {
		403: "One device that the account does not administer fails the whole request, so check the chosen devices. An OAuth2 credential needs the scope 'events'.",
	},
} satisfies Endpoint;

export interface DoorEvent {
	/** A delivery to a webhook has none. */
	id?: number;
	type?: string;
	/** In milliseconds, by the lock's own clock. */
	at?: number;
	time?: string;
	deviceId?: number;
	deviceName?: string;
	organizationId?: number;
	userId?: number;
	accountId?: number;
	userName?: string;
	method?: string;
	remote: boolean;
	result?: string;
	/** Whether the bolt is Locked or Unlocked. */
	status?: string;
	pinName?: string;
	/** In millivolts. */
	voltageIdle?: number;
	voltageUnderLoad?: number;
	raw: IDataObject;
}

export function eventOf(raw: IDataObject): DoorEvent {
	const people = [raw.user, raw.triggeredBy, raw.account].map(objectOf);
	// An account's `id` is not a user's.
	const userIds = [objectOf(raw.user).id, ...people.map(({ userId }) => userId)];
	return {
		id: numberIn(raw.id),
		type: textIn(raw.type),
		at: instantIn(raw.time),
		time: textIn(raw.time),
		deviceId: idOf(objectOf(raw.device).id ?? raw.deviceId),
		deviceName: textIn(objectOf(raw.device).name),
		organizationId: idOf(objectOf(raw.organization).id),
		userId: userIds.map(idOf).find(Boolean),
		accountId: [objectOf(raw.account).id, ...people.map(({ accountId }) => accountId)]
			.map(idOf)
			.find(Boolean),
		userName: people.map(userOf).map(personName).find(Boolean),
		method: textIn(raw.method),
		remote: Boolean(raw.remoteActivation || raw.connect),
		result: raw.result ? String(raw.result) : undefined,
		status: textIn(raw.status),
		pinName: textIn(raw.pinName),
		// A lock reports 0 for a voltage that it did not measure.
		voltageIdle: numberIn(raw.voltageIdle) || undefined,
		voltageUnderLoad: numberIn(raw.voltageUnderLoad) || undefined,
		raw,
	};
}

export function eventList({
	from,
	deviceIds,
	types,
}: {
	from?: string;
	deviceIds?: number[];
	types?: string[];
}): Listing<DoorEvent> {
	const query = { from, deviceId: deviceIds?.join(' '), type: types?.join(' ') };
	return {
		endpoint: LIST_EVENTS,
		query,
		read: eventOf,
		fits: ({ at }) => !from || !at || at >= Date.parse(from),
	};
}
