import type { IDataObject } from 'n8n-workflow';
import type { DoorEvent } from '../api/events';
import { DAY_MS } from '../input/timeOfDay';
import type { BoldClient } from '../transport/client';
import { sha256 } from '../transport/secrets';
import { type Filter, matches } from './filter';
import { readEvents } from './history';
import { readState, writeState } from './state';

export interface PollState {
	/** Where the next poll starts to read, in milliseconds. Nothing older is ever emitted. */
	from: number;
	/** The time of each event since `from` that has been dealt with, by the event's key. */
	seen: Record<string, number>;
	/** The filter under which `seen` was collected. */
	watched: Filter;
}

const MINUTE_MS = 60_000;

/**
 * Events come late and carry the lock's clock, so no "newest time" marks what has been seen. Every
 * poll reads the whole look-back again and remembers the events in it. The state changes only after
 * the last page, so a poll that fails has changed nothing.
 */
export async function pollNewEvents(
	bold: BoldClient,
	staticData: IDataObject,
	{ events, deviceIds, organizationId, lookBackMinutes }: Filter & { lookBackMinutes: number },
): Promise<DoorEvent[]> {
	const filter = { events, deviceIds, organizationId };
	const now = Date.now();
	const windowStart = Math.floor((now - lookBackMinutes * MINUTE_MS) / 1000) * 1000;
	const { from = windowStart, seen = {}, watched } = readState<PollState>(staticData);

	const found = await eventsSince(bold, filter, from);
	// Events that the previous filter did not cover are old, and are recorded without being emitted.
	const fresh = found.filter(
		(event) => !(keyOf(event) in seen) && watched && matches(event, watched),
	);

	const nextFrom = Math.max(from, windowStart);
	const times = found.map((event) => [keyOf(event), event.at ?? now] as const);
	const stillDue = [...Object.entries(seen), ...times].filter(([, time]) => time >= nextFrom);
	writeState<PollState>(staticData, {
		from: nextFrom,
		seen: Object.fromEntries(stillDue),
		watched: filter,
	});
	return fresh;
}

/** For a first poll that could not reach Bold: later polls emit only what happens from now on. */
export function beginWatching(
	staticData: IDataObject,
	{ events, deviceIds, organizationId }: Filter,
): void {
	if (Object.keys(staticData).length > 0) return;
	const watched = { events, deviceIds, organizationId };
	writeState<PollState>(staticData, { from: Date.now(), seen: {}, watched });
}

/** Gives the latest event of the last 30 days, for a test in the editor. */
export async function latestEvent(bold: BoldClient, filter: Filter): Promise<DoorEvent[]> {
	for (const days of [1, 30]) {
		const events = await eventsSince(bold, filter, Date.now() - days * DAY_MS);
		if (events.length > 0) return events.slice(-1);
	}
	return [];
}

async function eventsSince(bold: BoldClient, filter: Filter, from: number): Promise<DoorEvent[]> {
	if (filter.events?.length === 0) return [];
	// This asks from a second earlier, in case Bold leaves out events at exactly `from`.
	const events = await readEvents(bold, filter, new Date(from - 1000).toISOString());
	return events.filter(({ at = from }) => at >= from);
}

function keyOf({ id, raw }: DoorEvent): string {
	if (id !== undefined) return String(id);
	return sha256(JSON.stringify(raw.id ?? raw), 'base64url').slice(0, 16);
}
