import { readMost } from '../../api/paging';
import { shareList } from '../../api/shares';
import { findUser } from '../../api/users';
import { counted } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure, withDetails } from '../../transport/failure';
import { onRecord } from '../decisions';
import { nobodyWith, People } from '../lookups/accounts';
import { readDirectory } from '../lookups/directory';
import { aboutAllAccessOf } from '../subjects';
import { nothingRevoked, revokeAccess, type RevokedAccess } from './user';

type Result = RevokedAccess & { userIds: number[]; note?: string };

/**
 * Takes every door from all the Bold users of one person. `who` is a user's ID, an email or a
 * phone.
 */
export async function revokePerson(
	bold: BoldClient,
	who: number | string,
	alsoDelete: boolean,
): Promise<Result> {
	if (typeof who === 'string') bold.decide(onRecord('takes', 'contact', who));
	const searched = typeof who === 'string' ? await findPeople(bold) : undefined;
	const first = searched?.people.withContact(String(who)) ?? [Number(who)];
	if (searched && first.length === 0) {
		if (searched.failure) throw because("'User' could not be looked up", searched.failure);
		if (searched.people.unseen.length > 0) throw couldBeAnyOf(searched.people.unseen);
		return {
			...nothingRevoked(null),
			userIds: [],
			note: nobodyWith(String(who), searched.hasUserList).facts.advice,
		};
	}

	const results: RevokedAccess[] = [];
	const failures: Failure[] = [];
	const userIds = new Set(first);
	for (const userId of userIds) {
		const result = await attempt(
			bold.claim(aboutAllAccessOf([userId])).then(async () => {
				bold.decide(onRecord('takes', 'user', userId));
				const user = await attempt(findUser(bold, userId));
				const accountId = user instanceof Failure ? undefined : user?.account?.id;
				const others = searched ?? (accountId ? await attempt(findPeople(bold)) : undefined);
				const gap = others instanceof Failure ? others : others?.failure;
				if (others && !(others instanceof Failure))
					for (const id of others.people.ofAccount(accountId)) userIds.add(id);
				return await revokeAccess(bold, userId, { user, gap, alsoDelete });
			}),
		);
		if (result instanceof Failure) failures.push(result);
		else results.push(result);
	}
	if (failures.length > 0) throw combineFailures(failures, [...userIds]);
	const outcomes = results.map(({ outcome }) => outcome);
	return {
		userId: first[0],
		userIds: [...userIds],
		outcome: (['revoked', 'noAccess'] as const).find((one) => outcomes.includes(one)) ?? 'notFound',
		removedFromGroups: results.flatMap(({ removedFromGroups }) => removedFromGroups),
		revokedShares: results.flatMap(({ revokedShares }) => revokedShares),
		userDeleted: results.some(({ userDeleted }) => userDeleted),
	};
}

/**
 * Reads the shares as well as the users, because only a share shows the email and phone of a user's
 * account.
 */
export async function findPeople(
	bold: BoldClient,
): Promise<{ people: People; hasUserList: boolean; failure?: Failure }> {
	return await bold.once('people', async () => {
		const [directory, shares] = await Promise.all([
			readDirectory(bold),
			readMost(bold, shareList()),
		]);
		const receivers = shares.records.flatMap(({ user }) => (user?.id ? user : []));
		return {
			people: new People([...directory.records, ...receivers]),
			hasUserList: !directory.isPiecedTogether,
			failure: directory.failure ?? shares.failure,
		};
	});
}

function couldBeAnyOf(userIds: number[]): Failure {
	return new Failure(
		`'User' fits nobody, but Bold shows no email or phone for ${counted(userIds.length, 'user')}, who could be this person`,
		{ code: 'MembersNotShown', advice: 'Choose the user by the ID that Create Managed gave.' },
	);
}

function combineFailures([first, ...others]: Failure[], userIds: number[]): Failure {
	const message = [first, ...others].map((failure) => failure.message).join('. ');
	const stillOpen = [first, ...others].flatMap(
		({ facts }) => (facts.details?.stillOpen ?? []) as string[],
	);
	return withDetails(new Failure(message, first.facts), {
		userIds,
		...(stillOpen.length > 0 && { stillOpen }),
	});
}
