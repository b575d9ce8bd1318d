import { indexBy } from '../../../input/lists';
import { hasEnded } from '../../revoke/share';
import { BookingShare } from '../finder';
import { memoOf } from '../mark';
import { doorKey, type Stay } from '../stay';
import type { Entry } from './entry';

/** Finds the bookings that have an entry's door, dates and title. */
export class BookingsByDates<Booking extends { current: BookingShare; isForeign: boolean }> {
	private readonly index: Map<string, Booking[]>;
	private readonly taken = new Set<Booking>();

	constructor(bookings: Booking[]) {
		// An expired key is reused only by a series, whose booking always stores a fingerprint.
		this.index = indexBy(bookings, ({ current, isForeign }) => {
			if (isForeign) return [];
			const { terms, user } = current;
			const { entry } = memoOf(user);
			if (entry) return [`${doorKey(terms.source)} ${entry}`];
			return [hasEnded(current) ? undefined : hoursKey({ ...current, source: terms.source })];
		});
	}

	find({ stay, title, fingerprint }: Entry): Booking[] {
		if (!stay) return [];
		// A booking from mapped items has no fingerprint, and its guest's name is all the title it has.
		const names = [title, stay.guestName, fingerprint || title === undefined ? 'Guest' : undefined];
		return [
			...(this.index.get(`${doorKey(stay.source)} ${fingerprint}`) ?? []),
			...(this.index.get(hoursKey(stay)) ?? []).filter(({ current }) =>
				names.includes(current.user.firstName ?? 'Guest'),
			),
		];
	}

	/** Gives each booking to one entry only. */
	take(entry: Entry): Booking | undefined {
		const booking = this.find(entry).find((one) => !this.taken.has(one));
		if (booking) this.taken.add(booking);
		return booking;
	}
}

function hoursKey({
	source,
	start,
	end,
}: Pick<Stay, 'source' | 'start'> & { end?: string }): string {
	return `${doorKey(source)} ${start} ${end}`;
}
