import { randomInt } from 'node:crypto';
import { createManagedUser, getUser, updateUser, USERS } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { idOf, objectOf } from '../../transport/json';
import type { Contacts } from '../people/details';
import { findOrCreateUser, FoundUser } from '../users/findOrCreate';
import { expectThat, need, type Trial } from './trial';

export const A_USER = 'the throwaway user';

/** Gives the ID of a user whom this run has made. */
export async function tryUser(trial: Trial): Promise<number | undefined> {
	const { name, email } = trial;
	const onboard = async (bold: BoldClient, person: Contacts = { email }): Promise<FoundUser> => {
		const user = await findOrCreateUser(
			bold,
			person,
			async (contacts) => await trial.making(['user'], createManagedUser(bold, contacts)),
		);
		if (user.created) trial.made.user.add(user.userId);
		return user;
	};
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
	await trial.step(
		['onboarding', 'group'],
		'Create user again',
		'User › Create Managed',
		async (bold) => {
			expectThat(
				need(userId, A_USER) === (await onboard(bold)).userId,
				'Bold made a second user for one email',
			);
		},
	);
	await trial.step(
		['onboarding'],
		'Post email and phone twice',
		'User › Create Managed',
		async (bold) => {
			need(userId, A_USER);
			// The United Kingdom keeps these numbers for fiction, so they are nobody's.
			const person = { email: `${name}-2@example.com`, phone: `+447700900${randomInt(100, 1000)}` };
			const [first, again] = [await onboard(bold, person), await onboard(bold, person)];
			expectThat(first.userId === again.userId, 'Bold made a second user for one email and phone');
		},
	);
	const read = async (bold: BoldClient): ReturnType<typeof getUser> =>
		await getUser(bold, need(userId, A_USER));

	await trial.ask('managedContacts', async (bold) =>
		(await read(bold)).email ? 'shown' : 'left out until written',
	);
	await trial.step(['group', 'bookings'], 'Mark user', 'PUT /v2/users/{userId}', async (bold) => {
		const marks = { lastName: name, externalId: name, remarks: name, autoRemoveAfter: 'WEEK' };
		await updateUser(bold, await read(bold), { ...marks, emailAddress: email });
		expectThat((await read(bold)).externalId === name, 'Bold does not show the new details');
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
