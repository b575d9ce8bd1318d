import { joinNotes } from '../../../input/lists';
import type { ListRun } from '../../../run/listRun';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import { hasGivenWay } from '../../../transport/givingWay';
import { onListedBooking } from '../../decisions';
import { cancelBooking, shortenBooking } from '../cancel';
import { type BookingKey, markOf } from '../mark';
import { upsertBooking } from '../upsert';
import type { Change } from './change';

/** Carries a plan out, and leaves in it what Bold shows afterwards. */
export async function applyPlan(run: ListRun, list: string, changes: Change[]): Promise<void> {
	const due = changes.filter(({ action, isDue }) => action && isDue);
	const carryOut = async (change: Change): Promise<void> => {
		const result = await attempt(write(run, { list, reference: change.reference ?? '' }, change));
		Object.assign(change, result instanceof Failure ? { failure: result } : result);
		if (result instanceof Failure && !hasGivenWay(result)) run.noteFailure();
	};
	// Stays on the list go first, so that under Stop Workflow their failure prevents every
	// cancellation.
	for (const isListed of [true, false]) {
		const some = due.filter(({ match }) => Boolean(match) === isListed);
		await inParallel(some, run.bold.maxConcurrency, carryOut);
	}
}

async function write(
	run: ListRun,
	key: BookingKey,
	{ action, note }: Change,
): Promise<Partial<Change>> {
	const [bold, mark] = [run.client(), markOf(key)];
	run.bold.decide(onListedBooking(action && 'upsert' in action ? 'gives' : 'takes', key));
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
