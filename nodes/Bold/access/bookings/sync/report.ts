import type { ReportItem } from '../../../run/wholeList';
import { Failure, withDetails } from '../../../transport/failure';
import { type BookingState, outputWithLink } from '../output';
import type { Change } from './change';
import { type Entry, isOver } from './entry';

/** One item for each entry, in the list's order, and then one for each booking that has left it. */
export function itemsOf(list: string, changes: Change[], applied: boolean): ReportItem[] {
	const itemOf = (change: Change, entry?: Entry): ReportItem => {
		const { reference, match } = change;
		const place = { label: entry?.label ?? `booking ${reference}`, item: entry?.item };
		const isLead = entry === match?.lead;
		const state = isLead || !entry ? (change.failure ?? change) : besideTheLead(change, entry);
		if (state instanceof Failure)
			return { ...place, outcome: failed(state, { ...entry, reference }) };
		// A preview gives no link, so that nothing after it can send one.
		const link = state.link && { ...state.link, url: applied ? state.link.url : undefined };
		const { outcome, start, end, note, ...rest } = outputWithLink(
			{ list, reference },
			{ ...state, link },
		);
		return {
			...place,
			// The editor's table shows the fields in this order.
			outcome: { outcome, title: entry?.title ?? null, start, end, note, ...rest, applied },
			isChange: applied && isLead && change.isDue && change.outcome !== 'unchanged',
		};
	};
	const listed = changes
		.flatMap((change) => change.match?.entries.map((entry) => ({ entry, change })) ?? [])
		.sort((a, b) => (a.entry.place ?? 0) - (b.entry.place ?? 0));
	return [
		...listed.flatMap(({ entry, change }) => {
			return entry.isImplied && entry !== change.match?.lead ? [] : itemOf(change, entry);
		}),
		...changes.filter(({ match }) => !match).map((change) => itemOf(change)),
	];
}

export function failed(failure: Failure, { reference, title }: Partial<Entry>): Failure {
	return withDetails(failure, { reference: reference ?? null, ...(title && { title }) });
}

/**
 * Gives the state of an entry that does not decide the key: another occurrence of a series, or a
 * stay that is listed twice.
 */
function besideTheLead(change: Change, entry: Entry): BookingState | Failure {
	const { refusal, withdrawal, stay, repeats } = entry;
	if (isOver(entry) && !refusal && !withdrawal) return { outcome: 'over', stay };
	const failure = refusal ?? change.match?.failure;
	if (failure) return failure;
	if (withdrawal) return { ...withdrawal, stay };
	if (repeats)
		return { outcome: 'later', stay, note: "The series' one key moves here when its turn comes." };
	return (
		change.failure ?? {
			...change,
			outcome: change.link || change.isDue ? 'unchanged' : change.outcome,
		}
	);
}

export function hintsFor(changes: Change[]): string[] {
	const coming = changes.filter(({ match }) => match && !isOver(match.lead));
	const areAllSkipped = coming.length > 0 && coming.every(({ outcome }) => outcome === 'skipped');
	return [
		areAllSkipped &&
			"Warning: every coming entry was skipped, so nobody gets a key. Read the items' notes, and check 'Skip Titles' and 'Max Nights'.",
		coming.some(({ match }) => match?.lead.repeats) &&
			'A series has one key, which each run moves to the present or next occurrence. Run this at least once between any two.',
	].filter((hint) => hint !== false);
}
