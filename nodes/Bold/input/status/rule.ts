import { someOf } from '../lists';
import { type ValueList, valuesToLookUp } from './valueList';

export interface StatusLists {
	withAccess: ValueList;
	withoutAccess: ValueList;
}

/** Whether a value is known to give access. Undefined when it is no known word. */
export type KnownWords = (value: string) => boolean | undefined;

const MOST_VALUES_SHOWN = 30;

/**
 * Whether a status gives access, for people and for stays. The builder's lists go first, then their
 * `*` for no access, then the known words, and last their `*` for access. Undefined means that none
 * of these decides, or that the cell holds known words that contradict each other.
 */
export function givesAccess(
	cell: unknown,
	{ withAccess, withoutAccess }: StatusLists,
	known: KnownWords,
): boolean | undefined {
	const values = valuesToLookUp(cell, [withAccess, withoutAccess]);
	if (values.some((value) => withoutAccess.has(value))) return false;
	if (values.some((value) => withAccess.has(value))) return true;
	if (withoutAccess.hasRest) return false;
	const verdicts = values.map(known);
	const isKnownOut = verdicts.includes(false);
	if (verdicts.includes(true)) return isKnownOut ? undefined : true;
	return withAccess.hasRest || !verdicts.includes(undefined) ? !isKnownOut : undefined;
}

export function listedValues(values: string[]): string {
	return someOf(
		[...new Set(values)].map((value) => `"${value.slice(0, 60)}"`),
		MOST_VALUES_SHOWN,
	);
}

/** What to do about values that the rule does not decide. */
export function adviceToList(values: string[]): string {
	const which = new Set(values).size > 1 ? `each of ${listedValues(values)}` : listedValues(values);
	return `Add ${which} to the option 'Statuses With Access' or 'Statuses Without Access', or correct the list.`;
}
