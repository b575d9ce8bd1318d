import { InvalidValue } from '../value';
import { listedValues } from './rule';
import { EMPTY, type ValueList, valuesToLookUp } from './valueList';

/** Which values lead to which groups, and which lead to none. */
export interface GroupRule<Group> {
	groups: Array<{ group: Group; values: ValueList }>;
	withoutGroup: ValueList;
}

/** The groups that a cell's values lead to, and those of its values that no list has. */
export function lookUpGroups<Group>(
	cell: unknown,
	{ groups, withoutGroup }: GroupRule<Group>,
): { groups: Group[]; unlisted: string[] } {
	const lists = [withoutGroup, ...groups.map(({ values }) => values)];
	const values = valuesToLookUp(cell, lists);
	const rest = values.filter((value) => !lists.some((list) => list.has(value)));
	// An empty cell is more often a mistake than a plan, so `*` does not stand for it here.
	const takesRest = (list: ValueList): boolean =>
		list.hasRest && rest.some((value) => value !== EMPTY);
	return {
		groups: groups
			.filter(({ values: own }) => takesRest(own) || values.some((value) => own.has(value)))
			.map(({ group }) => group),
		unlisted: lists.some(takesRest) ? [] : rest,
	};
}

/** `unlisted` holds all such values of the run, so that the builder can answer for them at once. */
export function leadsNowhere(unlisted: string[]): InvalidValue {
	return new InvalidValue(
		'leads to no group',
		`Add ${listedValues(unlisted)} to the 'Values' of a group, or to the option 'Values Without Group'. A group whose 'Values' you fill in no longer goes by its name, so list that too.`,
	);
}
