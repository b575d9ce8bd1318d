import { PERMISSIONS, type Terms, windowFields } from '../../api/terms';
import type { Invitation } from '../../api/users';
import type { WallTime } from '../../input/moment';
import { DAY_MS, START_OF_DAY } from '../../input/timeOfDay';
import type { BookingShare } from './finder';
import type { Wish } from './wish';

/**
 * The one share of a booking that stays. It follows from the shares alone, so that workers who see
 * the same shares choose the same one: the oldest, unless its user has since been given another door.
 */
export function keeperOf(shares: BookingShare[]): BookingShare | undefined {
	const own = shares.filter(({ user }) => user.id === shares[0].user.id);
	const door = own.at(-1)?.terms.source;
	return own[own.findLastIndex(({ terms }) => !isSameDoor(terms.source, door)) + 1];
}

/** In an order that leaves `keeperOf` the same answer after each one that goes. */
export function othersThan(keeper: BookingShare, shares: BookingShare[]): BookingShare[] {
	const isKeepers = ({ user }: BookingShare): number => Number(user.id === keeper.user.id);
	return shares.filter(({ id }) => id !== keeper.id).sort((a, b) => isKeepers(a) - isKeepers(b));
}

export function isSameDoor(a: Terms['source'], b?: Terms['source']): boolean {
	return a.deviceId === b?.deviceId && a.deviceGroupId === b?.deviceGroupId;
}

export function termsFor({ source, start, end, key }: Wish, userId: number): Terms {
	return {
		source,
		receiver: { userId },
		...windowFields(start, end),
		permissions: { administrate: false, remoteActivate: key === 'webKey', assignKeyfob: false },
	};
}

/** What a share must be sent to fit the wish, or nothing if it does. */
export function correctionOf(
	share: BookingShare,
	wish: Wish,
	now: number,
): Partial<Terms> | undefined {
	// Bold may keep a start that is left out, so "from now" is a start that is past in every zone.
	const longAgo = `${new Date(now - DAY_MS).toISOString().slice(0, 10)}T${START_OF_DAY}`;
	const start = wish.start ?? (share.start && share.start > longAgo ? longAgo : share.start);
	const wanted = termsFor({ ...wish, start }, share.user.id);
	const { source, schedule = [], permissions = wanted.permissions } = share.terms;
	const fits =
		isSameDoor(source, wish.source) &&
		share.start === start &&
		share.end === wish.end &&
		schedule.length === 0 &&
		PERMISSIONS.every((name) => Boolean(permissions?.[name]) === wanted.permissions?.[name]);
	return fits ? undefined : { ...wanted, ...(schedule.length > 0 && { schedule: [] }) };
}

/**
 * Bold does not say whether this period counts from the end of access or from the user's creation,
 * so it is one that outlasts the stay either way.
 */
export function removalPeriodFor(end: WallTime, now: number): 'MONTH' | 'YEAR' | undefined {
	const days = (Date.parse(`${end}Z`) - now) / DAY_MS;
	if (days < 21) return 'MONTH';
	return days < 350 ? 'YEAR' : undefined;
}

/** Long after the stay, so that a stay that is moved keeps its link. The share bounds the access. */
export function invitationFor({ end }: Wish): Invitation {
	const expiration = new Date(Date.parse(`${end}Z`) + 90 * DAY_MS).toISOString();
	return { expiration, sendEmail: false, sendSms: false };
}
