import { cancelBooking } from '../../access/bookings/cancel';
import { markLinkSent } from '../../access/bookings/markSent';
import { bookingFacts } from '../../access/facts';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { additionalFields, required } from '../../form/field';
import { operation, type Resource } from '../../form/operation';
import { asText } from '../../input/value';
import { bookingClaim, keyIn, markIn, onList, reference } from './fields';
import { get, getAll } from './get';
import { sync } from './sync';
import { upsert } from './upsert';

const cancel = operation({
	name: 'Cancel',
	value: 'cancel',
	action: 'Cancel booking',
	description: "Revoke a booking's key, and check that it is gone",
	endpoints: [SHARES.list, SHARES.get, SHARES.delete, SHARES.update, USERS.delete],
	fields: { reference, ...additionalFields({ list: onList }) },
	claim: bookingClaim,
	sets: (input) => bookingFacts(keyIn(input)),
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

const url = required(
	{
		displayName: 'Link',
		name: 'url',
		type: 'string',
		typeOptions: { password: true },
		default: '',
		required: true,
		description:
			'The link that was sent, as Sync or Create or Update gave it. Bold stores only a digest of it.',
	},
	(value) => asText(value, 2000),
);

const markSent = operation({
	name: 'Mark Link Sent',
	value: 'markSent',
	action: 'Mark booking link as sent',
	description:
		"Note that a booking's guest has their link, so that later runs do not send it again",
	endpoints: [SHARES.list, USERS.get, USERS.update],
	fields: { reference, url, ...additionalFields({ list: onList }) },
	claim: bookingClaim,
	async perform(bold, input) {
		const sent = await markLinkSent(bold, keyIn(input), input.url);
		return {
			reference: input.reference,
			list: input.list ?? null,
			sent,
			note: sent ? null : "This is not the booking's present link, so nothing was marked.",
		};
	},
});

export const booking: Resource = {
	name: 'Booking',
	value: 'booking',
	description: 'One key for a guest, visitor or contractor, by your own reference',
	operations: [upsert, cancel, get, getAll, markSent, sync],
};
