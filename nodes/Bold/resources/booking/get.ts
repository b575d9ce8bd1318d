import { allBookings, sharesOf } from '../../access/bookings/finder';
import { currentOf, describeBooking } from '../../access/bookings/read';
import { SHARES } from '../../api/shares';
import { additionalFields, defaulted, filters, options } from '../../form/field';
import { idFilters } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { parseFlag } from '../../input/simple';
import { Failure } from '../../transport/failure';
import { markIn, onList, reference } from './fields';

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
	action: 'Get a booking',
	description: "Retrieve a booking's door and hours, and whether the guest has accepted",
	endpoints: [SHARES.list],
	fields: { reference, ...additionalFields({ list: onList }), ...linkOption },
	orderedBy: markIn,
	async perform(bold, input) {
		const shares = await sharesOf(bold, markIn(input));
		if (shares.length > 0) return await describeBooking(bold, shares, input.includeSecrets);
		throw new Failure("'Reference' fits no booking in Bold", {
			code: 'NoMatch',
			got: input.reference,
			advice: "Check the reference, and that 'List' is the one that it was made with.",
		});
	},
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
		const atTheDoor = [...bookings.values()].filter((shares) => {
			const { source } = currentOf(shares).terms;
			return (
				(!deviceId || deviceId === source.deviceId) &&
				(!deviceGroupId || deviceGroupId === source.deviceGroupId)
			);
		});
		return await Promise.all(
			atTheDoor
				.slice(0, limit)
				.map(async (shares) => await describeBooking(bold, shares, includeSecrets)),
		);
	},
	output: (booking) => booking,
});
