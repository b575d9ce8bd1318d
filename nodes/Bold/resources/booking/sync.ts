import { aboutAllBookings } from '../../access/subjects';
import { syncBookings } from '../../access/bookings/sync/sync';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { required } from '../../form/field';
import { guards, listOperation } from '../../form/listOperation';
import { parseForeignId } from '../../input/simple';
import { fixedDoorOf, itemFields, readEntries, source } from './entries';
import { LIST } from './fields';
import { syncOptions } from './syncOptions';

export const sync = listOperation({
	name: 'Sync',
	value: 'sync',
	action: 'Sync bookings with calendar or sheet',
	description:
		'Give every stay on a list a booking with a key, and cancel those that are no longer on it',
	endpoints: [
		SHARES.list,
		USERS.create,
		SHARES.create,
		SHARES.update,
		SHARES.createWebKey,
		SHARES.delete,
	],
	fields: {
		list: required({ ...LIST, required: true }, parseForeignId),
		...source,
		...syncOptions,
		...guards,
	},
	itemFields,
	claim: ({ list }) => aboutAllBookings(list),
	async prepare(context, input) {
		const { entries, makers, hints } = await readEntries(context, input);
		const fixedDoor = fixedDoorOf(context, input.staysFrom);
		return {
			hints,
			perform: async (run) =>
				await syncBookings(run, entries, {
					...input,
					makers,
					fixedDoor,
					isOfItems: input.staysFrom === 'items',
				}),
		};
	},
});
