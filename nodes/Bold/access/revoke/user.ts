import { readMost } from '../../api/paging';
import type { Named } from '../../api/record';
import { type Share, shareList, SHARES } from '../../api/shares';
import { removeMember } from '../../api/userGroups';
import { deleteUser, findUser, type User } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { groupsJoinedNow } from '../groups/managed';
import { groupsWithMembers } from '../lookups/directory';
import { hasEnded, type Revocation, revokeShare } from './share';

export type RevokedAccess = {
	userId: number | null;
	outcome: 'revoked' | 'noAccess' | 'notFound';
	removedFromGroups: Array<{ userGroupId: number; name: string | null }>;
	revokedShares: Array<{ shareId: number; sourceName: string | null; outcome: Revocation }>;
	userDeleted: boolean;
};

/** What is still open, or could not be checked. */
interface Leftover {
	what: string;
	cause?: Failure;
}

export function nothingRevoked(userId: number | null): RevokedAccess {
	return {
		userId,
		outcome: 'notFound',
		removedFromGroups: [],
		revokedShares: [],
		userDeleted: false,
	};
}

interface Subject {
	/**
	 * The user as Bold has just shown them, the failure of that read, or undefined if Bold has no
	 * such user.
	 */
	user: User | Failure | undefined;
	/** Why other users of the same account may have been missed. */
	gap?: Failure;
	alsoDelete: boolean;
}

/** Takes every door away from a user. It carries on past a step that fails, and then names it. */
export async function revokeAccess(
	bold: BoldClient,
	userId: number,
	{ user: shown, gap, alsoDelete }: Subject,
): Promise<RevokedAccess> {
	const result = nothingRevoked(userId);
	const left: Leftover[] = [];
	const step = async <T>(what: string, work: Promise<T>): Promise<T | undefined> => {
		const outcome = await attempt(work);
		if (!(outcome instanceof Failure)) return outcome;
		left.push({ what, cause: outcome });
		return undefined;
	};

	// The shares are read first, so that no item of this run deletes from the list while it is being
	// read.
	const shares = await sharesByUser(bold);
	if (shares.failure)
		left.push({ what: 'any share that Bold did not list', cause: shares.failure });
	else if (gap) left.push({ what: 'any other user of their account', cause: gap });
	const user = shown instanceof Failure ? undefined : shown;
	if (shown instanceof Failure)
		left.push({ what: 'their rights as a super user, if any', cause: shown });
	const isUnknown = shown === undefined;

	const groups = isUnknown
		? []
		: ((await step('their groups', groupsOf(bold, userId, user))) ?? []);
	const causes = await Promise.all(
		groups.map(async ({ id }) => await attempt(removeMember(bold, id, userId))),
	);
	for (const { id, door } of (shares.byUser.get(userId) ?? []).filter(
		(share) => !hasEnded(share),
	)) {
		const outcome = await step(labelled('share', id, door?.name), revokeShare(bold, id));
		if (outcome)
			result.revokedShares.push({ shareId: id, sourceName: door?.name ?? null, outcome });
	}

	const stillIn =
		groups.length === 0
			? []
			: await step(
					groups.map(({ id, name }) => labelled('group', id, name)).join(', '),
					groupsJoinedNow(bold, userId, groups),
				);
	for (const { id, name } of stillIn ?? []) {
		left.push({
			what: labelled('group', id, name),
			cause: causes[groups.findIndex((group) => group.id === id)] ?? undefined,
		});
	}
	result.removedFromGroups = groups
		.filter(({ id }) => stillIn?.every((group) => group.id !== id))
		.map(({ id, name }) => ({ userGroupId: id, name: name ?? null }));
	if (user?.superUser) left.push({ what: 'every door, as a super user' });
	if (left.length > 0) throw stillOpen(result, left);

	const tookSome = result.removedFromGroups.length + result.revokedShares.length > 0;
	result.outcome = tookSome ? 'revoked' : user ? 'noAccess' : 'notFound';
	if (!alsoDelete || !user) return result;
	const failure = await attempt(deleteForCertain(bold, userId));
	if (!failure) return { ...result, userDeleted: true };
	throw because(`User ${userId} has no access left, but was not deleted`, failure, {
		details: result,
	});
}

async function sharesByUser(
	bold: BoldClient,
): Promise<{ byUser: Map<number, Share[]>; failure?: Failure }> {
	return await bold.once('shares by user', async () => {
		const { records, failure } = await readMost(bold, shareList());
		const isUnreadable = ({ id, terms: { receiver } }: Share): boolean =>
			!id || !(receiver.userId ?? receiver.userGroupId);
		return {
			byUser: indexBy(
				records.filter(({ id }) => id),
				({ terms }) => [terms.receiver.userId],
			),
			failure:
				failure ??
				(records.some((share) => isUnreadable(share) && !hasEnded(share))
					? incompleteReply(SHARES.list, "a share's ID or receiver")
					: undefined),
		};
	});
}

async function groupsOf(bold: BoldClient, userId: number, user?: User): Promise<Named[]> {
	if (user?.groups) return user.groups;
	const groups = await groupsWithMembers(bold, user?.organizationId);
	return groups.filter(({ members }) => members?.some(({ id }) => id === userId));
}

async function deleteForCertain(bold: BoldClient, userId: number): Promise<void> {
	const refusal = await attempt(deleteUser(bold, userId));
	if (!(await findUser(bold, userId))) return;
	throw (
		refusal ??
		new Failure('Bold accepted the call, and still shows them', {
			code: 'StillThere',
			advice: "Delete them in Bold's portal.",
		})
	);
}

function labelled(kind: string, id: number, name?: string): string {
	return `${kind} ${id}${name ? ` (${name})` : ''}`;
}

function stillOpen(
	{ userId, removedFromGroups, revokedShares }: RevokedAccess,
	left: Leftover[],
): Failure {
	const labels = left.map(({ what }) => what);
	const message = `User ${userId} may still have access, through: ${someOf(labels, 25)}`;
	const facts = {
		code: 'StillOpen',
		unconfirmed: false,
		advice: `${removedFromGroups.length + revokedShares.length > 0 ? 'Everything else was taken away.' : 'Nothing was taken away.'} Run it again, or finish in Bold's portal. For a super user, switch 'Super User' off with User › Update.`,
		details: { userId, stillOpen: labels, removedFromGroups, revokedShares },
	};
	const cause = left.find((leftover) => leftover.cause)?.cause;
	return cause ? because(message, cause, facts) : new Failure(message, facts);
}
