import { organizationOfLocks } from '../../api/locks';
import { isCutShort } from '../../api/paging';
import { createShare, findShare, type Share, SHARES, updateShare } from '../../api/shares';
import type { Terms } from '../../api/terms';
import { deleteUser } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { attempt, Failure, unless } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { hasEnded } from '../revokeShare';
import { cancelBooking, keptChanging, removeUsers, resumable, revokeEach } from './cancel';
import { type BookingShare, distrustFilter, sharesOf } from './finder';
import { Guest, type Link } from './guest';
import { correctionOf, isSameDoor, keeperOf, othersThan, termsFor } from './plan';
import type { Wish } from './wish';

export interface Settled extends Link {
	outcome: 'created' | 'updated' | 'unchanged' | 'over';
	share?: BookingShare;
}

/** More than a door change, a new name, a new link and a lost race take together. */
const MOST_LOOKS = 10;

/** Makes Bold match a wish. */
export async function upsertBooking(bold: BoldClient, wish: Wish): Promise<Settled> {
	if (!wish.isOver) return await resumable(new Upsert(bold, wish).settle());
	await cancelBooking(bold, wish.mark);
	return { outcome: 'over' };
}

/** What `upsertBooking` would do with these shares. It writes nothing. */
export async function foresee(
	bold: BoldClient,
	wish: Wish,
	shares: BookingShare[],
): Promise<Settled> {
	if (wish.isOver) return { outcome: 'over' };
	const live = shares.filter((share) => !hasEnded(share));
	const share = keeperOf(live);
	if (!share) return { outcome: 'created' };
	const fits = live.length === 1 && !correctionOf(share, wish, Date.now()) && hasName(share, wish);
	const link = fits && (await Guest.of(bold, share).link(share, wish));
	if (link) return { outcome: 'unchanged', share, ...link };
	return { outcome: 'updated', share };
}

function hasName({ user }: BookingShare, { guestName }: Wish): boolean {
	return !guestName || (user.firstName ?? guestName) === guestName;
}

/**
 * Looks at Bold, makes one write, and looks again, until it sees one share that fits. Other workers
 * may be doing the same, so a link is given only for a share that the last look showed alone.
 */
class Upsert {
	private readonly guests = new Map<number, Guest>();
	private readonly corrected = new Set<number>();
	private readonly made: number[] = [];
	/** The shares that Bold had at the first look. */
	private before: number[] = [];
	private isUpdated = false;

	constructor(
		private readonly bold: BoldClient,
		private readonly wish: Wish,
	) {}

	async settle(): Promise<Settled> {
		for (let looks = 0; looks < MOST_LOOKS; looks++) {
			const live = await this.look(looks === 0);
			if (looks === 0) this.before = live.map(({ id }) => id);
			const settled = await this.advance(live);
			if (settled) return settled;
		}
		throw keptChanging();
	}

	private async advance(live: BookingShare[]): Promise<Settled | void> {
		const { bold, wish } = this;
		const share = keeperOf(live.filter(({ id }) => !wish.replaceLink || !this.before.includes(id)));
		if (!share) return await this.create();
		const guest = this.guests.get(share.user.id) ?? Guest.of(bold, share);
		this.guests.set(guest.id, guest);

		const correction = correctionOf(share, wish, Date.now());
		if (correction) return await this.correct(share, guest, correction);
		const others = othersThan(share, live);
		if (others.length > 0) {
			this.isUpdated ||= others.some(({ id }) => !this.made.includes(id)) && this.before.length > 0;
			await revokeEach(bold, others);
			return await removeUsers(
				bold,
				others.filter(({ user }) => user.id !== guest.id),
			);
		}
		if (!hasName(share, wish)) {
			this.isUpdated = true;
			return await guest.update({ firstName: wish.guestName });
		}

		const link = await guest.link(share, wish);
		if (link) return { outcome: this.outcomeFor(share), share, ...link };
		if (wish.key === 'invitation') {
			this.isUpdated = true;
			return await guest.invite(wish);
		}
		const key = await guest.makeWebKey(share.id);
		if (key)
			return { outcome: this.outcomeFor(share, key.isNew), share, url: key.url, note: key.note };
	}

	/** Of callers who race, the one whose share stays has created the booking. */
	private outcomeFor(share: Share, hasNewKey = false): Settled['outcome'] {
		const isOurs = hasNewKey || this.made.includes(share.id);
		if (isOurs && this.before.length === 0) return 'created';
		return isOurs || this.isUpdated ? 'updated' : 'unchanged';
	}

	private async correct(
		share: BookingShare,
		guest: Guest,
		correction: Partial<Terms>,
	): Promise<void> {
		const { bold, wish } = this;
		this.isUpdated = true;
		// Bold may ignore a new door. A second share for the same user keeps the invitation good.
		if (this.corrected.has(share.id) && !isSameDoor(share.terms.source, wish.source))
			return await this.create(guest);
		this.corrected.add(share.id);
		// A 404 means that another caller has revoked it, which the next look shows.
		const write = async (): Promise<void> => {
			if (wish.end > (share.end ?? wish.end)) await guest.outlast(wish);
			await updateShare(bold, share, correction);
		};
		await write().catch(unless(404));
	}

	private async create(known?: Guest): Promise<void> {
		const { bold, wish } = this;
		const organizationId = await organizationOfLocks(bold, wish.source);
		const guest = known ?? (await Guest.create(bold, wish, organizationId));
		this.guests.set(guest.id, guest);
		const shareId = await attempt(createShare(bold, organizationId, termsFor(wish, guest.id)));
		if (!(shareId instanceof Failure)) return void this.made.push(shareId);
		if (!known && !shareId.facts.unconfirmed) await attempt(deleteUser(bold, guest.id));
		throw shareId;
	}

	private async look(isFirst: boolean): Promise<BookingShare[]> {
		const { bold, wish } = this;
		const latest = this.made.at(-1);
		let shares = await attempt(sharesOf(bold, wish.mark));
		// Only a share of its own can show that the filter works, where the list cannot be read whole.
		if (shares instanceof Failure && isFirst && isCutShort(shares) && !wish.replaceLink) return [];
		if (latest && (await this.isUnlisted(latest, shares))) {
			await distrustFilter(bold);
			shares = await attempt(sharesOf(bold, wish.mark));
			if (await this.isUnlisted(latest, shares)) {
				// No later run could find this share, so no cancellation could end it.
				await revokeEach(bold, [{ id: latest }]);
				throw shares instanceof Failure
					? shares
					: incompleteReply(SHARES.list, "the booking's share, which was taken back");
			}
		}
		if (shares instanceof Failure) throw shares;
		return shares.filter((share) => !hasEnded(share));
	}

	private async isUnlisted(shareId: number, shares: Share[] | Failure): Promise<boolean> {
		if (shares instanceof Failure) return isCutShort(shares);
		if (shares.some(({ id }) => id === shareId)) return false;
		const share = await findShare(this.bold, shareId);
		return share !== undefined && !hasEnded(share);
	}
}
