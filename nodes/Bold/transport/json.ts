import type { IDataObject } from 'n8n-workflow';

export function isObject(value: unknown): value is IDataObject {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Any of Bold's fields can be missing, so nested ones are reached through this. */
export function objectOf(value: unknown): IDataObject {
	return isObject(value) ? value : {};
}

export function idOf(value: unknown): number | undefined {
	const id = typeof value === 'string' && /^\d+$/.test(value.trim()) ? Number(value) : value;
	return Number.isSafeInteger(id) && Number(id) > 0 ? Number(id) : undefined;
}

export function textIn(value: unknown): string | undefined {
	return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

export function numberIn(value: unknown): number | undefined {
	return typeof value === 'number' ? value : undefined;
}

/** The objects in a field that should be a list. Undefined when Bold left the field out. */
export function objectsIn(value: unknown): IDataObject[] | undefined {
	return Array.isArray(value) ? value.filter(isObject) : undefined;
}

export function flagIn(value: unknown): boolean | undefined {
	return typeof value === 'boolean' ? value : undefined;
}

/** In milliseconds. Without an offset, JavaScript would read a time in this machine's zone. */
export function instantIn(value: unknown): number | undefined {
	if (typeof value !== 'string') return undefined;
	return Date.parse(/T[\d:.]+$/.test(value) ? `${value}Z` : value) || undefined;
}

/** An output field that has no value is null, so that a builder can still see and map it. */
export function withNulls(fields: IDataObject): IDataObject {
	return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));
}

/** A bare address, or an object with one as its `url`. */
export function linkIn(value: unknown): string | undefined {
	const url = textIn(objectOf(value).url ?? value)?.trim() ?? '';
	return /^https?:\/\/\S+$/.test(url) ? url : undefined;
}
