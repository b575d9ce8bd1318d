import { joinNotes } from '../../../input/lists';
import type { ListRun } from '../../../run/listRun';
import { ALL, type Fact } from '../../../transport/fact';
import { attempt, Failure } from '../../../transport/failure';
import { inParallel } from '../../../transport/gate';
import { isOvertaken } from '../../../transport/givingWay';
import { bookingFacts } from '../../facts';
import { cancelBooking, shortenBooking } from '../cancel';
import { markOf } from '../mark';
import { upsertBooking } from '../upsert';
import type { Change } from './change';

/** Carries a plan out. It gives the plan's changes in their order, with what Bold shows afterwards. */
export async function applyPlan(
	run: ListRun,
	list: string,
	plan: readonly Change[],
): Promise<Change[]> {
	const results = new Map<Change, Partial<Change>>();
	const due = plan.filter(({ action, isDue }) => action && isDue);
	const carryOut = async (change: Change): Promise<void> => {
		const result = await attempt(write(run, list, change));
		results.set(change, result instanceof Failure ? { failure: result } : result);
		if (result instanceof Failure && !isOvertaken(result)) run.noteFailure();
	};
	// Stays on the list go first, so that under Stop Workflow their failure prevents every
	// cancellation.
	for (const isListed of [true, false]) {
		const some = due.filter(({ match }) => Boolean(match) === isListed);
		await inParallel(some, run.bold.width, carryOut);
	}
	const changes = plan.map((change) => ({ ...change, ...results.get(change) }));
	run.bold.facts.setByList(() => factsOfList(list, changes));
	return changes;
}

function factsOf(list: string, { reference = '', action }: Change): Fact[] {
	return bookingFacts(
		{ list, reference },
		action && 'upsert' in action ? action.upsert : undefined,
	);
}

/** What the list has really set. If nothing failed, that includes that it has no other booking. */
function factsOfList(list: string, changes: Change[]): Fact[] {
	const named = changes.flatMap((change) =>
		change.action && !change.failure ? factsOf(list, change) : [],
	);
	if (changes.some(({ failure }) => failure)) return named;
	const except = new Set(changes.flatMap(({ reference }) => reference ?? []));
	return [...bookingFacts({ list, reference: ALL }).map((fact) => ({ ...fact, except })), ...named];
}

async function write(run: ListRun, list: string, change: Change): Promise<Partial<Change>> {
	const { action, note, reference = '' } = change;
	const [bold, mark] = [run.client(), markOf({ list, reference })];
	run.bold.facts.giveWay(factsOf(list, change), ['single', 'list']);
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
