import { organizationOfLocks } from '../../api/locks';
import { isCutShort } from '../../api/paging';
import { createShare, findShare, type Share, SHARES, updateShare } from '../../api/shares';
import type { Terms } from '../../api/terms';
import { deleteUser } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { attempt, Failure, unless } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { hasEnded } from '../revoke/share';
import { cancelBooking, keptChanging, removeUsers, resumable, revokeEach } from './cancel';
import { type BookingShare, distrustFilter, findBookingShares } from './finder';
import { Guest } from './guest';
import { hasName, isOtherGuest, isRenamed, RENAMED } from './guestNames';
import { kindOfKey, type Link, linkOf } from './link';
import { remembers } from './mark';
import type { Stay } from './stay';
import { correctionOf, isSameDoor, keeperOf, keysAmong, othersThan, termsFor } from './terms';
import { explainRefusal, makeWebKey } from './webKey';

export interface Upserted {
	outcome: 'created' | 'updated' | 'unchanged' | 'over';
	share?: BookingShare;
	link?: Link;
	note?: string;
}

const NEW_LINK =
	'This booking has a new link, and the old one no longer works. Send the new one to the guest.';

/**
 * This is more looks at Bold than a door change, a new name, a new link and a lost race take
 * together.
 */
const MOST_LOOKS = 12;

/** Makes Bold match a stay. */
export async function upsertBooking(bold: BoldClient, mark: string, stay: Stay): Promise<Upserted> {
	if (!stay.isOver) return await resumable(new Upsert(bold, mark, stay).settle());
	await cancelBooking(bold, mark);
	return { outcome: 'over' };
}

/**
 * Looks at Bold, makes one write, and looks again, until it sees one share that fits. Other workers
 * may be doing the same, so a link is given only for a share that the last look showed alone.
 */
class Upsert {
	private readonly guests = new Map<number, Guest>();
	private readonly corrected = new Set<number>();
	private readonly made: number[] = [];
	/** The web keys that this call has made, by share. */
	private readonly newKeys = new Map<number, Link>();
	/** The shares that Bold had at the first look. */
	private before: BookingShare[] = [];
	/** The shares that must make way for a new link. */
	private readonly outdated = new Set<number>();
	private isUpdated = false;

	constructor(
		private readonly bold: BoldClient,
		private readonly mark: string,
		private readonly stay: Stay,
	) {}

	async settle(): Promise<Upserted> {
		for (let looks = 0; looks < MOST_LOOKS; looks++) {
			const keys = await this.look(looks === 0);
			if (looks === 0) {
				this.before = keys;
				this.replace(
					keys.filter((share) => this.stay.replaceLink || isOtherGuest(share, this.stay)),
				);
			}
			const settled = await this.advance(keys);
			if (settled) return settled;
		}
		throw keptChanging();
	}

	private replace(shares: BookingShare[]): void {
		for (const { id } of shares) this.outdated.add(id);
	}

	private async advance(keys: BookingShare[]): Promise<Upserted | void> {
		const { bold, stay } = this;
		const keeper = keeperOf(keys.filter(({ id }) => !this.outdated.has(id)));
		if (!keeper) return await this.create();
		const guest = this.guests.get(keeper.user.id) ?? Guest.of(bold, keeper);
		this.guests.set(guest.id, guest);

		const correction = correctionOf(keeper, stay, Date.now());
		if (correction) return await this.correct(keeper, guest, correction);
		const others = othersThan(keeper, keys);
		if (others.length > 0) return await this.revokeOthers(keeper, guest, others);
		if (!hasName(keeper, stay)) {
			this.isUpdated = true;
			return await guest.update({ firstName: stay.guestName });
		}

		// Another worker may have revoked the user since the look, which the next one shows.
		const share = await guest.fillIn(keeper).catch(unless(404));
		if (!share) return this.replace([keeper]);
		if (stay.memo && !remembers(share.user, stay.memo)) await guest.remember(stay.memo);
		const link = await this.linkFor(share, guest);
		if (link) return { outcome: this.outcomeFor(share), share, link, note: this.noteFor(share) };
	}

	private noteFor({ id, user }: BookingShare): string | undefined {
		const first = keeperOf(this.before);
		if (!first) return undefined;
		const keepsLink = this.before.some((old) =>
			this.stay.key === 'webKey'
				? old.id === id
				: old.user.id === user.id && !this.guests.get(user.id)?.hasNewInvitation,
		);
		return keepsLink ? (isRenamed(first, this.stay) ? RENAMED : undefined) : NEW_LINK;
	}

	private async revokeOthers(
		keeper: BookingShare,
		guest: Guest,
		others: BookingShare[],
	): Promise<void> {
		// Bold may refuse the new link, and the guest must then keep the old one.
		const isReplacing = others.some(({ id }) => this.outdated.has(id));
		if (
			isReplacing &&
			this.stay.key === 'webKey' &&
			!(await this.linkFor(await guest.fillIn(keeper), guest))
		)
			return;
		this.isUpdated ||= others.some(({ id }) => !this.made.includes(id)) && this.before.length > 0;
		await revokeEach(this.bold, others);
		await removeUsers(
			this.bold,
			others.filter(({ user }) => user.id !== guest.id),
		);
	}

	/** Gives the link, or nothing if Bold must be looked at again first. */
	private async linkFor(share: BookingShare, guest: Guest): Promise<Link | void> {
		const { bold, stay } = this;
		const known = this.newKeys.get(share.id) ?? linkOf(share, stay.key, Date.now());
		if (known?.isHidden) {
			// Another worker may have made the key since the share was read.
			const webKey = (await findShare(bold, share.id))?.webKey;
			return linkOf({ ...share, webKey }, 'webKey', Date.now());
		}
		if (known) return known;
		if (stay.key === 'invitation') {
			this.isUpdated = true;
			return await guest.invite(stay);
		}

		const result = await makeWebKey(bold, guest, share);
		if ('isGone' in result) return;
		if ('refusal' in result) return await this.withoutWebKey(share, result.refusal);
		if (result.isNew) this.newKeys.set(share.id, result.link);
		return result.link;
	}

	private async withoutWebKey(share: BookingShare, refusal: Failure): Promise<void> {
		// A 400 can mean that an earlier call made a web key that nobody got. Trying a new share shows
		// whether that is so.
		if (refusal.info.status === 400 && this.made.length === 0) return this.replace([share]);
		const hasOwnLink = (old: BookingShare): boolean =>
			old.user.accepted === true ||
			kindOfKey(old) === 'invitation' ||
			(old.id !== share.id && this.stay.replaceLink === true);
		const unused = [
			...this.before.filter(
				(old) => (old.id === share.id || this.outdated.has(old.id)) && !hasOwnLink(old),
			),
			...(this.before.some(({ id }) => id === share.id) ? [] : [share]),
		];
		await revokeEach(this.bold, unused);
		await removeUsers(this.bold, unused);
		throw await explainRefusal(this.bold, share, refusal);
	}

	/** Of callers who race, the one whose share stays has created the booking. */
	private outcomeFor({ id }: Share): Upserted['outcome'] {
		const isOurs = this.newKeys.has(id) || this.made.includes(id);
		if (isOurs && this.before.length === 0) return 'created';
		return isOurs || this.isUpdated ? 'updated' : 'unchanged';
	}

	private async correct(
		share: BookingShare,
		guest: Guest,
		correction: Partial<Terms>,
	): Promise<void> {
		const { bold, stay } = this;
		this.isUpdated = true;
		// Bold may ignore a new door. A second share for the same user keeps the invitation good.
		if (this.corrected.has(share.id) && !isSameDoor(share.terms.source, stay.source))
			return await this.create(guest);
		this.corrected.add(share.id);
		const write = async (): Promise<void> => {
			const isLater = stay.end > (share.end ?? stay.end);
			// Bold would remove this user before the stay is over, so the booking needs a new user.
			if (isLater && !(await guest.outlast(stay))) return this.replace([share]);
			await updateShare(bold, share, correction);
		};
		// A 404 means that another caller has revoked it, which the next look shows.
		await write().catch(unless(404));
	}

	private async create(known?: Guest): Promise<void> {
		const { bold, mark, stay } = this;
		const organizationId = await organizationOfLocks(bold, stay.source);
		const guest = known ?? (await Guest.create(bold, mark, stay, organizationId));
		this.guests.set(guest.id, guest);
		const shareId = await attempt(createShare(bold, organizationId, termsFor(stay, guest.id)));
		if (!(shareId instanceof Failure)) return void this.made.push(shareId);
		if (!known && !shareId.info.unconfirmed) await attempt(deleteUser(bold, guest.id));
		throw shareId;
	}

	private async look(isFirst: boolean): Promise<BookingShare[]> {
		const { bold, mark, stay } = this;
		const latest = this.made.at(-1);
		let shares = await attempt(findBookingShares(bold, mark));
		// If the list of shares cannot be read whole, go on and make the share. Whether Bold's filter
		// then finds it shows whether the filter can be used.
		if (shares instanceof Failure && isFirst && isCutShort(shares) && !stay.replaceLink) return [];
		if (latest && (await this.isUnlisted(latest, shares))) {
			await distrustFilter(bold);
			shares = await attempt(findBookingShares(bold, mark));
			if (await this.isUnlisted(latest, shares)) {
				// No later run could find this share, so no cancellation could end it.
				await revokeEach(bold, [{ id: latest }]);
				throw shares instanceof Failure
					? shares
					: incompleteReply(SHARES.list, "the booking's share, which was taken back");
			}
		}
		if (shares instanceof Failure) throw shares;
		return keysAmong(shares, stay);
	}

	private async isUnlisted(shareId: number, shares: Share[] | Failure): Promise<boolean> {
		if (shares instanceof Failure) return isCutShort(shares);
		if (shares.some(({ id }) => id === shareId)) return false;
		const share = await findShare(this.bold, shareId);
		return share !== undefined && !hasEnded(share);
	}
}
