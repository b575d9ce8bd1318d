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
import { DAY_MS } from '../../input/timeOfDay';
import { wallTimeAsUtc } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { incompleteReply } from '../../transport/reply';
import { noteUser } from '../lookups/directory';
import { type BookingShare, mergeUser } from './finder';
import { type Memo, memoOf, memoText } from './mark';
import type { Stay } from './stay';
import { invitationFor, removalPeriodFor } from './terms';

/**
 * The user that a booking has at Bold. It holds the guest's name, the invitation, and our notes in
 * its description.
 */
export class Guest {
	hasNewInvitation = false;

	private constructor(
		private readonly bold: BoldClient,
		readonly id: number,
		private whole?: User,
	) {}

	static of(bold: BoldClient, { user }: BookingShare): Guest {
		return new Guest(bold, user.id);
	}

	static async create(
		bold: BoldClient,
		mark: string,
		stay: Stay,
		organizationId: number,
	): Promise<Guest> {
		const profile = {
			firstName: stay.guestName ?? stay.title?.slice(0, 100) ?? 'Guest',
			lastName: mark,
			externalId: mark,
			description: stay.memo?.entry && memoText(stay.memo),
			autoRemoveAfter: removalPeriodFor(stay, Date.now()),
		};
		const { userId, created, raw } = await createUser(bold, {
			organizationId,
			...profile,
			invitation: invitationFor(stay),
		});
		// Bold may know a user of an earlier try by its external ID. Any other user is not ours to use.
		const whole = created
			? userOf({ ...raw, ...profile, id: userId })
			: await getUser(bold, userId);
		if (whole.externalId !== mark)
			throw incompleteReply(USERS.create, "a user of the booking's own");
		await noteUser(bold, whole);
		return new Guest(bold, userId, whole);
	}

	/** Gives the share with its user's full record. `again` reads that record anew. */
	async fillIn(share: BookingShare, again = false): Promise<BookingShare> {
		if (again) this.whole = undefined;
		return { ...share, user: mergeUser(share.user, await this.read()) };
	}

	async update(changes: Profile, leaveOut?: keyof Profile): Promise<void> {
		const user = await this.read();
		const raw = leaveOut ? { ...user.raw, [leaveOut]: undefined } : user.raw;
		this.whole = undefined;
		await updateUser(this.bold, { ...user, raw }, changes);
	}

	async remember(memo: Memo, more: Profile = {}): Promise<void> {
		await this.update({
			...more,
			description: memoText({ ...memoOf(await this.read()), ...memo }),
		});
	}

	/** Keeps the user and the invitation from lapsing before a new end. Says whether the user will last. */
	async outlast(stay: Stay): Promise<boolean> {
		const { autoRemoveAfter, invitation, accepted } = await this.read();
		const period = autoRemoveAfter ? 'YEAR' : removalPeriodFor(stay, Date.now());
		if (period && period !== autoRemoveAfter) await this.update({ autoRemoveAfter: period });
		// Bold's date has no zone that we know of, so it gets a day to spare.
		const goesTooSoon = async (): Promise<boolean> =>
			((await this.read()).autoRemoveAt ?? Infinity) < wallTimeAsUtc(stay.end) + DAY_MS;
		// The node cannot clear this field, but Bold may do so when a PUT leaves it out.
		if (await goesTooSoon()) await this.update({}, 'autoRemoveAfter');
		if (await goesTooSoon()) return false;

		const lapses = (invitation?.expiresAt ?? Infinity) < wallTimeAsUtc(stay.end);
		if (lapses && !accepted && stay.key === 'invitation') await this.invite(stay);
		return true;
	}

	async invite(stay: Stay): Promise<void> {
		await inviteUser(this.bold, this.id, invitationFor(stay));
		this.whole = undefined;
		this.hasNewInvitation = true;
	}

	private async read(): Promise<User> {
		return (this.whole ??= await getUser(this.bold, this.id));
	}
}
