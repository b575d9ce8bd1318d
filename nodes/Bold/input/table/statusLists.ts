import { isAnswer } from '../status/peopleWords';
import type { StatusLists } from '../status/rule';
import { EMPTY, THE_REST, ValueList } from '../status/valueList';
import { titleKey } from './columnNames';
import type { Column } from './header';

/*
 * Which of the builder's listed statuses hold in which column. A line "Title: value" holds in that
 * column alone. A bare word holds in every status column. A bare yes, no, number or (empty) holds only
 * in the named column, or in the only one, since it would turn another column around.
 */

/** What a line says of a column, if it begins with that column's title and a colon. */
function valueFor({ title }: Column, line: string): string | undefined {
	const colon = [...line.matchAll(/:/g)].find(
		({ index }) => titleKey(line.slice(0, index)) === titleKey(title),
	);
	return colon && (line.slice(colon.index + 1).trim() || EMPTY);
}

export function linesOf({ withAccess, withoutAccess }: StatusLists): string[] {
	return [...withAccess.values, ...withoutAccess.values];
}

export function hasOwnLine(column: Column, lines: string[]): boolean {
	return lines.some((line) => valueFor(column, line));
}

export function bareAnswersIn(lists: StatusLists): string[] {
	return linesOf(lists).filter(isAnswer);
}

/** Every line also stays whole, so that a value with a colon of its own still matches. */
export function listsFor(
	column: Column,
	lists: StatusLists,
	takesBareAnswers: boolean,
): StatusLists {
	const own = ({ values, typed }: ValueList): ValueList =>
		new ValueList(
			values.flatMap((line) => {
				const value = valueFor(column, line);
				if (value !== undefined && value !== THE_REST) return [value, line];
				return takesBareAnswers || !isAnswer(line) ? line : [];
			}),
			typed,
		);
	return { withAccess: own(lists.withAccess), withoutAccess: own(lists.withoutAccess) };
}
