import { sharesBehind } from '../../sandbox/doors';
import { day, withBookings } from './booking';
import { named } from './run';

export const compact = (text) => text.replace(/[-:]/g, '');

/** An all-day event between two days that are counted from today. */
export const nights = (uid, from, to, ...more) => [
	`UID:${uid}`,
	`DTSTART;VALUE=DATE:${compact(day(from))}`,
	`DTEND;VALUE=DATE:${compact(day(to))}`,
	...(more.some((line) => line.startsWith('SUMMARY')) ? more : ['SUMMARY:Reserved', ...more]),
];

export { calendarOf } from '../../unit/calendarText';

/** Moves the clock of the node and the sandbox, and lets it run on from there. */
export function travelTo(time) {
	jest.restoreAllMocks();
	const ahead = new Date(time).getTime() - Date.now();
	const now = Date.now.bind(Date);
	jest.spyOn(Date, 'now').mockImplementation(() => now() + ahead);
}

/** As `withBookings`, with a Sync for the front door that takes a file's text, or events. */
export const withFeed = (work, readings) =>
	withBookings((world) => {
		const sync = (feed, parameters, settings) =>
			world.bold(
				'booking.sync',
				{
					list: 'Loft',
					staysFrom: Array.isArray(feed) ? 'events' : 'file',
					deviceId: named('Front door'),
					dryRun: false,
					...parameters,
				},
				{ settings, ...(Array.isArray(feed) ? { items: feed } : { file: feed }) },
			);
		const markSent = async ({ reference, url, list }) =>
			(await world.bold('booking.markSent', { reference, url, additionalFields: { list } }))
				.json[0];
		/** When a link opens the door, by the sandbox. */
		const hoursOf = ({ url }) =>
			sharesBehind(world.store, url).map(
				(share) =>
					`${share.startDate} ${share.startTime.slice(0, 5)} to ${share.endDate} ${share.endTime.slice(0, 5)}`,
			);
		return work({ ...world, sync, markSent, hoursOf });
	}, readings);
