import type { ListRun } from '../../../run/listRun';
import type { Report } from '../../../run/wholeList';
import { BoldClient } from '../../../transport/client';
import { guardEmptyList, guardRemovals, type Guards } from '../../guards';
import { hasEnded } from '../../revoke/share';
import { aboutAllBookings } from '../../subjects';
import { allBookings, withWholeUsers } from '../finder';
import { keyInMark, memoOf } from '../mark';
import type { Door } from '../stay';
import { currentOf } from '../terms';
import { applyPlan } from './apply';
import type { Change } from './change';
import { type Entry, hasNoNights } from './entry';
import type { Booking } from './match';
import { planBookings, type Policy } from './plan';
import { failed, hintsFor, itemsOf } from './report';
import { addClocks, atTheirDoors } from './resolve';

export interface Settings extends Guards, Omit<Policy, 'fixedDoor'> {
	list: string;
	/** The digests of the names of the apps that made the calendar file, if there is one. */
	makers: string[];
	fixedDoor?(bold: BoldClient): Promise<Door>;
}

/** Makes one list's bookings equal to the entries. */
export async function syncBookings(
	run: ListRun,
	entries: Entry[],
	settings: Settings,
): Promise<Report> {
	const { list, dryRun } = settings;
	const unread = refusalsIn(run, entries);
	if (unread) return unread;

	const { bold } = run;
	await bold.claim(aboutAllBookings(list));
	const fixedDoor = await settings.fixedDoor?.(bold);
	const { listed, clocks } = await atTheirDoors(bold, entries);
	const refused = refusalsIn(run, listed);
	if (refused) return refused;

	const bookings = await readBookings(bold, settings);
	await addClocks(
		bold,
		clocks,
		bookings.map(({ current }) => current.terms.source),
	);
	const changes = planBookings(listed, bookings, clocks, { ...settings, fixedDoor });

	// Stays whose references changed keep their keys, and are no reason to hold up the rest.
	const contradicting = changes.filter(
		({ match, failure }) => match && failure && failure.info.code !== 'ReferencesChanged',
	);
	if (run.stopsOnFailure && contradicting.length > 0)
		return {
			items: itemsOf(list, contradicting, false),
			hints: [],
		};
	const warnings = guard(changes, bookings, settings);

	const results = dryRun ? changes : await applyPlan(run, list, changes);
	return {
		items: itemsOf(list, results, !dryRun),
		hints: [...warnings, ...hintsFor(changes)],
	};
}

/**
 * Under Stop Workflow, gives the refused entries that end the run before Bold is asked. Refused
 * entries that are past are left to the plan.
 */
function refusalsIn({ stopsOnFailure }: ListRun, entries: Entry[]): Report | undefined {
	const items = entries.flatMap((entry) =>
		entry.refusal && !entry.isPast && !hasNoNights(entry)
			? { label: entry.label, item: entry.item, outcome: failed(entry.refusal, entry) }
			: [],
	);
	return stopsOnFailure && items.length > 0 ? { items, hints: [] } : undefined;
}

async function readBookings(bold: BoldClient, { list, makers }: Settings): Promise<Booking[]> {
	const all = [...(await allBookings(bold, (key) => key.list === list)).values()];
	const currents = await withWholeUsers(bold, all.map(currentOf));
	return all.map((shares, index) => {
		const { maker } = memoOf(currents[index].user);
		return {
			reference: keyInMark(shares[0].mark)?.reference ?? '',
			shares,
			current: currents[index],
			isForeign: maker !== undefined && !makers.includes(maker),
		};
	});
}

function guard(changes: Change[], bookings: Booking[], guards: Guards): string[] {
	const leaving = changes.flatMap(({ isRemoval, reference }) =>
		isRemoval ? (reference ?? []) : [],
	);
	const listed = changes.filter(({ match }) => match);
	if (leaving.length > 0)
		guardEmptyList(guards, listed.filter(({ failure }) => !failure).length, listed[0]?.failure);
	const live = bookings.filter(({ current, isForeign }) => !isForeign && !hasEnded(current));
	return guardRemovals(guards, { unexplained: leaving }, live.length, 'booking');
}
