import { type DoorEvent, eventOf } from '../api/events';
import { isObject } from '../transport/json';
import { byTime } from './filter';

const MAX_EVENTS_PER_DELIVERY = 1000;

export interface Refusal {
	status: number;
	message: string;
}

export const FORGED: Refusal = { status: 401, message: 'X-Bold-Secret is missing or wrong' };

/** The events in a POST to the trigger, oldest first, or why it is turned away. */
export function readDelivery(sent: unknown): DoorEvent[] | Refusal {
	const body = isObject(sent) && sent.type ? [sent] : sent;
	if (!Array.isArray(body)) {
		return { status: 400, message: 'The body must be a JSON array of events, or one event' };
	}
	if (body.length > MAX_EVENTS_PER_DELIVERY) {
		return {
			status: 413,
			message: `A delivery may hold ${MAX_EVENTS_PER_DELIVERY} events at most`,
		};
	}
	return body.filter(isObject).map(eventOf).sort(byTime);
}
