import { cancelBooking } from '../../access/bookings/cancel';
import { outputWithLink } from '../../access/bookings/output';
import { assertConnected, pickDoor, stayOf } from '../../access/bookings/stay';
import { withdrawalFor } from '../../access/bookings/sync/entry';
import { upsertBooking } from '../../access/bookings/upsert';
import { DoorClock } from '../../access/lookups/doorClock';
import { checkOrder } from '../../access/lookups/window';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { zoneOption } from '../../form/dates';
import { additionalFields, type Field, optional, options } from '../../form/field';
import { operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { door } from '../share/fields';
import { status } from './status';
import { bookingClaim, dates, keyIn, markIn, onList, reference, terms } from './fields';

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
		...terms,
		status,
		...additionalFields({ list: onList }),
		...options({ replaceLink }),
		...zoneOption,
	},
	check: checkOrder,
	claim: bookingClaim,
	async perform(bold, { end, ...input }) {
		if (end === undefined) {
			const [share] = await cancelBooking(bold, markIn(input));
			return outputWithLink(keyIn(input), {
				outcome: 'cancelled',
				share,
				...withdrawalFor(input.status),
			});
		}
		const stay = stayOf(
			{ ...input, end },
			await DoorClock.at(bold, pickDoor(input), input.timeZone),
		);
		if (stay.key === 'webKey' && !stay.isOver) await assertConnected(bold, stay.source);
		return outputWithLink(keyIn(input), {
			...(await upsertBooking(bold, markIn(input), stay)),
			stay,
			note: input.status.warning,
		});
	},
});
