import type { GroupWithMembers } from '../../../api/userGroups';
import type { User } from '../../../api/users';
import { indexBy } from '../../../input/lists';
import type { Identifier } from '../../../input/table/columnNames';
import type { Details } from '../../people/details';
import { type KnownUser, UserIndex } from '../../people/userIndex';

export type Group = GroupWithMembers;

interface Index {
	groups: Group[];
	roster: UserIndex;
	byUser: Map<number, Array<{ group: Group; user: User }>>;
}

/** Executions that share a read of the groups also share the index, which is slow to build for thousands. */
const indexes = new WeakMap<Group, Index>();

function indexOf(groups: Group[]): Index {
	const known = indexes.get(groups[0]);
	if (known?.groups.length === groups.length && known.groups.every((one, at) => one === groups[at]))
		return known;
	const all = groups.flatMap((group) => group.members.map((user) => ({ group, user })));
	const byUser = indexBy(all, ({ user }) => [user.id]);
	const index = {
		groups,
		byUser,
		roster: new UserIndex([...byUser.values()].map(([{ user }]) => user)),
	};
	indexes.set(groups[0], index);
	return index;
}

/** Who is in which of the managed groups, and who is blocked, as Bold showed them before the run. */
export class Memberships {
	/** Everyone who is in one of the groups, each once. */
	readonly roster: UserIndex;
	private readonly byUser: Index['byUser'];
	private readonly blockedIds: Set<number>;
	/** The blocked users who are in none of the groups. A person is looked for among them too. */
	private readonly blockedOutside: UserIndex;

	constructor(
		readonly groups: Group[],
		blocked: User[],
	) {
		({ roster: this.roster, byUser: this.byUser } = indexOf(groups));
		const distinct = new Map(blocked.map((user) => [user.id, user]));
		this.blockedIds = new Set(distinct.keys());
		this.blockedOutside = new UserIndex(
			[...distinct.values()].filter(({ id }) => !this.byUser.has(id)),
		);
	}

	/** The members and blocked users who have this identifier of one of these people. */
	find(kind: Identifier, people: Array<{ details: Details }>): KnownUser[] {
		return [...this.roster.find(kind, people), ...this.blockedOutside.find(kind, people)];
	}

	isBlocked(userId = 0): boolean {
		return this.blockedIds.has(userId);
	}

	groupsOf(userId = 0): Group[] {
		return this.byUser.get(userId)?.map(({ group }) => group) ?? [];
	}

	/** The groups from which this user is never removed, as their admin or as a super user. */
	protectedGroupsOf(userId = 0): Group[] {
		return (this.byUser.get(userId) ?? [])
			.filter(({ user }) => user.groupAdmin || user.superUser)
			.map(({ group }) => group);
	}
}
