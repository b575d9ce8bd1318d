import type { IDataObject } from 'n8n-workflow';
import { sha256 } from '../transport/secrets';
import type { PollState } from './poll';
import { readState } from './state';

/** Longer than the longest time between two polls, which is a month. */
const KEPT_FOR_MS = 32 * 86_400_000;

/**
 * n8n saves a poll's state a moment after it emits, so for this long the next poll may still be
 * handed the old state.
 */
const TIME_TO_SAVE_MS = 10_000;

const memories = new Map<string, PollMemory>();

/**
 * What this process knows of a polling trigger beyond its static data, which can be out of date:
 * n8n's poll scheduler drops the state of a poll that emits nothing, and another polling trigger of
 * the workflow saves its own old copy over it. n8n also discards the events of a poll that was
 * under way when its workflow was unpublished or changed. They must come again, so a poll that emits
 * counts only once n8n has handed its state back. With n8n's durable cursors and several main
 * processes, no process may know the start, so the first interval after publishing can be missed.
 */
export class PollMemory {
	/** Whether the last poll failed, and only logged it. */
	hidFailure = false;
	private usedAt = 0;
	private isBusy = false;
	/** The last poll that emitted: hashes of the static data before and after it. */
	private emitted: { before: string; after: string; at: number } | undefined;
	/** The newest state that holds no event that n8n may have discarded. */
	private kept: IDataObject | undefined;

	static of(trigger: unknown[]): PollMemory {
		const key = hashJson(trigger);
		const memory = memories.get(key) ?? new PollMemory();
		memory.usedAt = Date.now();
		for (const [other, { usedAt }] of memories) {
			if (usedAt < memory.usedAt - KEPT_FOR_MS) memories.delete(other);
		}
		memories.set(key, memory);
		return memory;
	}

	/**
	 * Runs a poll on a copy of the newest state, and stores that copy if the poll succeeds. n8n lets
	 * polls overlap, so one that finds another does nothing.
	 */
	async advance<T>(
		staticData: IDataObject,
		poll: (state: IDataObject) => Promise<T[]>,
	): Promise<T[]> {
		const before = hashJson(staticData);
		const { emitted } = this;
		const isUnsaved = emitted?.before === before && Date.now() < emitted.at + TIME_TO_SAVE_MS;
		if (this.isBusy || isUnsaved) return [];
		if (emitted?.after === before) [this.kept, this.emitted] = [{ ...staticData }, undefined];

		const state = mergeStates(staticData, this.kept);
		this.isBusy = true;
		const events = await poll(state).finally(() => (this.isBusy = false));
		Object.assign(staticData, JSON.parse(JSON.stringify(state)));
		if (events.length === 0) this.kept = state;
		else this.emitted = { before, after: hashJson(staticData), at: Date.now() };
		return events;
	}
}

/**
 * Takes the newer of two states, since another main process can have polled further. An event that
 * either has seen counts as seen.
 */
function mergeStates(staticData: IDataObject, kept: IDataObject | undefined): IDataObject {
	const [saved, own] = [readState<PollState>(staticData), readState<PollState>(kept ?? {})];
	if (own.from === undefined) return { ...staticData };
	const newest = (saved.from ?? 0) > own.from ? staticData : kept;
	return { ...newest, seen: { ...saved.seen, ...own.seen } };
}

function hashJson(value: unknown): string {
	return sha256(JSON.stringify(value));
}
