import type { ListRun } from '../../../run/wholeList';
import { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import type { Turn } from '../../../transport/turns';
import { cancelBooking, shortenBooking } from '../cancel';
import { markOf } from '../mark';
import { upsertBooking } from '../upsert';
import type { Change } from './change';

/**
 * Carries a plan out, and leaves in it what Bold shows afterwards. `turns` were reserved before Bold
 * was read, by reference. For those in `busy` an earlier call was under way, so the plan may be stale.
 */
export async function applyPlan(
	run: ListRun,
	list: string,
	changes: Change[],
	{ turns, busy }: { turns: Map<string, Turn>; busy: Set<string> },
): Promise<void> {
	const due = changes.filter(
		({ action, isDue, reference = '' }) => action && (isDue === true || busy.has(reference)),
	);
	const needed = new Set(due.map(({ reference }) => reference));
	for (const [reference, turn] of turns) if (!needed.has(reference)) turn.leave();

	const carryOut = async (change: Change): Promise<void> => {
		const bold = run.client();
		const { reference = '' } = change;
		const mark = markOf({ list, reference });
		const turn = turns.get(reference) ?? (await bold.reserve([mark]));
		const work = bold.waitForTurn(turn).then(async () => await write(bold, mark, change));
		const result = await attempt(work.finally(turn.leave));
		Object.assign(change, result instanceof Failure ? { failure: result } : result);
		if (result instanceof Failure) run.noteFailure();
	};
	// The listed ones first: under Stop, their failure holds back every cancellation.
	for (const isListed of [true, false]) {
		const some = due.filter(({ match }) => Boolean(match) === isListed);
		await inParallel(some, run.client().maxConcurrency, carryOut);
	}
}

async function write(bold: BoldClient, mark: string, { action }: Change): Promise<Partial<Change>> {
	if (action && 'upsert' in action) return await upsertBooking(bold, mark, action.upsert);
	await (action && 'endAt' in action
		? shortenBooking(bold, mark, action.endAt)
		: cancelBooking(bold, mark));
	return {};
}
