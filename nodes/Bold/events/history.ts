import { deviceList } from '../api/devices';
import { type DoorEvent, eventList } from '../api/events';
import { readAll } from '../api/paging';
import { chunksOf } from '../input/lists';
import { BoldClient } from '../transport/client';
import { unless } from '../transport/failure';
import { boldTypesOf, byTime, type Filter, matches } from './filter';

export const DEVICES_PER_REQUEST = 100;

/** The events that Bold has from an instant on, oldest first. */
export async function readEvents(
	bold: BoldClient,
	filter: Filter,
	from?: string,
	limit = Infinity,
): Promise<DoorEvent[]> {
	const types = filter.events && boldTypesOf(filter.events);
	const read = async (deviceIds?: number[]): Promise<DoorEvent[]> =>
		await readAll(bold, eventList({ from, deviceIds, types }), {
			limit,
			keep: (event) => matches(event, filter),
		});

	// No known client asks for events without naming devices, so Bold may refuse that with a 400.
	const ofAll = filter.deviceIds ? undefined : await read().catch(unless(400));
	if (ofAll) return ofAll.sort(byTime);

	const deviceIds = filter.deviceIds ?? (await listedDevices(bold, filter));
	const found = new Map<unknown, DoorEvent>();
	for (const some of chunksOf(deviceIds, DEVICES_PER_REQUEST)) {
		for (const event of await read(some)) found.set(event.id ?? event, event);
	}
	return [...found.values()].slice(0, limit).sort(byTime);
}

async function listedDevices(bold: BoldClient, { organizationId }: Filter): Promise<number[]> {
	return (await readAll(bold, deviceList({ organizationId }))).map(({ id }) => id);
}
