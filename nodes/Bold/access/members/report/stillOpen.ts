import type { User } from '../../../api/users';
import { someOf } from '../../../input/lists';
import type { ReportItem } from '../../../run/wholeList';
import type { BoldClient } from '../../../transport/client';
import { because, Failure } from '../../../transport/failure';
import { type Person, userIdsOf } from '../../people/people';
import { UserIndex } from '../../people/userIndex';
import { labelled, readLiveShares, UNLISTED_SHARES } from '../../shares/liveShares';
import { memberLabel } from '../plan/leavers';
import { moversIn, type Plan, removalsIn } from '../plan/plan';

/* The doors that a Sync does not take: a person's own shares, which may be meant, and other groups. */

export interface StillOpen {
	/** The own shares of the person who has this user. */
	sharesOf(userId: number): string[];
	/** A failed item for each blocked person who still has a door. */
	ofBlocked: ReportItem[];
}

/** It reads the shares once, and only in a run with a removal or a block. */
export async function readStillOpen(bold: BoldClient, plan: Plan): Promise<StillOpen | undefined> {
	const { memberships } = plan;
	const { blocked } = memberships.people;
	const removes =
		removalsIn(plan).length > 0 || moversIn(plan).some(({ move }) => move?.joins.length === 0);
	if (!removes && blocked.users.length === 0) return undefined;

	const shares = await readLiveShares(bold);
	const receivers = [...shares.byUser.values()].flatMap(([{ user }]) => user ?? []);
	const people = memberships.people.including(new UserIndex(receivers));
	const personOf = (userId: number): Person => people.personWith(people.with('userId', userId));
	const ownShares = (person: Person): string[] =>
		userIdsOf(person)
			.flatMap((id) => shares.byUser.get(id) ?? [])
			.map(({ id, door }) => labelled('share', id, door?.name));
	const otherDoors = ({ users }: Person): string[] =>
		users.flatMap(({ user }) => [
			...memberships.otherGroupsOf(user.id).map(({ id, name }) => labelled('group', id, name)),
			...(user.superUser && !memberships.isMember(user.id) ? ['every door, as a super user'] : []),
		]);

	const told = new Set<number>();
	const ofBlocked = blocked.users.flatMap(({ user }) => {
		if (told.has(user.id)) return [];
		const person = personOf(user.id);
		for (const id of userIdsOf(person)) told.add(id);
		const open = [...ownShares(person), ...otherDoors(person)];
		return open.length > 0 ? blockedWithDoors(user, open) : [];
	});
	const unread =
		shares.failure &&
		because('The node could not check whether a blocked person still has a share', shares.failure);
	return {
		sharesOf: (userId) => [
			...ownShares(personOf(userId)),
			...(shares.failure ? [UNLISTED_SHARES] : []),
		],
		ofBlocked: [
			...ofBlocked,
			...(unread && blocked.users.length > 0 ? [{ label: 'blocked people', outcome: unread }] : []),
		],
	};
}

function blockedWithDoors(user: User, stillOpen: string[]): ReportItem {
	return {
		label: `blocked user ${user.id}`,
		outcome: new Failure(
			`${memberLabel(user)} is blocked, and still has ${someOf(stillOpen, 25)}`,
			{
				code: 'StillOpen',
				advice: `Run User › Revoke Access for user ${user.id}, which takes every door and keeps the block.`,
				details: { userId: user.id, stillOpen },
			},
		),
	};
}
