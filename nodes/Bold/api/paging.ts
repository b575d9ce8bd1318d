import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Call } from '../transport/endpoint';
import { attempt, Failure } from '../transport/failure';
import { isObject } from '../transport/json';

export const PAGE_SIZE = 100;
/** What Bold sends when it ignores `size`. */
const DEFAULT_PAGE_SIZE = 50;
const MOST_LENGTHS_KEPT = 50;

/**
 * A record that is deleted during a read moves the later ones up, past the edge of a page. So pages
 * overlap by this part of their length, and when two fail to, the list is read again with the next.
 */
const OVERLAPS = [0.04, 0.25, 0.5, 0.5];

/** One of Bold's lists, and how to read a record of it. */
export interface Listing<T> extends Call {
	read(raw: IDataObject): T;
	/** Checks the query's exact filters on our side, in case Bold ignores one. */
	fits?(record: T): boolean;
}

export interface Selection<T> {
	limit?: number;
	/** A filter that Bold does not have. */
	keep?(record: T): boolean;
	/** Reads the list anew. Without this, all items of a run share one read of it. */
	fresh?: boolean;
}

export interface PartialList<T> {
	records: T[];
	/** Why the list is not whole. */
	failure?: Failure;
}

type Fetch = (offset: number, size: number) => Promise<IDataObject[]>;

export async function readPage(
	bold: BoldClient,
	call: Call,
	offset: number,
	size: number,
): Promise<IDataObject[]> {
	const reply = await bold.send({ ...call, query: { ...call.query, offset, size } });
	return reply.list().filter(isObject);
}

export function mayBeFull(page: unknown[]): boolean {
	return page.length === PAGE_SIZE || page.length === DEFAULT_PAGE_SIZE;
}

/** The whole list, or its first `limit` records. Anything less throws. */
export async function readAll<T>(
	bold: BoldClient,
	listing: Listing<T>,
	selection?: Selection<T>,
): Promise<T[]> {
	const { records, failure } = await readMost(bold, listing, selection);
	if (failure) throw failure;
	return records;
}

/** Gives as much of the list as could be read, together with the failure if that is not all. */
export async function readMost<T>(
	bold: BoldClient,
	listing: Listing<T>,
	{ limit = Infinity, keep, fresh }: Selection<T> = {},
): Promise<PartialList<T>> {
	const name = JSON.stringify([listing.endpoint.path, listing.query]);
	if (limit < Infinity) return await readPages(bold, listing, name, { limit, keep });

	const read = async (): Promise<PartialList<T>> =>
		await bold.fresh(name, async () => await readPages(bold, listing, name, {}));
	const { records, failure } = await (fresh ? read() : bold.once(name, read));
	return { records: records.filter((record) => keep?.(record) ?? true), failure };
}

async function readPages<T>(
	bold: BoldClient,
	listing: Listing<T>,
	name: string,
	{ limit = Infinity, keep }: Selection<T>,
): Promise<PartialList<T>> {
	const load: Fetch = async (offset, size) => await readPage(bold, listing, offset, size);
	const loadOnce: Fetch = async (...place) =>
		await bold.once(`${name} ${place}`, async () => await load(...place));
	const isWhole = limit === Infinity;
	const lengths = isWhole ? (await bold.connection()).listLengths : new Map<string, number>();

	let records: T[] = [];
	const take = (raw: IDataObject): void => {
		const record = listing.read(raw);
		if ((listing.fits?.(record) ?? true) && (keep?.(record) ?? true)) records.push(record);
	};
	const read = async (): Promise<undefined> => {
		for (const [index, overlap] of OVERLAPS.entries()) {
			records = [];
			const walk = new Walk(
				isWhole || index > 0 ? load : loadOnce,
				take,
				() => limit - records.length,
			);
			if (await walk.toTheEnd(overlap, bold.width.first, lengths.get(name))) return undefined;
		}
		throw incomplete('it kept changing while it was read', 'Run it again.', true);
	};
	const failure = await attempt(read());
	if (lengths.size > MOST_LENGTHS_KEPT) lengths.clear();
	if (!failure && records.length >= DEFAULT_PAGE_SIZE) lengths.set(name, records.length);
	return { records: records.slice(0, limit), failure };
}

/** One pass over a list, which finds out how Bold pages it. */
class Walk {
	private readonly seen = new Set<unknown>();

	constructor(
		private readonly fetch: Fetch,
		private readonly take: (raw: IDataObject) => void,
		private readonly stillWanted: () => number,
	) {}

	/** False when records may have slipped between two pages. `expected` is the length last time. */
	async toTheEnd(overlap: number, maxAhead: number, expected = 0): Promise<boolean> {
		const wanted = this.stillWanted();
		if (wanted < PAGE_SIZE) {
			const few = this.add(await this.fetch(0, wanted));
			if (this.stillWanted() <= 0 || (few.length < wanted && !mayBeFull(few))) return true;
		}
		const first = this.add(await this.fetch(0, PAGE_SIZE));
		if (!mayBeFull(first)) return true;

		const stride = first.length - Math.ceil(first.length * overlap);
		const ahead: Array<Promise<IDataObject[] | Failure>> = [];
		try {
			// Pages are asked for ahead: up to the list's last known length, and past it in growing batches.
			const expectedPages = Math.max(0, Math.floor((expected - first.length) / stride) + 1);
			for (let asked = 0, read = 0; this.stillWanted() > 0; read++) {
				const left = expectedPages - read;
				const width = Math.min(maxAhead, left > 0 ? left : 4 ** -left);
				while (ahead.length < width) ahead.push(attempt(this.fetch(++asked * stride, PAGE_SIZE)));
				const page = (await ahead.shift()) ?? [];
				if (page instanceof Failure) throw page;
				const known = page.filter((raw) => this.seen.has(keyOf(raw))).length;
				if (known === 0) return false;
				this.add(page);
				if (page.length !== first.length) return true;
				if (known === page.length) return await this.endsAtRepeat(first, page);
			}
			return true;
		} finally {
			await Promise.all(ahead);
		}
	}

	/** Bold ignores `offset`. The page is the whole list only if `size` did not cut it short. */
	private async endsAtRepeat(first: IDataObject[], again: IDataObject[]): Promise<boolean> {
		if (keyOf(first[0]) !== keyOf(again[0])) return false;
		if (first.length < PAGE_SIZE || (await this.fetch(0, 1)).length > 1) return true;
		throw incomplete(
			`it gives the first ${PAGE_SIZE} records and no further page`,
			"Use Bold's portal for the rest, and tell this package's maintainers.",
		);
	}

	private add(page: IDataObject[]): IDataObject[] {
		for (const raw of page) {
			const key = keyOf(raw);
			if (!this.seen.has(key)) this.take(raw);
			this.seen.add(key);
		}
		return page;
	}
}

function keyOf(raw: IDataObject): unknown {
	return typeof raw.id === 'number' ? raw.id : JSON.stringify(raw.id ?? raw);
}

/** Whether reading again would be of no use: Bold does not page this list. */
export function isCutShort({ info }: Failure): boolean {
	return info.code === 'IncompleteList' && !info.isTemporary;
}

function incomplete(reason: string, advice: string, isTemporary = false): Failure {
	return new Failure(`Bold's list is incomplete: ${reason}`, {
		code: 'IncompleteList',
		status: 200,
		advice,
		isTemporary,
	});
}
