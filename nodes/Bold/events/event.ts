import type { IDataObject } from 'n8n-workflow';
import type { DoorEvent } from '../api/events';
import { withNulls } from '../transport/json';
import { withoutSecrets } from '../transport/secrets';

const TAMPER_KINDS = new Map([
	['DeviceTamperVibration', 'vibration'],
	['DeviceTamperRotations', 'rotations'],
	['DeviceTamperFaultyPin', 'faultyPin'],
]);

/** The types that Bold reports each of the builder's events under. */
export const BOLD_TYPES = {
	activated: ['DeviceActivation'],
	accessDenied: ['DeviceActivation'],
	deactivated: ['DeviceDeactivation'],
	locked: ['DeviceLocked'],
	unlocked: ['DeviceLocked'],
	tamper: [...TAMPER_KINDS.keys()],
	status: ['DeviceStatus'],
};

export type EventName = keyof typeof BOLD_TYPES;
export const EVENT_NAMES = Object.keys(BOLD_TYPES) as EventName[];

/**
 * Gives `other` for an event that Bold describes incompletely. An activation without a result is no
 * proof of entry.
 */
export function classify({ type, result, status }: DoorEvent): EventName | 'other' {
	if (type === 'DeviceActivation') {
		if (!result) return 'other';
		return result.toLowerCase() === 'success' ? 'activated' : 'accessDenied';
	}
	if (type === 'DeviceLocked') {
		const bolt = status?.toLowerCase();
		return bolt === 'locked' || bolt === 'unlocked' ? bolt : 'other';
	}
	return EVENT_NAMES.find((name) => BOLD_TYPES[name].includes(type ?? '')) ?? 'other';
}

export function outputOf(event: DoorEvent, simplify: boolean): IDataObject {
	return simplify
		? simplified(classify(event), event)
		: { ...withoutSecrets(event.raw), event: classify(event) };
}

/** Every event has every field, so that one workflow can handle them all. */
export function simplified(name: string, event: Partial<DoorEvent>): IDataObject {
	const { time, deviceId, deviceName, userId, userName, method, remote = false } = event;
	const { type = '', result, pinName, voltageIdle, voltageUnderLoad } = event;
	return withNulls({
		event: name,
		time,
		deviceId,
		deviceName,
		userId,
		userName,
		method,
		remote,
		result,
		pinName,
		tamperKind: TAMPER_KINDS.get(type),
		voltageIdle,
		voltageUnderLoad,
	});
}
