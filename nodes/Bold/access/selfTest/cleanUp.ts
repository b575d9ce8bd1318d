import { readAll } from '../../api/paging';
import { shareList } from '../../api/shares';
import { deleteUserGroup, getUserGroup, userGroupList } from '../../api/userGroups';
import { deleteUser, findUser, type User, userList } from '../../api/users';
import { attempt, Failure, unless } from '../../transport/failure';
import { findBookingShares } from '../bookings/finder';
import { markOf } from '../bookings/mark';
import { revokeShareById } from '../revoke/share';
import type { Site } from './organization';
import { readingOfDelete } from './shares';
import { expectThat, type RecordKind, need, type Trial } from './trial';
import { A_USER } from './user';

/** Removes what the self-test has made, and names whatever Bold still shows or may still hold. */
export async function cleanUp(trial: Trial, site: Site, userId?: number): Promise<string[]> {
	const { name, made } = trial;
	const left = await findUnconfirmed(trial, site);
	for (const route of trial.stillSignedIn)
		left.push(`A sign-in by the route ${route}, which Bold did not end. Nobody holds its tokens`);
	for (const id of made.share) {
		const outcome = await attempt(revokeShareById(trial.newClient(), id));
		if (outcome instanceof Failure)
			left.push(`The share ${id} of ${name}, which may open its door for a minute next year`);
		else if (outcome === 'ended')
			left.push(`The share ${id} of ${name}, which has ended and opens nothing`);
	}

	for (const id of made.group) {
		const isGone = await trial.step(
			[],
			'Delete group',
			'DELETE /v1/user-groups/{userGroupId}',
			async (bold) => {
				// Meanwhile a real block may have gone into the self-test's own group of that name.
				const { members = [] } = await getUserGroup(bold, id, true);
				expectThat(
					members.every((member) => made.user.has(member.id)),
					'Someone else has been put in the group',
				);
				await deleteUserGroup(bold, id);
				expectThat(
					!(await getUserGroup(bold, id).catch(unless(404))),
					'Bold still shows the group',
				);
				return true;
			},
		);
		if (!isGone) left.push(`The group ${id} of ${name}`);
	}
	await trial.ask('deleteUser', async (bold) => {
		const id = need(userId, A_USER);
		return await readingOfDelete(deleteUser(bold, id), async () => await findUser(bold, id));
	});
	for (const id of made.user) {
		const bold = trial.newClient();
		await attempt(deleteUser(bold, id));
		if (await attempt(findUser(bold, id))) left.push(`The user ${id}, named ${name}`);
	}
	return left;
}

/** Looks by name for the records of writes that Bold did not confirm. Gives those that it cannot look for. */
async function findUnconfirmed(trial: Trial, { organizationId }: Site): Promise<string[]> {
	const { name, made } = trial;
	const bold = trial.newClient();
	const mark = markOf(trial.booking);
	const isOurs = (user: User): boolean => user.email?.startsWith(name) || user.externalId === mark;
	const searches: Record<RecordKind, () => Promise<Array<{ id: number }>>> = {
		user: async () => await readAll(bold, userList({ organizationId }), { keep: isOurs }),
		group: async () =>
			await readAll(bold, userGroupList({ organizationId }), {
				keep: (group) => [group.name, group.raw.description].includes(name),
			}),
		async share() {
			for (const { user } of await findBookingShares(bold, mark)) made.user.add(user.id);
			return await readAll(bold, shareList(), {
				keep: ({ terms }) =>
					made.user.has(terms.receiver.userId ?? 0) ||
					made.group.has(terms.receiver.userGroupId ?? 0),
			});
		},
	};
	const unknown = [];
	for (const kind of (['user', 'group', 'share'] as const).filter((one) =>
		trial.perhapsMade.has(one),
	)) {
		const found = await attempt(searches[kind]());
		if (found instanceof Failure) unknown.push(`Perhaps a ${kind} of ${name}`);
		else for (const { id } of found) made[kind].add(id);
	}
	return unknown;
}
