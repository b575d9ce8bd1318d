import type { Named } from '../../api/record';
import { removeMember } from '../../api/userGroups';
import type { User } from '../../api/users';
import { someOf } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure, withDetails } from '../../transport/failure';
import { aboutUser, noAccess } from '../facts';
import { groupsJoinedNow, notShown } from '../groups/managed';
import { groupsWithMembers } from '../lookups/directory';
import { BLOCK_GROUP, isBlockGroup } from '../people/blocks';
import { labelled, type LiveShares, readLiveShares, UNLISTED_SHARES } from '../shares/liveShares';
import { blockUser } from './block';
import { type Revocation, revokeShare } from './share';

export type RevokedAccess = {
	userId: number | null;
	outcome: 'revoked' | 'noAccess' | 'notFound';
	removedFromGroups: Array<{ userGroupId: number; name: string | null }>;
	revokedShares: Array<{ shareId: number; sourceName: string | null; outcome: Revocation }>;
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
		blocked: false,
	};
}

export interface Wishes {
	deleteUser?: boolean;
	block?: boolean;
	/** The self-test blocks with a group of its own. */
	blockGroupId?: number;
}

interface Request extends Wishes {
	/**
	 * The user as Bold has just shown them, the failure of that read, or undefined if Bold has no
	 * such user.
	 */
	user: User | Failure | undefined;
	/** Why the person's other users may have been missed. */
	gap?: Failure;
}

/** Takes every door away from a user. It carries on past a step that fails, and then names it. */
export async function revokeUser(
	bold: BoldClient,
	userId: number,
	request: Request,
): Promise<RevokedAccess> {
	if (request.block && !request.user)
		throw new Failure(`Bold has no user ${userId}, so nobody was blocked`, {
			code: 'NoMatch',
			advice: "Check the user's ID.",
		});
	// The shares are read first, so that no item of this run deletes from the list while it is being read.
	return await new UserRevocation(bold, userId, request, await readLiveShares(bold)).run();
}

class UserRevocation {
	private readonly result: RevokedAccess;
	private readonly left: Leftover[] = [];
	private readonly user?: User;

	constructor(
		private readonly bold: BoldClient,
		private readonly userId: number,
		private readonly request: Request,
		private readonly shares: LiveShares,
	) {
		const { user, gap } = request;
		this.result = nothingRevoked(userId);
		if (shares.failure) this.left.push({ what: UNLISTED_SHARES, cause: shares.failure });
		else if (gap) this.left.push({ what: 'any other user of this person', cause: gap });
		if (user instanceof Failure)
			this.left.push({ what: 'their rights as a super user, if any', cause: user });
		else this.user = user;
	}

	async run(): Promise<RevokedAccess> {
		const { bold, userId, user, request, result, left } = this;
		const all =
			(request.user && (await this.step('their groups', groupsOf(bold, userId, user)))) ?? [];
		const groups = all.filter((group) => !isBlockGroup(group));
		// The block goes first, so that a revocation which breaks off is finished by the next Sync.
		const blocking = await this.block(all.filter(isBlockGroup));
		const causes = await Promise.all(
			groups.map(async ({ id }) => await attempt(removeMember(bold, id, userId))),
		);
		await this.revokeShares();
		if (groups.length > 0 || blocking)
			await this.readBack(groups, causes, blocking instanceof Failure ? [] : blocking);

		const tookSome = result.removedFromGroups.length + result.revokedShares.length > 0;
		if (causes.includes(undefined) || tookSome)
			bold.facts.setForCertain(noAccess(aboutUser(userId), user));
		if (user?.superUser) left.push({ what: 'every door, as a super user' });
		if (left.length > 0) throw stillOpen(result, left);

		result.outcome = tookSome ? 'revoked' : user ? 'noAccess' : 'notFound';
		if (!request.block || result.blocked) return result;
		const message = `User ${userId} has no access left, but Bold does not show them as blocked`;
		throw withDetails(
			notShown(message, blocking instanceof Failure ? blocking : undefined),
			result,
		);
	}

	/** Gives the block group that the user was put in, or why not. `blocks` are those that they are in already. */
	private async block(blocks: Named[]): Promise<Named[] | Failure | undefined> {
		const { block, blockGroupId } = this.request;
		const { ofGroups } = this.shares;
		this.result.blocked = blocks.length > 0;
		for (const { id, door, terms } of ofGroups)
			if (blocks.some((group) => group.id === terms.receiver.userGroupId))
				this.left.push({
					what: `${labelled('share', id, door?.name)} of the group "${BLOCK_GROUP}"`,
				});
		if (!block || blocks.length > 0) return undefined;
		const where = { organizationId: this.user?.organizationId, blockGroupId };
		const blocking = await attempt(blockUser(this.bold, this.userId, where, ofGroups));
		if (blocking instanceof Failure && blocking.info.code === 'BlockHasShare') throw blocking;
		return blocking;
	}

	private async revokeShares(): Promise<void> {
		for (const { id, door } of this.shares.byUser.get(this.userId) ?? []) {
			const outcome = await this.step(
				labelled('share', id, door?.name),
				revokeShare(this.bold, id),
			);
			if (outcome)
				this.result.revokedShares.push({ shareId: id, sourceName: door?.name ?? null, outcome });
		}
	}

	/** Only what Bold shows afterwards counts. `causes` are the failures of the removals from `groups`. */
	private async readBack(
		groups: Named[],
		causes: Array<Failure | void>,
		joined: Named[] = [],
	): Promise<void> {
		const { result } = this;
		const what =
			groups.map(({ id, name }) => labelled('group', id, name)).join(', ') || 'their groups';
		const stillIn = await this.step(
			what,
			groupsJoinedNow(this.bold, this.userId, [...groups, ...joined]),
		);
		if (!stillIn) return;
		result.blocked ||= stillIn.some(isBlockGroup);
		for (const { id, name } of stillIn.filter((group) => !isBlockGroup(group))) {
			const cause = causes[groups.findIndex((group) => group.id === id)] ?? undefined;
			this.left.push({ what: labelled('group', id, name), cause });
		}
		result.removedFromGroups = groups
			.filter(({ id }) => stillIn.every((group) => group.id !== id))
			.map(({ id, name }) => ({ userGroupId: id, name: name ?? null }));
	}

	private async step<T>(what: string, work: Promise<T>): Promise<T | undefined> {
		const outcome = await attempt(work);
		if (!(outcome instanceof Failure)) return outcome;
		this.left.push({ what, cause: outcome });
		return undefined;
	}
}

async function groupsOf(bold: BoldClient, userId: number, user?: User): Promise<Named[]> {
	// A group without a name could be the one that holds a block.
	if (user?.groups?.every(({ name }) => name)) return user.groups;
	const groups = await groupsWithMembers(bold, user?.organizationId);
	return groups.filter(({ members }) => members?.some(({ id }) => id === userId));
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
