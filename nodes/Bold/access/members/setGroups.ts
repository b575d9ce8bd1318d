import type { IDataObject } from 'n8n-workflow';
import { getUser } from '../../api/users';
import { GroupRule, leadsNowhere } from '../../input/status/groupRule';
import { shownCell } from '../../input/status/valueList';
import { runOfOneItem } from '../../run/listRun';
import { BoldClient } from '../../transport/client';
import { badInput } from '../../transport/failure';
import { aboutUser, inGroups, seen } from '../facts';
import {
	groupRuleOf,
	type ManagedGroup,
	type Move,
	moveBetween,
	moveOutput,
	outcomeOfMove,
	type ValueSettings,
} from '../groups/managed';
import { BLOCKED } from '../people/blocks';
import { differIn } from '../people/details';
import type { Person } from '../people/people';
import { knownUser, type KnownUser } from '../people/userIndex';
import { aboutMemberOf } from '../subjects';
import { applyPlan } from './apply/apply';
import { type Group, Memberships } from './match/memberships';
import { withCurrentGroups } from './match/snapshot';
import { UserFinder } from './match/userFinder';
import { settleRemovals } from './plan/facts';
import type { Plan } from './plan/plan';

export interface Wanted extends ValueSettings {
	userId: number;
	groups: ManagedGroup[];
	value: unknown;
}

/** Puts a user in the managed groups that a value leads to, and then takes all their person's users out of the others. */
export async function setGroups(bold: BoldClient, wanted: Wanted): Promise<IDataObject> {
	const { userId } = wanted;
	const ids = wanted.groups.map(({ userGroupId }) => userGroupId);
	return await withCurrentGroups(
		bold,
		ids,
		aboutMemberOf(userId, ids),
		async ({ memberships, waitFor }) => {
			const { people } = memberships;
			const known = people.with('userId', userId)[0] ?? knownUser(await getUser(bold, userId));
			const person = people.personWith([known]);
			await waitFor(person.users.map(({ user }) => user));

			const rule = groupRuleOf(wanted.groups, memberships.groups, wanted);
			const groups = person.blockedAs ? [] : groupsFor(rule, wanted.value);
			const plan = planMove(person, groups, memberships);
			const { move = moveBetween(groups, groups) } = plan.people[0];
			bold.facts.decide(
				[...inGroups(aboutUser(userId), memberships.groups, groups), seen(known.user)],
				{
					onlyTakes: move.joins.length === 0,
				},
			);

			const { organizationId } = memberships.groups[0];
			const finder = new UserFinder([], memberships, {
				updateDetails: false,
				userKind: 'managed',
				organizationId,
			});
			const results = await applyPlan(runOfOneItem(bold), plan, finder);
			settleRemovals(bold, results);
			const failure = results.people[0].failure ?? [...results.leavers.values()].find(Boolean);
			if (failure) throw failure;
			return {
				userId,
				outcome: outcomeOfMove(move) ?? 'unchanged',
				...moveOutput(move),
				note: person.blockedAs ? BLOCKED : null,
			};
		},
	);
}

function groupsFor(rule: GroupRule<Group>, value: unknown): Group[] {
	const placing = rule.lookUp(value);
	if (!placing.doubt && placing.unlisted.length === 0) return placing.groups;
	const { message, advice } = placing.doubt ?? leadsNowhere([placing]);
	throw badInput(`'Value' ${message}, so nothing was changed`, advice, shownCell(value));
}

/** The builder has named this user, so being a group's admin keeps no group. */
function planMove(person: Person, groups: Group[], memberships: Memberships): Plan {
	const [own, ...further] = person.users;
	const losing = ({ user }: KnownUser): Move<Group> => {
		const current = memberships.groupsOf(user.id);
		return moveBetween(
			current,
			current.filter((group) => groups.includes(group)),
		);
	};
	const doubt = memberships.people.doubtAbout(person, (one) => losing(one).leaves.length > 0);
	if (doubt) throw doubt;
	const move = moveBetween(memberships.groupsOf(own.user.id), groups);
	const isOut = groups.length === 0;
	return {
		people: [{ rows: [], details: own.details, userId: own.user.id, outcome: 'unchanged', move }],
		leavers: further
			.filter(
				(one) =>
					losing(one).leaves.length > 0 &&
					(isOut || !differIn('externalId', own.details, one.details)),
			)
			.map((one) => ({ member: one.user, outcome: 'removed', move: losing(one) })),
		memberships,
		isOfStrangers: false,
	};
}
