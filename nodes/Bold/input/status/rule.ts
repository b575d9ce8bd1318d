import { indexBy, someOf } from '../lists';
import { shownValue, valueKey, type ValueList } from './valueList';
import { type CellReading, Vocabulary } from './vocabulary';

export interface StatusLists {
	withAccess: ValueList;
	withoutAccess: ValueList;
}

/** Whether a value is known to give access. Undefined when it is no known word. */
export type KnownWords = (value: string) => boolean | undefined;

const MOST_VALUES_SHOWN = 30;

/** Words such as "none" and "false" are left out, because as a status they say something. */
const NO_STATUS = /^(?:[-–—]+|n\/a|n\.?v\.?t\.?)$/i;

export function statusVocabulary({ withAccess, withoutAccess }: StatusLists): Vocabulary {
	return new Vocabulary([withAccess, withoutAccess], NO_STATUS);
}

/**
 * Whether a status gives access, for people and for stays. The builder's lists go first, then their
 * `*` for no access, then the known words, and last their `*` for access. Undefined means that none
 * of these decides, that the cell is in doubt, or that its known words contradict each other.
 */
export function givesAccess(
	{ values, doubt }: CellReading,
	{ withAccess, withoutAccess }: StatusLists,
	known: KnownWords,
	mayUseRest = true,
): boolean | undefined {
	const isIn = (list: ValueList): boolean => values.some(({ lists }) => lists.includes(list));
	if (isIn(withoutAccess)) return false;
	if (doubt) return undefined;
	if (isIn(withAccess)) return true;
	if (mayUseRest && withoutAccess.hasRest) return false;
	const answers = values.map(({ text }) => known(text));
	const isKnownOut = answers.includes(false);
	if (answers.includes(true)) return isKnownOut ? undefined : true;
	return (mayUseRest && withAccess.hasRest) || !answers.includes(undefined)
		? !isKnownOut
		: undefined;
}

/** The first spelling of each value. */
function distinctValues(values: string[]): string[] {
	return [...indexBy(values, (value) => [valueKey(value)]).values()].map(([first]) => first);
}

/** A value is shown whole up to a length that no real one has, since the builder must copy it. */
export function listedValues(values: string[], most = MOST_VALUES_SHOWN): string {
	return someOf(
		distinctValues(values).map((value) => `"${shownValue(value, 500)}"`),
		most,
	);
}

/** A sentence for advice that names a value with a comma, which the node cannot tell from two values. */
export function ifSeveral(values: string[]): string {
	return values.some((value) => /[,;|]/.test(value))
		? 'Where one of these holds several values, put each on a line of its own. '
		: '';
}

/** What to do about values that the rule does not decide. */
export function adviceToList(values: string[]): string {
	const which =
		distinctValues(values).length > 1 ? `each of ${listedValues(values)}` : listedValues(values);
	return `Add ${which} to the option 'Statuses With Access' or 'Statuses Without Access', or correct the list. ${ifSeveral(values)}`.trim();
}
