import type { IDataObject } from 'n8n-workflow';
import { counted, indexBy } from '../input/lists';
import type { Line } from '../run/wholeList';
import { because, Failure } from '../transport/failure';

/** What keeps a bad list from locking people out. */
export interface Guards {
	dryRun: boolean;
	maxRemovals?: number;
	allowEmptyList?: boolean;
}

const FEW_REMOVALS = 5;

export function guardEmptyList(
	{ allowEmptyList }: Guards,
	usableRows: number,
	refusal?: Failure,
): void {
	if (usableRows > 0 || allowEmptyList) return;
	const message = 'The list has no usable row, so nothing was changed';
	if (refusal) throw because(message, refusal, { code: 'EmptyList', details: {} });
	throw new Failure(message, {
		code: 'EmptyList',
		advice:
			"Check the step that gives the list. If it is meant to be empty, switch on the option 'Allow Empty List'.",
	});
}

export function guardRemovals(
	{ maxRemovals }: Guards,
	removals: number,
	size: number,
	noun: string,
): void {
	const most = maxRemovals ?? Math.max(FEW_REMOVALS, Math.floor(size / 10));
	if (removals <= most) return;
	throw new Failure(
		`The list would remove ${removals} of ${counted(size, noun)}, more than the ${most} allowed, so nothing was changed`,
		{
			code: 'TooManyRemovals',
			advice: `Check that the list is whole. If it is, set the option 'Max Removals' to ${removals}.`,
			details: { removals, maxRemovals: most },
		},
	);
}

export function heldBack(who: string, refused: string, details: IDataObject): Failure {
	return new Failure(
		`${who} is not on the list, and was not removed: ${refused} was refused and could be theirs`,
		{
			code: 'RemovalHeldBack',
			advice: `Correct ${refused}, and run it again.`,
			details,
		},
	);
}

/** The hint that sums up a run by its outcomes. */
export function summaryHint(lines: Line[], dryRun: boolean): string {
	const byOutcome = indexBy(lines, ({ outcome }) => [
		outcome instanceof Failure ? 'failed' : String(outcome.outcome),
	]);
	const counts =
		[...byOutcome].map(([outcome, some]) => `${some.length} ${outcome}`).join(', ') ||
		'nothing to do';
	return dryRun
		? `Preview, so nothing was changed. The plan: ${counts}. To apply it, switch off 'Preview Only'.`
		: `Applied: ${counts}.`;
}
