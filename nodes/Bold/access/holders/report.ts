import type { IDataObject } from 'n8n-workflow';
import { fullName, type User } from '../../api/users';
import { indexBy } from '../../input/lists';
import type { Moment } from '../../input/timeZone';
import { withNulls } from '../../transport/json';
import { keyInMark } from '../bookings/mark';
import type { DoorClock } from '../lookups/doorClock';
import { clockAt, hoursOf, mayOpen, openingOf } from './hours';
import type { Door, KeyHolder, Route } from './keys';

export interface Selection {
	deviceId?: number;
	at?: Moment;
}

/** One person at one door. */
export interface Access {
	user: User;
	door: Door;
	routes: Route[];
}

/** What a door's events show of one person. */
export interface Use {
	lastUsed?: string;
	isUnused?: boolean;
	/** Says why the last use is not known. */
	note?: string;
}

/** Who opens which door, now or later, or at one moment. It reads nothing. */
export function accessOf(
	holders: Iterable<KeyHolder>,
	{ deviceId, at }: Selection,
	now: number,
): Access[] {
	const clocks = new Map<string, DoorClock>();
	const clockOf = (door: Door, moment: Moment): DoorClock => {
		const clock = clocks.get(`${door.zone} ${moment}`) ?? clockAt(door, moment);
		clocks.set(`${door.zone} ${moment}`, clock);
		return clock;
	};
	return [...holders].flatMap(({ user, routes: all }) =>
		[
			...indexBy(all, ({ doors }) => doors.filter(({ id }) => !deviceId || id === deviceId)),
		].flatMap(([door, some]) => {
			const opensThen = (route: Route): boolean =>
				at !== undefined && mayOpen(openingOf(route, clockOf(door, at)));
			const isOver = ({ share }: Route): boolean =>
				share?.end !== undefined && clockOf(door, now).knowsPast(share.end) === true;
			const routes = some.filter((route) => !isOver(route) || opensThen(route));
			return (at === undefined ? routes.length > 0 : routes.some(opensThen))
				? { user, door, routes }
				: [];
		}),
	);
}

/** Such as "group Office → doors Ground floor". */
export function throughOf({ share, from = 'own share', to }: Route, door: Door): string {
	return share ? `${from} → ${to ?? `door ${door.name ?? door.id}`}` : 'super user';
}

export function holderName(user: User): string | undefined {
	// A booking's user has the booking's external ID as last name, which is no name to show.
	const own = keyInMark(user.lastName) ? user.firstName : fullName(user);
	return own ?? (user.account && fullName(user.account));
}

export function accessItem(
	{ user, door, routes }: Access,
	blocked: boolean,
	use?: Use,
): IDataObject {
	const shares = routes.flatMap(({ share }) => share ?? []);
	const [starts, ends] = (['start', 'end'] as const).map((edge) =>
		routes.map(({ share }) => share?.[edge]),
	);
	const [email, phone] = [user.email ?? user.account?.email, user.phone ?? user.account?.phone];
	const hours = new Set(routes.map(hoursOf));
	const flags = {
		noEnd: ends.includes(undefined),
		superUser: shares.length < routes.length,
		canAdministrate: shares.some(({ terms }) => terms.permissions?.administrate),
		notAccepted: user.accepted === false,
		noContact: !email && !phone,
		unused: use?.isUnused,
		blocked,
	};
	return withNulls({
		userId: user.id,
		name: holderName(user),
		email,
		phone,
		deviceId: door.id,
		deviceName: door.name,
		through: [...new Set(routes.map((route) => throughOf(route, door)))].join('; '),
		shareIds: shares.map(({ id }) => id),
		start: starts.includes(undefined) ? undefined : starts.sort()[0],
		end: flags.noEnd ? undefined : ends.sort().at(-1),
		hours: [...hours].join('; '),
		reference: keyInMark(user.externalId)?.reference,
		lastUsed: use?.lastUsed,
		flags: Object.keys(flags).filter((name) => flags[name as keyof typeof flags]),
		note: use?.note,
	});
}
