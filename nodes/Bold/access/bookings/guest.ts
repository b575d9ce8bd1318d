import { createWebKey, findShare } from '../../api/shares';
import {
	createUser,
	getUser,
	inviteUser,
	type Profile,
	updateUser,
	type User,
	userOf,
	USERS,
} from '../../api/users';
import { BoldClient } from '../../transport/client';
import { attempt, unless } from '../../transport/failure';
import { incompleteReply } from '../../transport/reply';
import { noteUser } from '../directory';
import type { BookingShare } from './finder';
import { webKeyRemark } from './mark';
import { invitationFor, removalPeriodFor } from './plan';
import type { Wish } from './wish';

export interface Link {
	url?: string;
	/** Why there is none. */
	note?: string;
}

const REPLACE = "Switch on the option 'Replace Link' for one run to get a new one.";
const HIDDEN_KEY = {
	note: `This booking has a web key, and Bold does not show it again. ${REPLACE}`,
};
const HIDDEN_INVITATION = { note: `Bold does not show this booking's invitation. ${REPLACE}` };
const ACCEPTED = { note: 'The guest has accepted the invitation, and needs no link.' };

/** A booking's own user at Bold, who holds its name and its invitation. */
export class Guest {
	private constructor(
		private readonly bold: BoldClient,
		readonly id: number,
		private whole?: User,
	) {}

	static of(bold: BoldClient, { user }: BookingShare): Guest {
		return new Guest(bold, user.id);
	}

	static async create(bold: BoldClient, wish: Wish, organizationId: number): Promise<Guest> {
		const profile = {
			firstName: wish.guestName ?? 'Guest',
			lastName: wish.mark,
			externalId: wish.mark,
			autoRemoveAfter: removalPeriodFor(wish.end, Date.now()),
		};
		const { userId, created, raw } = await createUser(bold, {
			organizationId,
			...profile,
			invitation: invitationFor(wish),
		});
		// Bold may know a user of an earlier try by its external ID. Any other user is not ours to use.
		const whole = created
			? userOf({ ...raw, ...profile, id: userId })
			: await getUser(bold, userId);
		if (whole.externalId !== wish.mark)
			throw incompleteReply(USERS.create, "a user of the booking's own");
		await noteUser(bold, whole);
		return new Guest(bold, userId, whole);
	}

	async update(changes: Profile): Promise<void> {
		await updateUser(this.bold, await this.read(), changes);
		this.whole = undefined;
	}

	/** Makes sure that neither the user nor the invitation lapses before a new end. */
	async outlast(wish: Wish): Promise<void> {
		const { autoRemoveAfter, invitation, accepted } = await this.read();
		const period = autoRemoveAfter ? 'YEAR' : removalPeriodFor(wish.end, Date.now());
		if (period && period !== autoRemoveAfter) await this.update({ autoRemoveAfter: period });
		const lapses = (invitation?.expiresAt ?? Infinity) < Date.parse(`${wish.end}Z`);
		if (lapses && !accepted && wish.key === 'invitation') await this.invite(wish);
	}

	/** The link that the share has. Nothing when one is still to be made. */
	async link(share: BookingShare, { key }: Wish): Promise<Link | undefined> {
		if (key === 'webKey') {
			if (share.webKey) return { url: share.webKey };
			const remarks = share.user.remarks ?? (await this.read()).remarks;
			if (remarks !== webKeyRemark(share.id)) return undefined;
			// Another worker may have made the key since the share was read.
			const url = (await findShare(this.bold, share.id))?.webKey;
			return url ? { url } : HIDDEN_KEY;
		}
		const { accepted, invitation: shown } = share.user;
		const invitation = shown?.url ? shown : (accepted ? this.whole : await this.read())?.invitation;
		const hasLapsed = invitation?.isExpired || (invitation?.expiresAt ?? Infinity) < Date.now();
		if ((accepted ?? this.whole?.accepted) && (hasLapsed || !invitation?.url)) return ACCEPTED;
		if (hasLapsed) return undefined;
		return invitation?.url ? { url: invitation.url } : HIDDEN_INVITATION;
	}

	async invite(wish: Wish): Promise<void> {
		await inviteUser(this.bold, this.id, invitationFor(wish));
		this.whole = undefined;
	}

	/** Nothing when the share is gone. `isNew` is false when another run had made its key. */
	async makeWebKey(shareId: number): Promise<(Link & { isNew: boolean }) | undefined> {
		// Of Bold's three reasons for a 400, only "it has a key" can hold for a booking.
		const url = await createWebKey(this.bold, shareId).catch(unless(400, 404));
		const share = url ? undefined : await findShare(this.bold, shareId);
		if (!url && !share) return undefined;
		// Without the remark, a repeat would only ask for a key once more.
		if (!share?.webKey) await attempt(this.update({ remarks: webKeyRemark(shareId) }));
		const link = url ?? share?.webKey;
		return { ...(link ? { url: link } : HIDDEN_KEY), isNew: Boolean(url) };
	}

	private async read(): Promise<User> {
		return (this.whole ??= await getUser(this.bold, this.id));
	}
}
