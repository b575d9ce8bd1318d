import type { UserGroup } from '../../api/userGroups';
import type { User } from '../../api/users';
import { because, Failure } from '../../transport/failure';
import { groupLabel, notShown, type Move } from '../groups/managed';
import { changesFor, detailsOf } from './identity';
import type { Group } from './memberships';
import type { ListedPerson } from './people';
import type { PlannedPerson } from './plan';

/** What Bold shows of the groups after they were written to. Only this decides whether a change counts. */
export class ReadBack {
	readonly written = new Set<Group>();
	private readonly shown = new Map<Group, Map<number, User> | Failure>();
	/** The failures of writes, by group and user. They only explain why a group differs, if it does. */
	private readonly causes = new Map<string, Failure>();

	noteWrite(group: Group, userIds: number[], failure?: Failure): void {
		this.written.add(group);
		if (failure) for (const id of userIds) this.causes.set(`${group.id} ${id}`, failure);
	}

	noteRead(group: Group, read: UserGroup | Failure): void {
		this.shown.set(
			group,
			read instanceof Failure
				? because('The group could not be read back', read, { unconfirmed: true })
				: new Map(read.members?.map((member) => [member.id, member])),
		);
	}

	/** The members of a group by ID, or why it could not be read. Undefined if it was not read back. */
	membersOf(group: Group): ReadonlyMap<number, User> | Failure | undefined {
		return this.shown.get(group);
	}

	/** Gives the person's details as Bold shows them, and a failure if it does not show a change. */
	resultOf(person: PlannedPerson, updateDetails: boolean): Partial<ListedPerson> {
		const { userId = 0, outcome, details, move } = person;
		const failure = this.failureOfJoining(person) ?? this.failureOfLeaving(userId, move);
		const members = move && this.shown.get(move.groups[0]);
		if (failure || !members) return { failure };
		if (members instanceof Failure) return { failure: outcome === 'updated' ? members : undefined };
		const user = detailsOf(members.get(userId) as User);
		const isMissing = updateDetails && outcome !== 'unchanged' && changesFor(details, user);
		return {
			user,
			failure: isMissing ? notShown('Bold does not show the new details') : undefined,
		};
	}

	failureOfJoining({ userId = 0, move }: PlannedPerson): Failure | undefined {
		for (const group of move?.groups ?? []) {
			const members = this.shown.get(group);
			if (members instanceof Failure && move?.joins.includes(group)) return members;
			if (members instanceof Map && !members.has(userId))
				return notShown(
					`Bold does not show this person in the group ${groupLabel(group)}`,
					this.causes.get(`${group.id} ${userId}`),
				);
		}
		return undefined;
	}

	failureOfLeaving(userId: number, move?: Move<Group>): Failure | undefined {
		for (const group of move?.leaves ?? []) {
			const members = this.shown.get(group);
			if (members instanceof Failure) return members;
			if (members?.has(userId))
				return notShown(
					`Bold still shows this member in the group ${groupLabel(group)}`,
					this.causes.get(`${group.id} ${userId}`),
				);
		}
		return undefined;
	}
}
