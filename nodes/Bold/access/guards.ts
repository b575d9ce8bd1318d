import type { IDataObject } from 'n8n-workflow';
import { counted, someOf } from '../input/lists';
import { because, Failure, type FailureInfo } from '../transport/failure';

/** What keeps a bad list from locking people out. */
export interface Guards {
	dryRun: boolean;
	maxRemovals?: number;
	allowEmptyList?: boolean;
}

const FEW_REMOVALS = 5;

export const FILTER_IT_OUT =
	'If that row is about nobody, such as a test account, leave it out with a Filter node. A file needs Extract From File before that.';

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

/** The labels of those who would lose access. */
export type Removals = {
	/** Nothing says that they should, which is how a broken export looks. */
	unexplained: string[];
	/** A value in their own row puts them out or moves them, as happens to many at the end of a month. */
	stated?: string[];
};

/** The removals that are too many, and their limit. A limit that the builder has set is the only one. */
function excessIn(
	{ maxRemovals }: Guards,
	{ unexplained, stated = [] }: Removals,
	size: number,
): { leaving: string[]; most: number } | undefined {
	const part = (divisor: number): number => Math.max(FEW_REMOVALS, Math.floor(size / divisor));
	const limits = [
		...(maxRemovals === undefined ? [{ leaving: unexplained, most: part(10) }] : []),
		{ leaving: [...unexplained, ...stated], most: maxRemovals ?? part(3) },
	];
	return limits.find(({ leaving, most }) => leaving.length > most);
}

export function isTooMany(guards: Guards, removals: Removals, size: number): boolean {
	return excessIn(guards, removals, size) !== undefined;
}

/** Refuses too many removals, naming who would go. A preview goes on, with the warning that this gives. */
export function guardRemovals(guards: Guards, all: Removals, size: number, noun: string): string[] {
	const excess = excessIn(guards, all, size);
	if (!excess) return [];
	const { leaving, most } = excess;
	const removals = Object.values(all).flat().length;
	return refusePlan(
		guards,
		`The list would remove ${leaving.length} of ${counted(size, noun)}, more than the ${most} allowed`,
		leaving,
		{
			code: 'TooManyRemovals',
			advice: `Check that the list is whole. If it is, set the option 'Max Removals' to ${removals} for one run.`,
			details: { removals, maxRemovals: most },
		},
	);
}

/** Throws, or for a preview gives the warning. */
export function refusePlan(
	{ dryRun }: Guards,
	problem: string,
	leaving: string[],
	info: FailureInfo,
): string[] {
	if (dryRun) return [`Warning: this plan will be refused. ${problem}. ${info.advice}`];
	throw new Failure(
		`${problem}, so nothing was changed. These would go: ${someOf(leaving, 25)}`,
		info,
	);
}

/**
 * The failure for a removal that waits until a refused row is corrected. `ownFault` is that row's
 * failure, if the row is known to be this person's.
 */
export function heldBack(
	who: string,
	row: string,
	details: IDataObject,
	ownFault?: Failure,
): Failure {
	const advice = ownFault?.info.advice ?? `Correct ${row}, and run it again. ${FILTER_IT_OUT}`;
	const info = { code: 'RemovalHeldBack', advice, details };
	return ownFault
		? because(
				`${who} stays in the group for now, because their row (${row}) was refused`,
				ownFault,
				info,
			)
		: new Failure(`${who} is not on the list, and was not removed: ${row} could be theirs`, info);
}

/** As `heldBack`, for someone who stays on the list and should lose one of their groups. */
export function moveHeldBack(
	who: string,
	row: string,
	userId: number,
	ownFault?: Failure,
): Failure {
	const failure = heldBack(who, row, { userId }, ownFault);
	if (ownFault) return failure;
	return new Failure(
		`${who} keeps their old group for now: ${row} could be theirs too`,
		failure.info,
	);
}
