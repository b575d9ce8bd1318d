import { cancelBooking } from '../../access/bookings/cancel';
import { outputWithLink } from '../../access/bookings/output';
import { assertConnected, pickDoor, stayOf } from '../../access/bookings/stay';
import { withdrawalFor } from '../../access/bookings/sync/entry';
import { upsertBooking } from '../../access/bookings/upsert';
import { bookingFacts } from '../../access/facts';
import { DoorClock } from '../../access/lookups/doorClock';
import { checkOrder } from '../../access/lookups/window';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { zoneOption } from '../../form/dates';
import { additionalFields, type Field, optional, options } from '../../form/field';
import { Lookup } from '../../form/lookup';
import { operation } from '../../form/operation';
import { joinNotes } from '../../input/lists';
import { parseFlag } from '../../input/simple';
import { nameKey } from '../../input/value';
import { Failure } from '../../transport/failure';
import { door } from '../share/fields';
import { bookingClaim, dates, keyIn, markIn, onList, reference, terms } from './fields';
import { status } from './status';

const replaceLink = optional(
	{
		displayName: 'Replace Link',
		name: 'replaceLink',
		type: 'boolean',
		default: false,
		description: 'Whether to make a new link and revoke the old one, on every run that has this on',
	},
	parseFlag,
);

const TWO_DOORS = 'Several items of this run have this reference, with different doors';
const ONE_REFERENCE_EACH =
	'Give each door of a stay a reference of its own, such as the booking number followed by the room, or use a group of doors.';
const NO_SUCH_BOOKING =
	"There was no such booking with a key, so nothing was revoked. If the guest has one, check 'Reference' and 'List'.";

/** The message that cancels a booking often has no door or dates. */
function ifConfirmed<T>(field: Field<T>): Field<T | undefined> {
	return {
		...field,
		read: (entry) => (withdrawalFor(entry.other(status)) ? undefined : field.read(entry)),
	};
}

export const upsert = operation({
	name: 'Create or Update',
	value: 'upsert',
	action: 'Create or update booking',
	description: 'Create a new record, or update the current one if it already exists (upsert)',
	endpoints: [SHARES.list, USERS.create, SHARES.create, SHARES.update, SHARES.createWebKey],
	fields: {
		reference,
		source: door.source,
		deviceId: ifConfirmed(door.deviceId),
		deviceGroupId: ifConfirmed(door.deviceGroupId),
		start: ifConfirmed(dates.start),
		end: ifConfirmed(dates.end),
		endIs: dates.endIs,
		...terms,
		status,
		...additionalFields({ list: onList }),
		...options({ replaceLink }),
		...zoneOption,
	},
	mustAgree(input) {
		const door = input.deviceId ?? input.deviceGroupId;
		return door
			? { about: markIn(input), on: door instanceof Lookup ? nameKey(door.words) : `${door}` }
			: undefined;
	},
	check(input, { disagrees }) {
		checkOrder(input);
		if (disagrees)
			throw new Failure(TWO_DOORS, {
				code: 'Contradiction',
				advice: ONE_REFERENCE_EACH,
				got: input.reference,
			});
	},
	claim: bookingClaim,

	async perform(bold, { end, ...input }) {
		if (end === undefined) {
			bold.facts.decide(bookingFacts(keyIn(input)));
			const [share] = await cancelBooking(bold, markIn(input));
			const { outcome = 'cancelled', note } = withdrawalFor(input.status) ?? {};
			const isMissing = !share && outcome === 'cancelled';
			return outputWithLink(keyIn(input), {
				outcome,
				share,
				note: joinNotes(note, isMissing && NO_SUCH_BOOKING),
			});
		}
		const stay = stayOf(
			{ ...input, end },
			await DoorClock.at(bold, pickDoor(input), input.timeZone),
		);
		bold.facts.decide(bookingFacts(keyIn(input), stay));
		if (stay.key === 'webKey' && !stay.isOver) await assertConnected(bold, stay.source);
		const booked = await upsertBooking(bold, markIn(input), stay);
		return outputWithLink(keyIn(input), {
			...booked,
			stay,
		});
	},
});
