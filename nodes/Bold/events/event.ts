import type { IDataObject } from 'n8n-workflow';
import { idOf, objectOf, personName, textIn } from '../transport/reply';
import { withoutSecrets } from '../transport/secrets';

/** The types that Bold reports each of the builder's events under. */
export const BOLD_TYPES = {
	activated: ['DeviceActivation'],
	accessDenied: ['DeviceActivation'],
	deactivated: ['DeviceDeactivation'],
	locked: ['DeviceLocked'],
	unlocked: ['DeviceLocked'],
	tamper: ['DeviceTamperVibration', 'DeviceTamperRotations', 'DeviceTamperFaultyPin'],
	status: ['DeviceStatus'],
};

export type EventName = keyof typeof BOLD_TYPES;
export const EVENT_NAMES = Object.keys(BOLD_TYPES) as EventName[];

/** What Bold leaves unsaid is `other`: an activation without a result is no proof of entry. */
export function classify({ type, result, status }: IDataObject): EventName | 'other' {
	if (type === 'DeviceActivation') {
		if (!result) return 'other';
		return textIn(result)?.toLowerCase() === 'success' ? 'activated' : 'accessDenied';
	}
	if (type === 'DeviceLocked') {
		const bolt = textIn(status)?.toLowerCase();
		return bolt === 'locked' || bolt === 'unlocked' ? bolt : 'other';
	}
	return EVENT_NAMES.find((name) => BOLD_TYPES[name].includes(type as string)) ?? 'other';
}

export function deviceIdOf(event: IDataObject): number | undefined {
	return idOf(objectOf(event.device).id ?? event.deviceId);
}

/** In milliseconds, by the lock's own clock. */
export function timeOf({ time }: IDataObject): number | undefined {
	if (typeof time !== 'string') return undefined;
	// Without an offset, JavaScript would read it in this machine's zone.
	return Date.parse(/T[\d:.]+$/.test(time) ? `${time}Z` : time) || undefined;
}

export function outputOf(event: IDataObject, simplify: boolean): IDataObject {
	if (!simplify) return { ...withoutSecrets(event), event: classify(event) };
	const people = [event.user, event.triggeredBy, event.account].map(objectOf);
	// An account's `id` is not a user's.
	const userIds = [objectOf(event.user).id, ...people.map(({ userId }) => userId)];
	return {
		event: classify(event),
		time: event.time ?? null,
		deviceId: deviceIdOf(event) ?? null,
		deviceName: objectOf(event.device).name ?? null,
		userId: userIds.map(idOf).find(Boolean) ?? null,
		userName: people.map(personName).find(Boolean) ?? null,
		method: event.method ?? null,
		remote: Boolean(event.remoteActivation || event.connect),
	};
}
