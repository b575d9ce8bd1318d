import { type PartialList, readMost } from '../../api/paging';
import type { Named } from '../../api/record';
import {
	getMembers,
	type GroupWithMembers,
	hasMembers,
	type UserGroup,
	userGroupList,
} from '../../api/userGroups';
import { findUser } from '../../api/users';
import { GroupRule } from '../../input/status/groupRule';
import { NO_VALUES, THE_REST, ValueList } from '../../input/status/valueList';
import { BoldClient } from '../../transport/client';
import { attempt, badInput, because, Failure } from '../../transport/failure';

/** One row of the field Groups. Without values, the group's name leads to it. */
export interface ManagedGroup {
	userGroupId: number;
	values?: ValueList;
}

/** What else decides where a value leads. */
export interface ValueSettings {
	valuesWithoutGroup?: ValueList;
}

/** How one person's managed groups change. */
export interface Move<Group extends Named = Named> {
	/** The managed groups that they are in afterwards. */
	groups: Group[];
	joins: Group[];
	leaves: Group[];
}

export function moveBetween<Group extends Named>(current: Group[], wanted: Group[]): Move<Group> {
	return {
		groups: wanted,
		joins: wanted.filter((group) => !current.includes(group)),
		leaves: current.filter((group) => !wanted.includes(group)),
	};
}

/** Undefined when nothing changes. */
export function outcomeOfMove({ joins, leaves }: Move): 'added' | 'moved' | 'removed' | undefined {
	if (joins.length > 0) return leaves.length > 0 ? 'moved' : 'added';
	return leaves.length > 0 ? 'removed' : undefined;
}

export function moveOutput({
	groups = [],
	joins = [],
	leaves = [],
}: Partial<Move>): Record<string, Array<{ userGroupId: number; name: string | null }>> {
	const shown = (some: Named[]): Array<{ userGroupId: number; name: string | null }> =>
		some.map(({ id, name }) => ({ userGroupId: id, name: name ?? null }));
	return { groups: shown(groups), addedToGroups: shown(joins), removedFromGroups: shown(leaves) };
}

export function groupLabel({ id, name }: Named): string {
	return name ? `"${name}"` : `with the ID ${id}`;
}

/** `groups` are Bold's records of `managed`, in the same order. It throws for a table that cannot be right. */
export function groupRuleOf<Group extends UserGroup>(
	managed: ManagedGroup[],
	groups: Group[],
	{ valuesWithoutGroup: withoutGroup = NO_VALUES }: ValueSettings,
): GroupRule<Group> {
	const twice = groups.find(
		({ id }, index) => groups.findIndex((other) => other.id === id) < index,
	);
	if (twice)
		throw badInput(
			`'Groups' lists the group ${groupLabel(twice)} twice`,
			'Keep one row for it, with all its values.',
		);
	const organizations = new Set(groups.flatMap(({ organizationId }) => organizationId ?? []));
	if (organizations.size > 1) {
		throw new Failure(
			`'Groups' belong to different organizations (${[...organizations].join(', ')})`,
			{
				code: 'MixedOrganizations',
				advice: 'Give each organization a node of its own.',
			},
		);
	}
	const valuesOf = (
		group: Group,
		values = group.name ? new ValueList([group.name]) : undefined,
	): ValueList => {
		if (!values)
			throw badInput(`Bold shows no name for group ${group.id}`, "Fill in its 'Values'.");
		const both =
			values.values.find((value) => withoutGroup.has(value)) ??
			(values.hasRest && withoutGroup.hasRest && THE_REST);
		if (!both) return values;
		throw badInput(
			`"${both}" leads to the group ${groupLabel(group)}, and is also in 'Values Without Group'`,
			'Keep it in one of the two.',
		);
	};
	const table = groups.map((group, index) => ({
		group,
		values: valuesOf(group, managed[index].values),
	}));
	return new GroupRule(table, withoutGroup);
}

/** Up to this many groups, a request for each is as quick as the organization's list of them. */
const FEW_GROUPS = 2;

export async function groupsWithMembersNow(
	bold: BoldClient,
	organizationId: number,
): Promise<PartialList<UserGroup>> {
	return await readMost(bold, userGroupList({ organizationId, includeUsers: true }), {
		fresh: true,
	});
}

/** Each group with its members, or why it could not be read. Bold is asked for those that `listed` lacks. */
export async function membersAmong(
	bold: BoldClient,
	ids: number[],
	listed: UserGroup[] = [],
): Promise<Array<GroupWithMembers | Failure>> {
	const whole = new Map(listed.filter(hasMembers).map((group) => [group.id, group]));
	return await Promise.all(
		ids.map(async (id) => whole.get(id) ?? (await attempt(getMembers(bold, id)))),
	);
}

/** Each group with its members as they are now, or why that group could not be read. */
export async function readMembersNow(
	bold: BoldClient,
	ids: number[],
	organizationId?: number,
): Promise<Array<GroupWithMembers | Failure>> {
	const all =
		organizationId && ids.length > FEW_GROUPS
			? await groupsWithMembersNow(bold, organizationId)
			: undefined;
	return await membersAmong(bold, ids, all?.records);
}

/** Which of these groups have a user, by their members. This is for a user whom Bold shows without groups. */
async function groupsWithMember<Group extends Named>(
	bold: BoldClient,
	userId: number,
	groups: Group[],
): Promise<Group[]> {
	const whole = await Promise.all(groups.map(async ({ id }) => await getMembers(bold, id)));
	return groups.filter((_, index) => whole[index].members.some(({ id }) => id === userId));
}

/** The groups that Bold shows a user in right now. It lists only those among `groups` if it must ask each. */
export async function groupsJoinedNow(
	bold: BoldClient,
	userId: number,
	groups: Named[],
): Promise<Named[]> {
	return (await findUser(bold, userId))?.groups ?? (await groupsWithMember(bold, userId, groups));
}

/** A change that Bold does not show when it is read back. `cause` is the write's failure, if any. */
export function notShown(what: string, cause?: Failure): Failure {
	return cause
		? because(what, cause, { unconfirmed: false })
		: new Failure(what, { code: 'NotShown', advice: 'Run it again.' });
}
