import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Call } from '../transport/endpoint';
import { isObject } from '../transport/json';

export const PAGE_SIZE = 100;

/** One of Bold's lists, and how to read a record of it. */
export interface Listing<T> extends Call {
	read(raw: IDataObject): T;
}

export interface Selection<T> {
	limit?: number;
	/** A filter that Bold does not have. */
	keep?(record: T): boolean;
}

export async function readPage<T>(
	bold: BoldClient,
	call: Listing<T>,
	offset: number,
	size: number,
): Promise<unknown[]> {
	const query = { ...call.query, offset, size };
	// A thousand items that each look for one person's shares must not read the list a thousand times.
	return await bold.once(JSON.stringify([call.endpoint.path, query]), async () =>
		(await bold.send({ ...call, query })).list(),
	);
}

export async function readAll<T>(
	bold: BoldClient,
	call: Listing<T>,
	{ limit = Infinity, keep }: Selection<T> = {},
): Promise<T[]> {
	const seen = new Set<string>();
	const kept: T[] = [];
	for (let offset = 0; kept.length < limit;) {
		// Once records have been dropped, there is no telling how many more it takes.
		const size = offset > kept.length ? PAGE_SIZE : Math.min(PAGE_SIZE, limit - kept.length);
		const page = await readPage(bold, call, offset, size);
		const seenBefore = seen.size;
		for (const record of page.filter(isObject)) {
			const key = JSON.stringify(record.id ?? record);
			const typed = call.read(record);
			if (!seen.has(key) && (keep?.(typed) ?? true)) kept.push(typed);
			seen.add(key);
		}
		// A page with nothing new means that Bold ignores `offset`.
		if (page.length < size || seen.size === seenBefore) break;
		offset += page.length;
	}
	return kept.slice(0, limit);
}
