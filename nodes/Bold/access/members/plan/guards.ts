import { counted } from '../../../input/lists';
import { listedValues } from '../../../input/status/rule';
import { Failure } from '../../../transport/failure';
import { groupLabel } from '../../groups/managed';
import { guardRemovals, type Guards, isTooMany, type Removals } from '../../guards';
import { showsNothing } from '../../people/details';
import type { PlacedRows } from '../rows/placing';
import { memberLabel } from './leavers';
import { moversIn, type Plan, removalsIn } from './plan';

/** A list may replace every member of a smaller group without being taken for the wrong list. */
const SMALLEST_GUARDED_GROUP = 3;

/** Throws for a plan that looks like the work of a bad list. It gives the warnings for a preview. */
export function guardPlan(plan: Plan, guards: Guards, placed?: PlacedRows): string[] {
	const { roster } = plan.memberships;
	const size = roster.users.length;
	const labelsOf = (isOut: boolean): string[] =>
		removalsIn(plan).flatMap((one) =>
			Boolean(one.isStated) === isOut ? memberLabel(one.member) : [],
		);
	const removals: Removals = {
		unlisted: labelsOf(false),
		byOwnRow: [
			...labelsOf(true),
			...moversIn(plan).map(({ userId }) => memberLabel(roster.with('userId', userId)[0].user)),
		],
	};
	const losing = Object.values(removals).flat();
	const wouldRemove = plan.leavers.filter(({ outcome }) => outcome === 'removed').length;
	const isGuarded = guards.maxRemovals === undefined;
	const isWrongList =
		isGuarded && plan.isOfStrangers && size >= SMALLEST_GUARDED_GROUP && wouldRemove > 0;
	if (isWrongList || isTooMany(guards, removals, size)) assertComparable(plan, losing.length);
	if (isWrongList) {
		throw new Failure(
			`The list has nobody in common with the group's ${counted(size, 'member')}, so nothing was changed`,
			{
				code: 'WrongList',
				advice: `Check that it is the right list, group and columns. To replace the whole group, set the option 'Max Removals' to ${wouldRemove}.`,
			},
		);
	}
	if (isGuarded && placed) guardRenamedValue(plan, placed, losing.length);
	return guardRemovals(guards, removals, size, 'member');
}

/** Members of whom Bold shows nothing look like leavers, until the run has asked Bold for each row's user. */
function assertComparable(plan: Plan, losing: number): void {
	const unseen = removalsIn(plan).filter(({ member }) => showsNothing(member)).length;
	if (unseen === 0 || !plan.people.some(({ move, userId }) => move && !userId)) return;
	throw new Failure(
		`Bold shows no email, phone or external ID for ${counted(unseen, 'member')}, so the node cannot tell beforehand who would be removed, and nothing was changed`,
		{
			code: 'MembersNotShown',
			advice: `Check that the list is whole. Then, for one run, switch on the option 'Update Details' and set 'Max Removals' to ${losing}. That run asks Bold for each row's user, stores their details, and removes only the members who have no row.`,
		},
	);
}

/** When a value is renamed at its source, `*` takes the new name, and no row leads to its group any more. */
function guardRenamedValue(plan: Plan, { reached, takenByRest }: PlacedRows, losing: number): void {
	if (takenByRest.length === 0) return;
	const left = new Set(
		[...removalsIn(plan), ...moversIn(plan)].flatMap(({ move }) => move?.leaves ?? []),
	);
	const emptied = [...left].filter(
		(group) => !reached.has(group) && group.members.length >= SMALLEST_GUARDED_GROUP,
	);
	if (emptied.length === 0) return;
	throw new Failure(
		`No row leads to the group ${emptied.map(groupLabel).join(', ')} any more, while * stood for ${listedValues(takenByRest)}, so nothing was changed`,
		{
			code: 'WrongList',
			advice: `If a value was renamed, add its new name to that group's 'Values'. To empty the group, set the option 'Max Removals' to ${losing}.`,
		},
	);
}
