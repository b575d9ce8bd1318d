import { personName } from '../../../api/users';
import { counted, indexBy, someOf } from '../../../input/lists';
import { Failure } from '../../../transport/failure';
import { groupLabel } from '../../groups/managed';
import type { Results } from '../apply/apply';
import type { Group } from '../match/memberships';
import { needsUser, type Target } from '../match/userFinder';
import { type Plan, removalsIn } from '../plan/plan';

/**
 * For each group, how many members it has after the run, and how many came and went. After a run
 * these are the numbers that Bold shows, and in a preview they are the plan's.
 */
export function groupsHint(plan: Plan, results?: Results): string {
	const moves = [
		...(results ?? plan).people.map(({ userId, move, heldBack }) => ({
			userId,
			move: heldBack && move ? { ...move, leaves: [] } : move,
		})),
		...removalsIn(plan).map(({ member, move }) => ({ userId: member.id, move })),
	];
	const [joining, leaving] = (['joins', 'leaves'] as const).map((side) =>
		indexBy(moves, ({ move }) => move?.[side] ?? []),
	);
	const sentenceOn = (group: Group): string => {
		const shown = results?.readBack.membersOf(group);
		if (shown instanceof Failure) return `Group ${groupLabel(group)} could not be read back.`;
		const count = (all: typeof joining, isIn: boolean): number =>
			(all.get(group) ?? []).filter(({ userId = 0 }) => !results || shown?.has(userId) === isIn)
				.length;
		const [added, removed] = [count(joining, true), count(leaving, false)];
		return `Group ${groupLabel(group)}: ${counted(group.members.length + added - removed, 'member')}, ${added} added, ${removed} removed.`;
	};
	return plan.memberships.groups.map(sentenceOn).join(' ');
}

/** For a preview: whom the run would make a user for, and what they would hear of it. */
export function newUsersHint({ people }: Plan, userKind: Target['userKind']): string[] {
	const names = people
		.filter(needsUser)
		.map(({ details }) => personName(details) ?? String(details.phone));
	if (names.length === 0) return [];
	const whom = `It would make ${counted(names.length, `${userKind} user`)}: ${someOf(names)}.`;
	return userKind === 'invited'
		? [`${whom} Bold will invite each to its app, by email or else by text message.`]
		: [
				`${whom} Bold will send them nothing, and they need your own app. If your members use Bold's app, set 'Create Missing People As' to 'Invited Users'.`,
			];
}
