import type { GroupWithMembers } from '../../../api/userGroups';
import type { User } from '../../../api/users';
import { indexBy } from '../../../input/lists';
import type { Identifier } from '../../../input/table/columnNames';
import { blockedAmong, isBlockGroup } from '../../people/blocks';
import { type Details, mergedUsers } from '../../people/details';
import { People } from '../../people/people';
import { type KnownUser, UserIndex } from '../../people/userIndex';

export type Group = GroupWithMembers;

/** Who is in which of an organization's groups, as Bold showed it before the run. */
export class Memberships {
	/** Everyone who is in one of the listed groups, each once. These are the members. */
	readonly roster: UserIndex;
	/** Everyone who is only in other groups. */
	readonly outsiders: UserIndex;
	readonly people: People;
	private readonly byUser: Map<number, Array<{ group: Group; user: User }>>;
	private readonly otherGroups: Map<number, Group[]>;

	/** `groups` are those that the node lists, and `others` are the rest. */
	constructor(
		readonly groups: Group[],
		others: Group[],
	) {
		const all = groups.flatMap((group) => group.members.map((user) => ({ group, user })));
		this.byUser = indexBy(all, ({ user }) => [user.id]);
		this.otherGroups = indexBy(others, (group) =>
			isBlockGroup(group) ? [] : group.members.map(({ id }) => id),
		);
		this.roster = new UserIndex([...this.byUser.values()].map(([{ user }]) => user));
		this.outsiders = new UserIndex(
			mergedUsers(others.flatMap(({ members }) => members.filter(({ id }) => !this.isMember(id)))),
		);
		this.people = new People([this.roster, this.outsiders], blockedAmong(others));
	}

	/** The members and blocked users who have this identifier of one of these people. */
	find(kind: Identifier, people: ReadonlyArray<{ details: Details }>): KnownUser[] {
		const blocked = this.people.blocked
			.find(kind, people)
			.filter(({ user }) => !this.isMember(user.id));
		return [...this.roster.find(kind, people), ...blocked];
	}

	isMember(userId = 0): boolean {
		return this.byUser.has(userId);
	}

	groupsOf(userId = 0): Group[] {
		return this.byUser.get(userId)?.map(({ group }) => group) ?? [];
	}

	/** The user's groups that the node does not list, other than a block group. */
	otherGroupsOf(userId = 0): Group[] {
		return this.otherGroups.get(userId) ?? [];
	}

	/** The groups that this user keeps without a row that asks for them, as their admin or as a super user. */
	protectedGroupsOf(userId = 0): Group[] {
		return (this.byUser.get(userId) ?? [])
			.filter(({ user }) => user.groupAdmin || user.superUser)
			.map(({ group }) => group);
	}
}
