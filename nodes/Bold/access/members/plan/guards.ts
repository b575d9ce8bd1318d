import { counted, indexBy } from '../../../input/lists';
import { listedValues } from '../../../input/status/rule';
import { Failure } from '../../../transport/failure';
import { groupLabel } from '../../groups/managed';
import { guardRemovals, type Guards, isTooMany, refusePlan, type Removals } from '../../guards';
import { showsNothing } from '../../people/details';
import { belongsInGroup, groupsWantedBy } from '../rows/people';
import type { PlacedRows } from '../rows/placing';
import { memberLabel } from './leavers';
import { moversIn, type Plan, removalsIn } from './plan';

/** A list may replace every member of a smaller group without being taken for the wrong list. */
const SMALLEST_GUARDED_GROUP = 3;

/** Throws for a plan that looks like the work of a bad list. It gives the warnings for a preview. */
export function guardPlan(plan: Plan, guards: Guards, placed?: PlacedRows): string[] {
	const { roster } = plan.memberships;
	const size = roster.users.length;
	const removals = removalsOf(plan);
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
	return [
		...(isGuarded && placed ? guardEmptiedGroups(plan, guards, placed, losing.length) : []),
		...guardRemovals(guards, removals, size, 'member'),
	];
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

function removalsOf(plan: Plan): Removals {
	const { roster } = plan.memberships;
	const all = [
		...removalsIn(plan),
		...moversIn(plan).map(({ userId, rows }) => ({
			member: roster.with('userId', userId)[0].user,
			isStated: !rows.some(({ isByDefault }) => isByDefault),
		})),
	];
	const labelsOf = (wanted: boolean): string[] =>
		all.flatMap(({ member, isStated = false }) => (isStated === wanted ? memberLabel(member) : []));
	return { unexplained: labelsOf(false), stated: labelsOf(true) };
}

/** A plan that is renamed, filled over or missing from the export leaves its group with nobody but its admins. */
function guardEmptiedGroups(
	plan: Plan,
	guards: Guards,
	{ takenByRest }: PlacedRows,
	losing: number,
): string[] {
	const moves = [
		...removalsIn(plan).map(({ member, move }) => ({ userId: member.id, move })),
		...moversIn(plan),
	];
	const leaving = indexBy(moves, ({ move }) => move?.leaves ?? []);
	if (leaving.size === 0) return [];
	const wanted = new Set(
		plan.people
			.filter(belongsInGroup)
			.flatMap((person) => groupsWantedBy(person, plan.memberships)),
	);
	const emptied = [...leaving].flatMap(([group, some]) => {
		const gone = new Set(some.map(({ userId }) => userId));
		const isEmptied = group.members.every(
			({ id, groupAdmin, superUser }) => gone.has(id) || groupAdmin || superUser,
		);
		return isEmptied && gone.size >= SMALLEST_GUARDED_GROUP && !wanted.has(group) ? group : [];
	});
	if (emptied.length === 0) return [];
	const rest = takenByRest.length > 0 ? `, while * stood for ${listedValues(takenByRest)}` : '';
	return refusePlan(
		guards,
		`The list would empty the group ${emptied.map(groupLabel).join(', ')}${rest}`,
		emptied.flatMap(({ members }) =>
			members.filter(({ groupAdmin, superUser }) => !groupAdmin && !superUser).map(memberLabel),
		),
		{
			code: 'WrongList',
			advice: `Check that the list is whole. If a value was renamed, add its new name to that group's 'Values'. To empty the group, set the option 'Max Removals' to ${losing} for one run.`,
		},
	);
}
