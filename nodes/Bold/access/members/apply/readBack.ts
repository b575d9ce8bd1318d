import { given } from '../../../api/merge';
import { findUser, type User } from '../../../api/users';
import type { BoldClient } from '../../../transport/client';
import { attempt, because, Failure } from '../../../transport/failure';
import { groupLabel, type Move, notShown, readMembersNow } from '../../groups/managed';
import { changesFor, type Details, detailsOf } from '../../people/details';
import type { Group } from '../match/memberships';
import type { PlannedPerson } from '../plan/plan';
import type { ListedPerson } from '../rows/people';

type Shown = ReadonlyMap<number, User> | Failure;

/** What Bold shows of the groups after they were written to. Only this decides whether a change counts. */
export class ReadBack {
	readonly written = new Set<Group>();
	private readonly shown = new Map<Group, Shown>();
	/** The failures of writes, by group and user. They only explain why a group differs, if it does. */
	private readonly causes = new Map<string, Failure>();

	constructor(
		private readonly bold: BoldClient,
		private readonly organizationId?: number,
	) {}

	noteWrite(group: Group, userIds: number[], failure?: Failure): void {
		this.written.add(group);
		if (failure) for (const id of userIds) this.causes.set(`${group.id} ${id}`, failure);
	}

	/** Reads the groups. Where only `fewUsers` matter, their own records are far less to read. */
	async lookAt(some: Iterable<Group>, fewUsers?: number[]): Promise<void> {
		const groups = [...new Set(some)];
		if (groups.length === 0) return;
		const users =
			fewUsers &&
			(await attempt(Promise.all(fewUsers.map(async (id) => await findUser(this.bold, id)))));
		const reads =
			Array.isArray(users) && users.every((user): user is User => user?.groups !== undefined)
				? groups.map(({ id }) => ({
						members: users.filter((user) => user.groups?.some((one) => one.id === id)),
					}))
				: await readMembersNow(
						this.bold,
						groups.map(({ id }) => id),
						this.organizationId,
					);
		for (const [index, read] of reads.entries()) {
			this.shown.set(
				groups[index],
				read instanceof Failure
					? because('The group could not be read back', read, { unconfirmed: true })
					: new Map(read.members.map((member) => [member.id, member])),
			);
		}
	}

	/** The members of a group by ID, or why it could not be read. Undefined if it was not read back. */
	membersOf(group: Group): Shown | undefined {
		return this.shown.get(group);
	}

	detailsShownOf({ userId = 0, move }: PlannedPerson): Details | undefined {
		const members = move && this.shown.get(move.groups[0]);
		const user = members instanceof Failure ? undefined : members?.get(userId);
		return user && detailsOf(user);
	}

	/** Gives the person's details as Bold shows them, and a failure if it does not show a change. */
	resultOf(person: PlannedPerson, updateDetails: boolean): Partial<ListedPerson> {
		const { userId = 0, outcome, details, move } = person;
		const failure = this.failureOfJoining(person) ?? this.failureOfLeaving(userId, move);
		const members = move && this.shown.get(move.groups[0]);
		if (failure || !members) return { failure };
		if (members instanceof Failure) return { failure: outcome === 'updated' ? members : undefined };
		const shown = this.detailsShownOf(person) ?? {};
		const isMissing = updateDetails && outcome !== 'unchanged' && changesFor(details, shown);
		return {
			// Bold may not show the contacts that a managed user was made with.
			user: { ...person.user, ...given({ ...shown }) },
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
