import type { Device } from '../../api/devices';
import { createWebKey, findShare } from '../../api/shares';
import { getUser } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { unless } from '../../transport/failure';
import { cancelBooking } from '../bookings/cancel';
import { markOf } from '../bookings/mark';
import { markLinkSent } from '../bookings/markSent';
import { assertConnected, Stay } from '../bookings/stay';
import { upsertBooking, type Upserted } from '../bookings/upsert';
import { hasEnded } from '../revoke/share';
import type { Site } from './organization';
import { minuteNextYear } from './shares';
import { expectThat, need, type Trial } from './trial';

const UPSERT = 'Booking › Create or Update';

/** A booking's life: made, repeated, marked as sent, moved in time and to another door, and cancelled. */
export async function tryBooking(trial: Trial, { locks, subscription }: Site): Promise<void> {
	const mark = markOf(trial.booking);
	const book = async (
		bold: BoldClient,
		{ id }: Device,
		minute = 0,
		key: Stay['key'] = 'invitation',
	): Promise<Upserted> => {
		const stay = {
			...minuteNextYear(minute),
			source: { deviceId: id },
			isOver: false,
			guestName: trial.name,
		};
		const booked = await trial.making(
			['user', 'share'],
			upsertBooking(bold, mark, { ...stay, key }),
		);
		if (booked.share) trial.made.share.add(booked.share.id);
		if (booked.share) trial.made.user.add(booked.share.user.id);
		return booked;
	};

	const booked = await trial.step(['bookings'], 'Book', UPSERT, async (bold) => {
		const { outcome, share, link } = await book(bold, need(locks[0], 'a lock'));
		expectThat(outcome === 'created' && link?.url, 'Bold gave no link for the new booking');
		return share && { share, url: String(link?.url) };
	});
	const first = (): NonNullable<typeof booked> => need(booked, 'the throwaway booking');

	await trial.step(['bookings'], 'Book again', UPSERT, async (bold) => {
		const { url } = first();
		const { outcome, link } = await book(bold, locks[0]);
		expectThat(outcome === 'unchanged' && link?.url === url, 'The same booking gave another link');
	});
	await trial.step(['bookings'], 'Mark link sent', 'Booking › Mark Link Sent', async (bold) => {
		await markLinkSent(bold, trial.booking, first().url);
		const { link } = await book(trial.newClient(), locks[0]);
		expectThat(link?.sent, "Bold does not keep the note in the user's description");
	});
	await trial.ask('receiverName', async (bold) =>
		(await getUser(bold, first().share.user.id)).lastName === mark
			? 'as written'
			: 'changed by an admin',
	);

	await trial.step(['bookings'], 'Move booking', UPSERT, async (bold) => {
		first();
		const { share } = await book(bold, locks[0], 2);
		expectThat(share?.end === minuteNextYear(2).end, 'Bold still shows the first dates');
	});
	const changeDoor = async (bold: BoldClient): Promise<number | undefined> => {
		first();
		const { share } = await book(bold, need(locks[1], 'a second lock'));
		expectThat(share?.terms.source.deviceId === locks[1].id, 'Bold still shows the first door');
		return share?.id;
	};
	const movedId = await trial.step(
		['bookings'],
		'Change door',
		UPSERT,
		changeDoor,
		locks.length === 1,
	);
	await trial.ask('putSource', async () =>
		need(movedId, 'a move') === first().share.id ? 'taken' : 'ignored',
	);

	const mayHaveWebKeys = subscription?.webKeys === true && locks[0]?.gatewayId !== undefined;
	const addWebKey = async (bold: BoldClient): Promise<void> => {
		first();
		need(mayHaveWebKeys || undefined, 'a Bold Connect, and a subscription with web keys');
		await assertConnected(bold, { deviceId: locks[0].id });
		const { share, link } = await book(bold, locks[0], 0, 'webKey');
		const shareId = share?.id ?? 0;
		// A Bold that hides a share's web key shows that there is one by refusing a second.
		const isStored =
			(await findShare(bold, shareId))?.webKey === link?.url ||
			!(await createWebKey(bold, shareId).catch(unless(400)));
		expectThat(link?.url && isStored, 'Bold does not keep the web key');
	};
	await trial.step(['bookings'], 'Book with web key', UPSERT, addWebKey, !mayHaveWebKeys);
	await trial.step(['bookings'], 'Cancel booking', 'Booking › Cancel', async (bold) => {
		first();
		const revoked = await cancelBooking(bold, mark);
		expectThat(revoked[0], 'The booking was not found');
		const left = await findShare(bold, revoked[0].id);
		expectThat(!left || hasEnded(left), 'Bold still shows the share of the booking');
	});
}
