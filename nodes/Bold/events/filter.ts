import type { DoorEvent } from '../api/events';
import { BOLD_TYPES, classify, type EventName } from './event';

/** What the builder watches. A part that is left out lets everything through. */
export type Filter = {
	events?: EventName[];
	deviceIds?: number[];
	organizationId?: number;
};

export function matches(event: DoorEvent, { events, deviceIds, organizationId }: Filter): boolean {
	return (
		(!events || events.some((name) => name === classify(event))) &&
		(!deviceIds || deviceIds.some((id) => id === event.deviceId)) &&
		(!organizationId || (event.organizationId ?? organizationId) === organizationId)
	);
}

export function boldTypesOf(events: EventName[]): string[] {
	return [...new Set(events.flatMap((name) => BOLD_TYPES[name]))];
}

/** Oldest first. Bold's IDs settle the order within one instant. */
export function byTime(a: DoorEvent, b: DoorEvent): number {
	return (a.at ?? 0) - (b.at ?? 0) || (a.id ?? 0) - (b.id ?? 0);
}
