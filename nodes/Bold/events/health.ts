import type { IDataObject } from 'n8n-workflow';
import type { Device } from '../api/devices';
import { withoutSecrets } from '../transport/secrets';
import { simplified } from './event';

/** Bold has no events for these. The trigger works them out from the list of devices. */
export const HEALTH_EVENTS = ['batteryLow', 'offline', 'backOnline'] as const;
export type HealthEvent = (typeof HEALTH_EVENTS)[number];

/** These run from bad to worse. */
const LOW_LEVELS = ['low', 'critical', 'empty'] as const;

/** What has been reported of a lock, so that it is not reported again. A healthy lock has no entry. */
export interface Alerts {
	battery?: (typeof LOW_LEVELS)[number];
	/** In milliseconds: when the outage was noticed, and when the Bold Connect was last seen then. */
	offline?: { noticedAt: number; lastSeen: number };
}

export type AlertsByLock = Record<string, Alerts>;

export interface HealthWatch {
	events: readonly string[];
	offlineAfterMinutes: number;
}

export interface HealthChange {
	event: HealthEvent;
	lock: Device;
}

/** Compares the locks with what was reported before. It changes nothing, not even its arguments. */
export function compareHealth(
	before: AlertsByLock,
	locks: Device[],
	{ events, offlineAfterMinutes }: HealthWatch,
	now: number,
): { alerts: AlertsByLock; changes: HealthChange[] } {
	const alerts: AlertsByLock = {};
	const changes: HealthChange[] = [];
	for (const lock of locks) {
		const was = before[lock.id] ?? {};
		const report = (event: HealthEvent): void => {
			if (events.includes(event)) changes.push({ event, lock });
		};
		const battery = events.includes('batteryLow') ? checkBattery(lock, was, report) : undefined;
		const isWatched = events.includes('offline') || events.includes('backOnline');
		const offline = isWatched
			? checkConnection(lock, was, now - offlineAfterMinutes * 60_000, now, report)
			: undefined;
		if (battery ?? offline) alerts[lock.id] = { battery, offline };
	}
	return { alerts, changes };
}

type Report = (event: HealthEvent) => void;

function checkBattery(
	{ batteryLevel }: Device,
	{ battery }: Alerts,
	report: Report,
): Alerts['battery'] {
	const level = batteryLevel?.trim().toLowerCase();
	if (level === 'good' || level === 'excellent') return undefined;
	const rankOf = (word?: string): number => LOW_LEVELS.findIndex((low) => low === word);
	if (rankOf(level) > rankOf(battery)) report('batteryLow');
	// A word that we don't know is neither low nor a new battery.
	return LOW_LEVELS[rankOf(level)] ?? battery;
}

function checkConnection(
	{ lastSeenAt }: Device,
	{ offline }: Alerts,
	staleBefore: number,
	now: number,
	report: Report,
): Alerts['offline'] {
	if (lastSeenAt === undefined) return offline;
	const isStale = lastSeenAt < staleBefore;
	if (offline) {
		// Comparing the times also catches a lock that came back and went offline again between two
		// polls.
		const hasReturned = lastSeenAt > (isStale ? offline.noticedAt : offline.lastSeen);
		if (!hasReturned) return offline;
		report('backOnline');
	}
	if (!isStale) return undefined;
	report('offline');
	return { noticedAt: now, lastSeen: lastSeenAt };
}

export function healthOutput(
	{ event, lock }: HealthChange,
	simplify: boolean,
	now: number,
): IDataObject {
	const fields = { time: new Date(now).toISOString(), deviceId: lock.id, deviceName: lock.name };
	return {
		...(simplify ? simplified(event, fields) : { ...withoutSecrets(lock.raw), event, ...fields }),
		batteryLevel: lock.batteryLevel ?? null,
		lastSeen: lock.gatewayLastSeen ?? null,
	};
}
