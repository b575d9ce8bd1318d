import { liveShares } from '../../sandbox/doors';
import { DOORS } from '../../sandbox/store';
import { id } from './run';
import { withBold } from './sandbox';

export const STAY = { deviceId: id(DOORS.front), start: '2037-07-01', end: '2037-07-08' };

export { day } from './days';

/** As `withBold`, with the operations on bookings. Each gives its output or its error. */
export async function withBookings(work, readings = {}) {
	return await withBold(async (world) => {
		const one = async (operation, parameters, settings) => {
			const { json, error } = await world.bold(
				`booking.${operation}`,
				{ reference: 'B-1', ...parameters },
				{ settings },
			);
			return json[0] ?? { error: error.message };
		};
		return await work({
			...world,
			book: (parameters, settings) => one('upsert', { ...STAY, ...parameters }, settings),
			cancel: (parameters, settings) => one('cancel', parameters, settings),
			get: (parameters) => one('get', parameters),
			keys: (mark = 'n8n-booking:1::B-1') =>
				liveShares(world.store).filter(({ receiver }) => receiver.user?.externalId === mark),
		});
	}, readings);
}
