import type { IExecuteFunctions } from 'n8n-workflow';
import { type StayRow, syncBookings } from '../../access/bookings/sync';
import { checkOrder } from '../../access/window';
import { SHARES } from '../../api/shares';
import { USERS } from '../../api/users';
import { zoneOption } from '../../form/dates';
import { type InputOf, required, withCompanions } from '../../form/field';
import { guards, listOperation, readItem } from '../../form/listOperation';
import { withIds } from '../../form/lookup';
import { parseForeignId } from '../../input/simple';
import { isEmptyRow } from '../../input/table/rows';
import { asFailure } from '../../transport/failure';
import { keyIn, LIST, reference, stay } from './fields';

const itemFields = withCompanions({ ...stay, ...zoneOption });

export const sync = listOperation({
	name: 'Sync',
	value: 'sync',
	action: 'Sync bookings with a calendar or sheet',
	description: 'Give every stay on a list its key, and cancel those that are no longer on it',
	endpoints: [
		SHARES.list,
		USERS.create,
		SHARES.create,
		SHARES.update,
		SHARES.createWebKey,
		SHARES.delete,
	],
	fields: { list: required({ ...LIST, required: true }, parseForeignId), ...guards },
	itemFields,
	async prepare(context, input) {
		const rows = context
			.getInputData()
			.flatMap(({ json }, item) => (isEmptyRow(json) ? [] : rowOf(context, item, input.list)));
		return async (run) => {
			return { items: await syncBookings(run, rows, input), hints: [] };
		};
	},
});

function rowOf(context: IExecuteFunctions, item: number, list: string): StayRow {
	const row: Omit<StayRow, 'stay'> = { item };
	try {
		// On its own first: a row that is refused for another field still says which booking it is.
		row.reference = readItem(context, item, { reference }).reference;
		const input = readItem(context, item, itemFields) as InputOf<typeof stay & typeof zoneOption>;
		checkOrder(input);
		const key = keyIn({ ...input, list });
		return { ...row, stay: async (bold) => ({ ...(await withIds(bold, input)), ...key }) };
	} catch (error) {
		return { ...row, stay: asFailure(error) };
	}
}
