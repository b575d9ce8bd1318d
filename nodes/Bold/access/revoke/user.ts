import { readMost } from '../../api/paging';
import type { Named } from '../../api/record';
import { type Share, shareList, SHARES } from '../../api/shares';
import { removeMember } from '../../api/userGroups';
import { deleteUser, findUser, type User } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure, withDetails } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { BLOCK_GROUP, deletionEndsBlock, isBlockGroup } from '../people/blocks';
import { groupsJoinedNow, notShown } from '../groups/managed';
import { groupsWithMembers } from '../lookups/directory';
import { blockUser } from './block';
import { hasEnded, type Revocation, revokeShare } from './share';

export type RevokedAccess = {
	userId: number | null;
	outcome: 'revoked' | 'noAccess' | 'notFound';
	removedFromGroups: Array<{ userGroupId: number; name: string | null }>;
	revokedShares: Array<{ shareId: number; sourceName: string | null; outcome: Revocation }>;
	userDeleted: boolean;
	/** Whether the user is in the group of blocked people afterwards. */
	blocked: boolean;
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
		blocked: false,
	};
}

export interface Wishes {
	deleteUser?: boolean;
	block?: boolean;
	/** The self-test blocks with a group of its own. */
	blockGroupId?: number;
}

interface Subject extends Wishes {
	/**
	 * The user as Bold has just shown them, the failure of that read, or undefined if Bold has no
	 * such user.
	 */
	user: User | Failure | undefined;
	/** Why other users of the same account may have been missed. */
	gap?: Failure;
}

/** Takes every door away from a user. It carries on past a step that fails, and then names it. */
export async function revokeAccess(
	bold: BoldClient,
	userId: number,
	{ user: shown, gap, deleteUser: alsoDelete, block, blockGroupId }: Subject,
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

	if (block && isUnknown)
		throw new Failure(`Bold has no user ${userId}, so nobody was blocked`, {
			code: 'NoMatch',
			advice: "Check the user's ID.",
		});

	const all = isUnknown ? [] : ((await step('their groups', groupsOf(bold, userId, user))) ?? []);
	// The block goes first, so that a revocation which breaks off is finished by the next Sync.
	const blocks = all.filter(isBlockGroup);
	const blocking =
		block && blocks.length === 0
			? await attempt(
					blockUser(
						bold,
						userId,
						{ organizationId: user?.organizationId, blockGroupId },
						shares.ofGroups,
					),
				)
			: undefined;
	if (blocking instanceof Failure && blocking.info.code === 'BlockHasShare') throw blocking;
	for (const { id, door, terms } of shares.ofGroups)
		if (blocks.some((group) => group.id === terms.receiver.userGroupId))
			left.push({ what: `${labelled('share', id, door?.name)} of the group "${BLOCK_GROUP}"` });
	const groups = all.filter((group) => !blocks.includes(group));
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
		groups.length === 0 && !blocking
			? []
			: await step(
					groups.map(({ id, name }) => labelled('group', id, name)).join(', ') || 'their groups',
					groupsJoinedNow(bold, userId, [
						...groups,
						...(blocking instanceof Failure ? [] : (blocking ?? [])),
					]),
				);
	result.blocked = [...blocks, ...(stillIn ?? [])].some(isBlockGroup);
	for (const { id, name } of stillIn?.filter((group) => !isBlockGroup(group)) ?? []) {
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
	if (block && !result.blocked)
		throw withDetails(
			notShown(
				`User ${userId} has no access left, but Bold does not show them as blocked`,
				blocking instanceof Failure ? blocking : undefined,
			),
			result,
		);
	if (!alsoDelete || !user) return result;
	const failure = result.blocked
		? deletionEndsBlock(userId)
		: await attempt(deleteForCertain(bold, userId));
	if (!failure) return { ...result, userDeleted: true };
	throw because(`User ${userId} has no access left, but was not deleted`, failure, {
		details: result,
	});
}

async function sharesByUser(
	bold: BoldClient,
): Promise<{ byUser: Map<number, Share[]>; ofGroups: Share[]; failure?: Failure }> {
	return await bold.once('shares by user', async () => {
		const { records, failure } = await readMost(bold, shareList());
		const isUnreadable = ({ id, terms: { receiver } }: Share): boolean =>
			!id || !(receiver.userId ?? receiver.userGroupId);
		return {
			byUser: indexBy(
				records.filter(({ id }) => id),
				({ terms }) => [terms.receiver.userId],
			),
			ofGroups: records.filter((share) => share.terms.receiver.userGroupId && !hasEnded(share)),
			failure:
				failure ??
				(records.some((share) => isUnreadable(share) && !hasEnded(share))
					? incompleteReply(SHARES.list, "a share's ID or receiver")
					: undefined),
		};
	});
}

async function groupsOf(bold: BoldClient, userId: number, user?: User): Promise<Named[]> {
	// A group without a name could be the one that holds a block.
	if (user?.groups?.every(({ name }) => name)) return user.groups;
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
	const info = {
		code: 'StillOpen',
		unconfirmed: false,
		advice: `${removedFromGroups.length + revokedShares.length > 0 ? 'Everything else was taken away.' : 'Nothing was taken away.'} Run it again, or finish in Bold's portal. For a super user, switch 'Super User' off with User › Update.`,
		details: { userId, stillOpen: labels, removedFromGroups, revokedShares },
	};
	const cause = left.find((leftover) => leftover.cause)?.cause;
	return cause ? because(message, cause, info) : new Failure(message, info);
}
