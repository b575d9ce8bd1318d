import type { Readings } from './readings';

export type Json = Record<string, unknown>;

export interface Request {
	method: string;
	path: string;
	query: Record<string, string>;
	headers: Record<string, string | string[] | undefined>;
	body: Json;
}

export interface Answer {
	status: number;
	body?: unknown;
	headers?: Record<string, string>;
}

/** Who signed a request. */
export interface Caller {
	kind: 'basic' | 'bearer';
	/** The access token's ID, or the OAuth client's. */
	via: string;
	organizationId: number;
	/** Set when a managed user's app is signed in. */
	userId?: number;
}

/** Gets the numbers in the path after the request. */
export type Handler = (request: Request & { caller: Caller }, ...ids: number[]) => unknown;

/** By "METHOD /path", with # for each number. */
export type Routes = Record<string, Handler>;

/** Thrown to answer with anything but 200. */
export class Refusal extends Error {
	constructor(readonly answer: Answer) {
		super(`HTTP ${answer.status}`);
	}
}

export function refuse(status: number, code: string, message: string): never {
	throw new Refusal({ status, body: { message, code, errorMessage: message, errorCode: code } });
}

export function demand(condition: unknown, message: string): asserts condition {
	if (!condition) refuse(400, 'InvalidRequest', message);
}

export function find<T>(records: Map<number, T>, id: unknown): T {
	return records.get(id as number) ?? refuse(404, 'NotFound', `Nothing has the ID ${id}`);
}

/** Plays one reading of a DELETE that Bold does not document. */
export function deletion(reading: Readings['deleteShare'], carryOut: () => void): Json {
	if (reading === '404' || reading === '405') refuse(Number(reading), 'NoRoute', 'No such call');
	if (reading === 'works') carryOut();
	return {};
}

export function onlyFields(body: Json, allowed: string): void {
	const stray = Object.keys(body).filter((name) => !allowed.split(' ').includes(name));
	demand(stray.length === 0, `Unknown field ${stray.join(', ')}`);
}

export function page<T extends Json>(records: Iterable<T>, { query }: Request): T[] {
	const [offset, size] = [Number(query.offset ?? 0), Number(query.size ?? 50)];
	demand(size <= 100, 'size is 100 at most');
	const search = query.search?.toLowerCase();
	const hasText = ({ name, firstName, lastName, emailAddress }: Json): boolean =>
		!search || [name, firstName, lastName, emailAddress].join(' ').toLowerCase().includes(search);
	return [...records].filter(hasText).slice(offset, offset + size);
}
