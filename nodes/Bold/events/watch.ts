import type { IDataObject } from 'n8n-workflow';
import { type Device, deviceList, getDevice, isDoor, isLock } from '../api/devices';
import type { DoorEvent } from '../api/events';
import { readAll } from '../api/paging';
import { isOf } from '../api/record';
import { BoldClient } from '../transport/client';
import { EVENT_NAMES, outputOf } from './event';
import type { Filter } from './filter';
import {
	compareHealth,
	HEALTH_EVENTS,
	type HealthChange,
	healthOutput,
	type HealthWatch,
	type AlertsByLock,
} from './health';
import { beginWatching, latestEvent, pollNewEvents } from './poll';
import type { Poller } from './runPoll';
import { readState, writeState } from './state';

/** All that a polling trigger is set to: Bold's events, and the health of the locks. */
export interface Watch extends Omit<Filter, 'events'>, HealthWatch {
	lookBackMinutes: number;
	simplify: boolean;
}

export function createPoller(watch: Watch): Poller<IDataObject> {
	const filter = filterOf(watch);
	return {
		async poll(bold, state) {
			const { health = {} } = readState<{ health: AlertsByLock }>(state);
			// The locks are read first. Polling the events writes the state, and no failure may follow
			// that.
			const locks = await watchedLocks(bold, watch);
			const events = await pollNewEvents(bold, state, {
				...filter,
				lookBackMinutes: watch.lookBackMinutes,
			});
			const { alerts, changes } = compareHealth(health, locks, watch, Date.now());
			if ('health' in state || Object.keys(alerts).length > 0)
				writeState(state, { health: alerts });
			return itemsOf(events, changes, watch);
		},
		begin: (state) => beginWatching(state, filter),
	};
}

/** For a test in the editor: the latest event, and the locks that are in trouble now. */
export async function readSample(bold: BoldClient, watch: Watch): Promise<IDataObject[]> {
	const { changes } = compareHealth({}, await watchedLocks(bold, watch), watch, Date.now());
	return itemsOf(await latestEvent(bold, filterOf(watch)), changes, watch);
}

function filterOf({ events, deviceIds, organizationId }: Watch): Filter {
	return {
		events: events.flatMap((event) => EVENT_NAMES.filter((name) => name === event)),
		deviceIds,
		organizationId,
	};
}

async function watchedLocks(
	bold: BoldClient,
	{ events, deviceIds, organizationId }: Watch,
): Promise<Device[]> {
	if (!HEALTH_EVENTS.some((event) => events.includes(event))) return [];
	const listed = await readAll(bold, deviceList({ organizationId }));
	// A Connect that only serves locks is reported through them.
	const isWatched = (device: Device): boolean =>
		isLock(device) ||
		(isDoor(device) &&
			(device.canActivate ?? !listed.some((one) => isLock(one) && one.gatewayId === device.id)));
	if (!deviceIds) return listed.filter(isWatched).map((device) => withLastSeen(device, listed));
	// The list leaves out locks that are only shared with the account.
	const chosen = deviceIds.map(
		async (id) => listed.find((device) => device.id === id) ?? (await getDevice(bold, id)),
	);
	return (await Promise.all(chosen))
		.filter(isOf(organizationId))
		.map((device) => withLastSeen(device, listed));
}

/** Bold may show when a Connect was last seen only on the locks that it serves. */
function withLastSeen(device: Device, listed: Device[]): Device {
	const served = device.lastSeenAt
		? undefined
		: listed.find(({ gatewayId }) => gatewayId === device.id);
	return served
		? { ...device, lastSeenAt: served.lastSeenAt, gatewayLastSeen: served.gatewayLastSeen }
		: device;
}

function itemsOf(events: DoorEvent[], changes: HealthChange[], { simplify }: Watch): IDataObject[] {
	const now = Date.now();
	return [
		...events.map((event) => outputOf(event, simplify)),
		...changes.map((change) => healthOutput(change, simplify, now)),
	];
}
