import type { GroupWithMembers } from '../../api/userGroups';
import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { Roster } from './roster';

export type Group = GroupWithMembers;

/** Executions that share a read of the groups also share the index, which is slow to build for thousands. */
const indexed = new WeakMap<Group, Memberships>();

/** Who is in which of the managed groups, as Bold showed them before the run. */
export class Memberships {
	/** Everyone who is in one of the groups, each once. */
	readonly roster: Roster;
	private readonly byUser: Map<number, Array<{ group: Group; user: User }>>;

	static of(groups: Group[]): Memberships {
		const known = indexed.get(groups[0]);
		const isSame =
			known?.groups.length === groups.length &&
			known.groups.every((one, index) => one === groups[index]);
		const memberships = isSame ? known : new Memberships(groups);
		indexed.set(groups[0], memberships);
		return memberships;
	}

	private constructor(readonly groups: Group[]) {
		const all = groups.flatMap((group) => group.members.map((user) => ({ group, user })));
		this.byUser = indexBy(all, ({ user }) => [user.id]);
		this.roster = new Roster([...this.byUser.values()].map(([{ user }]) => user));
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
