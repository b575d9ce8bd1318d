import {
	addMembers,
	createUserGroup,
	getMembers,
	MEMBERS_PER_REQUEST,
	removeMembers,
} from '../../api/userGroups';
import { createManagedUser, getUser, updateUser, USERS } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { unless } from '../../transport/failure';
import { idOf, objectOf } from '../../transport/json';
import type { Site } from './organization';
import { expectThat, need, type Trial } from './trial';

export const A_USER = 'the throwaway user';

/** Gives the ID of a user whom this run has made. */
export async function tryUser(trial: Trial): Promise<number | undefined> {
	const { name, email } = trial;
	const userId = await trial.step(
		['onboarding', 'group', 'revoking', 'review'],
		'Create user',
		'POST /v1/users',
		async (bold) => {
			const user = await trial.making(['user'], createManagedUser(bold, { email }));
			expectThat(user.created, 'Bold says that it already has a user with this new address');
			trial.made.user.add(user.userId);
			return user.userId;
		},
	);
	const read = async (bold: BoldClient): ReturnType<typeof getUser> =>
		await getUser(bold, need(userId, A_USER));

	await trial.step(['group', 'bookings'], 'Mark user', 'PUT /v2/users/{userId}', async (bold) => {
		const marks = { lastName: name, externalId: name, remarks: name, autoRemoveAfter: 'WEEK' };
		await updateUser(bold, await read(bold), marks);
	});
	await trial.step(['group', 'revoking'], 'Get user', 'GET /v2/users/{userId}', async (bold) => {
		expectThat((await read(bold)).email === email, 'Bold shows the user without their address');
	});
	await trial.ask('put', async (bold) => {
		const user = await read(bold);
		need(user.remarks, 'a field to leave out');
		await updateUser(bold, { ...user, raw: { ...user.raw, remarks: undefined } }, {});
		return (await read(bold)).remarks ? 'keeps' : 'clears';
	});
	await trial.ask('conflict', async (bold) => {
		need(userId, A_USER);
		const call = { endpoint: USERS.createManaged, body: { email, managed: true } };
		const { status, body } = await trial.making(['user'], bold.send(call));
		if (status !== 409) return void trial.perhapsMade.add('user');
		const { userId: named, id, user } = objectOf(body);
		const forms = {
			'{userId}': named,
			'{id}': id,
			'{user: {id}}': objectOf(user).id,
			'a bare number': body,
		};
		return Object.entries(forms).find(([, value]) => idOf(value) === userId)?.[0];
	});
	return userId;
}

/** With the calls that Sync Members makes. The group has no share, so it opens nothing. */
export async function tryGroup(
	trial: Trial,
	{ organizationId }: Site,
	userId?: number,
): Promise<void> {
	const groupId = await trial.step(
		['group'],
		'Create group',
		'POST /v1/user-groups',
		async (bold) => {
			const group = { organizationId: need(organizationId, 'the organization'), name: trial.name };
			const id = await trial.making(['group'], createUserGroup(bold, group));
			trial.made.group.add(id);
			return id;
		},
	);
	const ids = (): [number, number] => [need(groupId, 'the throwaway group'), need(userId, A_USER)];
	const isMember = async (bold: BoldClient): Promise<boolean> =>
		(await getMembers(bold, ids()[0])).members.some(({ id }) => id === userId);
	const join = async (bold: BoldClient, times: number): Promise<true> => {
		const [group, user] = ids();
		await addMembers(bold, group, Array<number>(times).fill(user));
		return true;
	};

	const hasJoined = await trial.step(
		['group'],
		'Join group',
		'POST /v1/user-groups/{userGroupId}/users',
		async (bold) => {
			await join(bold, 1);
			expectThat(await isMember(bold), 'Bold does not show the new member');
			return true;
		},
	);
	await trial.ask('bulk', async (bold) => {
		// First with two, since Bold may refuse the repeated user and not the length.
		await join(bold, 2);
		return (await join(bold, MEMBERS_PER_REQUEST + 1).catch(unless(400)))
			? 'any length'
			: '400 past 100';
	});
	await trial.step(
		['group'],
		'Leave group',
		'DELETE /v1/user-groups/{userGroupId}/users',
		async (bold) => {
			need(hasJoined, 'a member');
			const [group, user] = ids();
			await removeMembers(bold, group, [user]);
			expectThat(!(await isMember(bold)), 'Bold still shows the member');
		},
	);
}
