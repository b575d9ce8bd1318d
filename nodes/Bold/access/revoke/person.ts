import { readMost } from '../../api/paging';
import { shareList } from '../../api/shares';
import { findUser, type User } from '../../api/users';
import { counted } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import type { Fact } from '../../transport/fact';
import { attempt, because, Failure, withDetails } from '../../transport/failure';
import { aboutIdentifiers, aboutUser, exists, isSuperUser, noAccess } from '../facts';
import { readDirectory } from '../lookups/directory';
import type { Details } from '../people/details';
import { nobodyWith, People } from '../people/people';
import { sameUsersOnRetry } from '../retries';
import { aboutAllAccessOf } from '../subjects';
import { waitForTurn } from '../turns';
import { nothingRevoked, revokeAccess, type RevokedAccess, type Wishes } from './user';

type Result = RevokedAccess & { userIds: number[]; note?: string };

/** Takes every door from all the Bold users of one person. `who` is a user's ID, or one identifier of theirs. */
export async function revokePerson(
	bold: BoldClient,
	who: number | Details,
	wishes: Wishes,
): Promise<Result> {
	const searched = typeof who === 'number' ? undefined : await findPeople(bold);
	const factsOf = (name: string, user?: User): Fact[] => [
		...noAccess(name, user),
		...(wishes.deleteUser ? [exists(name, false)] : []),
	];
	const first = typeof who === 'number' ? [who] : await usersOf(bold, who);
	if (typeof who !== 'number' && searched && first.length === 0) {
		if (searched.failure) throw because("'User' could not be looked up", searched.failure);
		if (searched.people.unseen.length > 0) throw couldBeAnyOf(searched.people.unseen);
		const nobody = nobodyWith(
			String(who.externalId ?? who.email ?? who.phone),
			searched.hasUserList,
		);
		if (wishes.block) throw because('Nobody was blocked', nobody);
		bold.facts.decide(aboutIdentifiers(who).flatMap((name) => factsOf(name)));
		return { ...nothingRevoked(null), userIds: [], note: nobody.info.advice };
	}

	const results: RevokedAccess[] = [];
	const failures: Failure[] = [];
	const userIds = new Set(first);
	for (const userId of userIds) {
		const claim = aboutAllAccessOf([userId]);
		bold.hold(claim);
		const result = await attempt(
			(first.includes(userId) ? bold.waitForEarlier(claim.after) : waitForTurn(bold, claim)).then(
				async () => {
					const user = await attempt(findUser(bold, userId));
					bold.facts.decide(factsOf(aboutUser(userId), user instanceof Failure ? undefined : user));
					// A block is for the person, who may have got a new user under their external ID meanwhile.
					if (wishes.block && !(user instanceof Failure))
						bold.facts.giveWay(
							aboutIdentifiers({ externalId: user?.externalId }).flatMap((name) => noAccess(name)),
							['single'],
						);
					// A revocation succeeds only for someone who is no super user.
					bold.facts.set([isSuperUser(aboutUser(userId), false)]);
					const accountId = user instanceof Failure ? undefined : user?.account?.id;
					const others = searched ?? (accountId ? await attempt(findPeople(bold)) : undefined);
					const gap = others instanceof Failure ? others : others?.failure;
					if (others && !(others instanceof Failure))
						for (const id of others.people.ofAccount(accountId)) userIds.add(id);
					return await revokeAccess(bold, userId, { user, gap, ...wishes });
				},
			),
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
		blocked: results.some(({ blocked }) => blocked),
	};
}

export async function usersOf(bold: BoldClient, who: Details): Promise<number[]> {
	const now = (await findPeople(bold)).people.find(who);
	const first = await sameUsersOnRetry(bold, who, async () => now);
	// By a retry, the person may have a further user.
	return first.some((id) => now.includes(id)) ? [...new Set([...first, ...now])] : first;
}

/**
 * Reads the shares as well as the users, because only a share shows the email and phone of a user's
 * account.
 */
async function findPeople(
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
		({ info }) => (info.details?.stillOpen ?? []) as string[],
	);
	return withDetails(new Failure(message, first.info), {
		userIds,
		...(stillOpen.length > 0 && { stillOpen }),
	});
}
