import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from './client';
import type { Call } from './endpoint';
import { isObject } from './reply';

export const PAGE_SIZE = 100;

export interface Selection {
	limit?: number;
	/** A filter that Bold does not have. */
	keep?(record: IDataObject): boolean;
}

export async function readPage(
	bold: BoldClient,
	call: Call,
	offset: number,
	size: number,
): Promise<unknown[]> {
	const query = { ...call.query, offset, size };
	// A thousand items that each look for one person's shares must not read the list a thousand times.
	return await bold.once(JSON.stringify([call.endpoint.path, query]), async () =>
		(await bold.send({ ...call, query })).list(),
	);
}

export async function readAll(
	bold: BoldClient,
	call: Call,
	{ limit = Infinity, keep }: Selection = {},
): Promise<IDataObject[]> {
	const seen = new Set<string>();
	const kept: IDataObject[] = [];
	for (let offset = 0; kept.length < limit;) {
		// Once records have been dropped, there is no telling how many more it takes.
		const size = offset > kept.length ? PAGE_SIZE : Math.min(PAGE_SIZE, limit - kept.length);
		const page = await readPage(bold, call, offset, size);
		const seenBefore = seen.size;
		for (const record of page.filter(isObject)) {
			const key = JSON.stringify(record.id ?? record);
			if (!seen.has(key) && (keep?.(record) ?? true)) kept.push(record);
			seen.add(key);
		}
		// A page with nothing new means that Bold ignores `offset`.
		if (page.length < size || seen.size === seenBefore) break;
		offset += page.length;
	}
	return kept.slice(0, limit);
}
