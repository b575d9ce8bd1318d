import { allBookings } from '../../access/bookings/finder';
import { describeBookings, getBooking } from '../../access/bookings/read';
import { currentOf } from '../../access/bookings/terms';
import { includesDevice } from '../../access/lookups/filters';
import { SHARES } from '../../api/shares';
import { additionalFields, defaulted, filters, options } from '../../form/field';
import { idFilters } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { bookingClaim, keyIn, onList, reference } from './fields';

const linkOption = options({
	includeSecrets: defaulted(
		{
			displayName: 'Include Link',
			name: 'includeSecrets',
			type: 'boolean',
			default: false,
			description:
				"Whether to return the link that opens the door. Anyone who can see this workflow's executions can then use it.",
		},
		parseFlag,
	),
});

export const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get booking',
	description: "Retrieve a booking's door and hours, and whether the guest has accepted",
	endpoints: [SHARES.list],
	fields: { reference, ...additionalFields({ list: onList }), ...linkOption },
	claim: bookingClaim,
	perform: async (bold, input) =>
		await describeBookings(bold, [await getBooking(bold, keyIn(input))], input.includeSecrets),
});

export const getAll = list({
	action: 'Get many bookings',
	description: 'Retrieve the bookings that these nodes have made',
	endpoint: SHARES.list,
	fields: {
		...filters({
			list: onList,
			deviceId: idFilters.deviceId,
			deviceGroupId: idFilters.deviceGroupId,
		}),
		...linkOption,
	},
	async read(bold, { list, deviceId, deviceGroupId, includeSecrets }, limit) {
		const bookings = await allBookings(bold, (key) => list === undefined || key.list === list);
		const atTheDoor = [];
		for (const share of [...bookings.values()].map(currentOf)) {
			const { source } = share.terms;
			if (deviceGroupId && deviceGroupId !== source.deviceGroupId) continue;
			if (!deviceId || (await includesDevice(bold, source, deviceId))) atTheDoor.push(share);
		}
		return await describeBookings(bold, atTheDoor.slice(0, limit), includeSecrets);
	},
	output: (booking) => booking,
});
