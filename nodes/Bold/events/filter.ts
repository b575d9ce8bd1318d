import type { IDataObject } from 'n8n-workflow';
import type { Endpoint } from '../transport/endpoint';
import { idOf, objectOf } from '../transport/reply';
import { BOLD_TYPES, classify, deviceIdOf, type EventName, timeOf } from './event';

/** What the builder watches. A part that is left out lets everything through. */
export type Filter = {
	events?: EventName[];
	deviceIds?: number[];
	organizationId?: number;
};

export const LIST_EVENTS: Endpoint = {
	method: 'GET',
	path: '/v2/events',
	grade: 'clients',
	advice: {
		403: "One device that the account does not administer fails the whole request, so check the chosen devices. An OAuth2 credential needs the scope 'events'.",
	},
};

export function matches(
	event: IDataObject,
	{ events, deviceIds, organizationId }: Filter,
): boolean {
	const owner = idOf(objectOf(event.organization).id);
	return (
		(!events || events.some((name) => name === classify(event))) &&
		(!deviceIds || deviceIds.some((id) => id === deviceIdOf(event))) &&
		(!organizationId || !owner || owner === organizationId)
	);
}

export function boldTypesOf(events: EventName[]): string[] {
	return [...new Set(events.flatMap((name) => BOLD_TYPES[name]))];
}

export function eventQuery({ events, deviceIds }: Filter, from?: string): IDataObject {
	return { from, deviceId: deviceIds?.join(' '), type: events && boldTypesOf(events).join(' ') };
}

/** Oldest first. Bold's IDs settle the order within one instant. */
export function byTime(a: IDataObject, b: IDataObject): number {
	return (timeOf(a) ?? 0) - (timeOf(b) ?? 0) || (idOf(a.id) ?? 0) - (idOf(b.id) ?? 0);
}
