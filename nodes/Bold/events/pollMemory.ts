import { createHash } from 'node:crypto';
import type { IDataObject } from 'n8n-workflow';

/** Longer than the longest time between two polls, which is a month. */
const KEPT_FOR_MS = 32 * 86_400_000;

/** n8n saves the state of a poll that emits a moment later, and the next poll may have read it before. */
const TIME_TO_SAVE_MS = 10_000;

const memories = new Map<string, PollMemory>();

/**
 * What this process knows of a polling trigger beyond its static data. n8n's poll scheduler drops
 * the state of a poll that emits nothing, so it is kept here. A poll that emits is never kept: n8n
 * may discard its events, and they must then come again.
 */
export class PollMemory {
	/** Whether the last poll failed without saying so. */
	keptQuiet = false;
	private usedAt = 0;
	private isBusy = false;
	private emitted: { after: string; at: number } | undefined;
	private quiet: { after: string; state: IDataObject } | undefined;

	static of(trigger: unknown[]): PollMemory {
		const key = digestOf(trigger);
		const memory = memories.get(key) ?? new PollMemory();
		memory.usedAt = Date.now();
		for (const [other, { usedAt }] of memories) {
			if (usedAt < memory.usedAt - KEPT_FOR_MS) memories.delete(other);
		}
		memories.set(key, memory);
		return memory;
	}

	/**
	 * Lets a poll work on the newest state, and stores what it makes of it if it ends well. n8n lets
	 * polls overlap, so one that finds another does nothing.
	 */
	async advance<T>(
		staticData: IDataObject,
		poll: (state: IDataObject) => Promise<T[]>,
	): Promise<T[]> {
		const after = digestOf(staticData);
		const isUnsaved =
			this.emitted?.after === after && Date.now() < this.emitted.at + TIME_TO_SAVE_MS;
		if (this.isBusy || isUnsaved) return [];

		const state = { ...(this.quiet?.after === after ? this.quiet.state : staticData) };
		this.isBusy = true;
		const events = await poll(state).finally(() => (this.isBusy = false));
		if (events.length === 0) this.quiet = { after, state };
		else this.emitted = { after, at: Date.now() };
		Object.assign(staticData, JSON.parse(JSON.stringify(state)));
		return events;
	}
}

function digestOf(value: unknown): string {
	return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
