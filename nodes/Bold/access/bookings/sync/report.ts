import type { ReportItem } from '../../../run/wholeList';
import { Failure, withDetails } from '../../../transport/failure';
import { type BookingState, outputWithLink } from '../output';
import type { Change } from './change';
import type { Listed } from './resolve';

/** One item for each entry, in the list's order, and then one for each booking that has left it. */
export function itemsOf(
	list: string,
	listed: Listed[],
	changes: Change[],
	applied: boolean,
): ReportItem[] {
	const itemOf = (change: Change, entry?: Listed): ReportItem => {
		const { reference, claim } = change;
		const place = { subject: entry?.subject ?? `booking ${reference}`, item: entry?.item };
		const isLead = entry === claim?.lead;
		const state = isLead || !entry ? (change.failure ?? change) : besideTheLead(change, entry);
		if (state instanceof Failure)
			return { ...place, outcome: failed(state, { ...entry, reference }) };
		// A preview gives no link, so that nothing after it can send one.
		const link = state.link && { ...state.link, url: applied ? state.link.url : undefined };
		return {
			...place,
			outcome: {
				...outputWithLink({ list, reference }, { ...state, link }),
				title: entry?.title ?? null,
				applied,
			},
			isChange: applied && isLead && change.isDue && change.outcome !== 'unchanged',
		};
	};
	const byEntry = new Map(
		changes.flatMap(
			(change) => change.claim?.entries.map((entry) => [entry, change] as const) ?? [],
		),
	);
	return [
		...listed.flatMap((entry) => {
			const change = byEntry.get(entry) as Change;
			return entry.isImplied && entry !== change.claim?.lead ? [] : itemOf(change, entry);
		}),
		...changes.filter(({ claim }) => !claim).map((change) => itemOf(change)),
	];
}

export function failed(failure: Failure, { reference, title }: Partial<Listed>): Failure {
	return withDetails(failure, { reference: reference ?? null, ...(title && { title }) });
}

/** Another occurrence of a series, or a stay that is listed twice. */
function besideTheLead(
	change: Change,
	{ refusal, withdrawal, stay, repeats }: Listed,
): BookingState | Failure {
	const failure = refusal ?? change.claim?.failure;
	if (failure) return failure;
	if (withdrawal) return { ...withdrawal, stay };
	if (stay?.isOver) return { outcome: 'over', stay };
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
	const coming = changes.filter(({ claim }) => claim && !claim.lead.stay?.isOver);
	const areAllSkipped = coming.length > 0 && coming.every(({ outcome }) => outcome === 'skipped');
	return [
		areAllSkipped &&
			"Warning: every coming entry was skipped, so nobody gets a key. Read the items' notes, and check 'Skip Titles' and 'Max Nights'.",
		coming.some(({ claim }) => claim?.lead.repeats) &&
			'A series has one key, which each run moves to the present or next occurrence. Run this at least once between any two.',
	].filter((hint) => hint !== false);
}
