import { cancelBooking } from '../../access/bookings/cancel';
import { settledOutput } from '../../access/bookings/output';
import { upsertBooking } from '../../access/bookings/upsert';
import { wishOf } from '../../access/bookings/wish';
import { checkOrder } from '../../access/window';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { zoneOption } from '../../form/dates';
import { additionalFields, optional, options } from '../../form/field';
import { operation, type Resource } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { keyIn, markIn, onList, reference, stay } from './fields';
import { get, getAll } from './get';
import { sync } from './sync';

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

const upsert = operation({
	name: 'Create or Update',
	value: 'upsert',
	action: 'Create or update a booking',
	description: 'Create a new record, or update the current one if it already exists (upsert)',
	endpoints: [SHARES.list, USERS.create, SHARES.create, SHARES.update, SHARES.createWebKey],
	fields: {
		...stay,
		...additionalFields({ list: onList }),
		...options({ replaceLink }),
		...zoneOption,
	},
	check: checkOrder,
	orderedBy: markIn,
	async perform(bold, input) {
		const wish = await wishOf(bold, { ...input, ...keyIn(input) });
		return settledOutput(wish, await upsertBooking(bold, wish));
	},
});

const cancel = operation({
	name: 'Cancel',
	value: 'cancel',
	action: 'Cancel a booking',
	description: "Revoke a booking's key, and check that it is gone",
	endpoints: [SHARES.list, SHARES.get, SHARES.delete, SHARES.update, USERS.delete],
	fields: { reference, ...additionalFields({ list: onList }) },
	orderedBy: markIn,
	async perform(bold, input) {
		const revoked = await cancelBooking(bold, markIn(input));
		return {
			reference: input.reference,
			list: input.list ?? null,
			outcome: revoked.length > 0 ? 'cancelled' : 'notFound',
			shareIds: revoked.map(({ id }) => id),
		};
	},
});

export const booking: Resource = {
	name: 'Booking',
	value: 'booking',
	description: 'One key for a guest, visitor or contractor, by your own reference',
	operations: [upsert, cancel, get, getAll, sync],
};
