import { createHash } from 'node:crypto';
import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from '../transport/client';
import { readAll } from '../transport/paging';
import { timeOf } from './event';
import { byTime, eventQuery, type Filter, LIST_EVENTS, matches } from './filter';
import { readState, writeState } from './state';

interface PollState {
	/** Where the next poll starts to read, in milliseconds. Nothing older is ever emitted. */
	from: number;
	/** The time of each event from there on that has been dealt with, by its key. */
	seen: Record<string, number>;
	/** The filter under which `seen` was collected. */
	watched: Filter;
}

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

/**
 * Events come late and carry the lock's clock, so no "newest time" marks what has been seen. Every
 * poll reads the whole look-back again and remembers the events in it. The state changes only after
 * the last page, so a poll that fails has changed nothing.
 */
export async function pollNewEvents(
	bold: BoldClient,
	staticData: IDataObject,
	{ events, deviceIds, organizationId, lookBackMinutes }: Filter & { lookBackMinutes: number },
): Promise<IDataObject[]> {
	const filter = { events, deviceIds, organizationId };
	const now = Date.now();
	const windowStart = Math.floor((now - lookBackMinutes * MINUTE_MS) / 1000) * 1000;
	const { from = windowStart, seen = {}, watched } = readState<PollState>(staticData);

	const found = await readEvents(bold, filter, from);
	// What was not watched until now is history: all of it at first, and some after a filter change.
	const fresh = found.filter(
		(event) => !(keyOf(event) in seen) && watched && matches(event, watched),
	);

	const nextFrom = Math.max(from, windowStart);
	const times = found.map((event) => [keyOf(event), timeOf(event) ?? now] as const);
	const stillDue = [...Object.entries(seen), ...times].filter(([, time]) => time >= nextFrom);
	writeState<PollState>(staticData, {
		from: nextFrom,
		seen: Object.fromEntries(stillDue),
		watched: filter,
	});
	return fresh;
}

/** Without Bold there is no telling history from news, so all that happened before now is history. */
export function beginWatching(
	staticData: IDataObject,
	{ events, deviceIds, organizationId }: Filter,
): void {
	if (Object.keys(staticData).length > 0) return;
	const watched = { events, deviceIds, organizationId };
	writeState<PollState>(staticData, { from: Date.now(), seen: {}, watched });
}

/** For a test in the editor. */
export async function latestEvent(bold: BoldClient, filter: Filter): Promise<IDataObject[]> {
	for (const days of [1, 30]) {
		const events = await readEvents(bold, filter, Date.now() - days * DAY_MS);
		if (events.length > 0) return events.slice(-1);
	}
	return [];
}

async function readEvents(bold: BoldClient, filter: Filter, from: number): Promise<IDataObject[]> {
	// A second early, in case Bold's `from` leaves that very instant out.
	const query = eventQuery(filter, new Date(from - 1000).toISOString());
	const events = await readAll(bold, { endpoint: LIST_EVENTS, query });
	return events
		.filter((event) => (timeOf(event) ?? from) >= from && matches(event, filter))
		.sort(byTime);
}

function keyOf(event: IDataObject): string {
	if (typeof event.id === 'number') return String(event.id);
	const identity = JSON.stringify(event.id ?? event);
	return createHash('sha256').update(identity).digest('base64url').slice(0, 16);
}
