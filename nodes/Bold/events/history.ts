import { type DoorEvent, eventList } from '../api/events';
import { readAll } from '../api/paging';
import { BoldClient } from '../transport/client';
import { boldTypesOf, byTime, type Filter, matches } from './filter';

/** The events that Bold has from an instant on, oldest first. */
export async function readEvents(
	bold: BoldClient,
	filter: Filter,
	from?: string,
	limit?: number,
): Promise<DoorEvent[]> {
	const { deviceIds, events } = filter;
	const listing = eventList({ from, deviceIds, types: events && boldTypesOf(events) });
	const found = await readAll(bold, listing, { limit, keep: (event) => matches(event, filter) });
	return found.sort(byTime);
}
