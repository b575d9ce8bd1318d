import { joinNotes } from '../../../input/lists';
import type { ListRun } from '../../../run/wholeList';
import { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import { cancelBooking, shortenBooking } from '../cancel';
import { markOf } from '../mark';
import { upsertBooking } from '../upsert';
import type { Change } from './change';

/** Carries a plan out, and leaves in it what Bold shows afterwards. */
export async function applyPlan(run: ListRun, list: string, changes: Change[]): Promise<void> {
	const due = changes.filter(({ action, isDue }) => action && isDue);
	const carryOut = async (change: Change): Promise<void> => {
		const mark = markOf({ list, reference: change.reference ?? '' });
		const result = await attempt(write(run.client(), mark, change));
		Object.assign(change, result instanceof Failure ? { failure: result } : result);
		if (result instanceof Failure) run.noteFailure();
	};
	// Stays on the list go first, so that under Stop Workflow their failure prevents every
	// cancellation.
	for (const isListed of [true, false]) {
		const some = due.filter(({ match }) => Boolean(match) === isListed);
		await inParallel(some, run.bold.maxConcurrency, carryOut);
	}
}

async function write(
	bold: BoldClient,
	mark: string,
	{ action, note }: Change,
): Promise<Partial<Change>> {
	if (action && 'upsert' in action) {
		const done = await upsertBooking(bold, mark, action.upsert);
		return {
			...done,
			note: done.note && note?.includes(done.note) ? note : joinNotes(note, done.note),
		};
	}
	await (action && 'endAt' in action
		? shortenBooking(bold, mark, action.endAt)
		: cancelBooking(bold, mark));
	return {};
}
