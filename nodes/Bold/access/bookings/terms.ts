import { PERMISSIONS, type Terms, windowFields } from '../../api/terms';
import type { Invitation } from '../../api/users';
import { DAY_MS, START_OF_DAY } from '../../input/timeOfDay';
import { wallTimeAsUtc } from '../../input/timeZone';
import { hasEnded } from '../revoke/share';
import type { BookingShare } from './finder';
import type { Stay } from './stay';

/**
 * The one share of a booking that stays. It follows from the shares alone, so that workers who see
 * the same shares choose the same one: the oldest, unless its user has since been given another door.
 */
export function keeperOf(shares: BookingShare[]): BookingShare | undefined {
	const own = shares.filter(({ user }) => user.id === shares[0].user.id);
	const door = own.at(-1)?.terms.source;
	return own[own.findLastIndex(({ terms }) => !isSameDoor(terms.source, door)) + 1];
}

/** Of a booking's shares, the one that counts: its key, or else its last finished stay. */
export function currentOf(shares: BookingShare[]): BookingShare {
	return keeperOf(shares.filter((share) => !hasEnded(share))) ?? shares[shares.length - 1];
}

/**
 * Gives the shares that hold a stay's link. A series keeps its share when an occurrence is over,
 * since the next one reuses it.
 */
export function keysAmong(shares: BookingShare[], { repeats }: Stay): BookingShare[] {
	const live = shares.filter((share) => !hasEnded(share));
	return live.length === 0 && repeats ? shares.slice(-1) : live;
}

/** The shares to revoke, sorted so that `keeperOf` gives the same answer after each one that goes. */
export function othersThan(keeper: BookingShare, shares: BookingShare[]): BookingShare[] {
	const isKeepers = ({ user }: BookingShare): number => Number(user.id === keeper.user.id);
	return shares.filter(({ id }) => id !== keeper.id).sort((a, b) => isKeepers(a) - isKeepers(b));
}

export function isSameDoor(a: Terms['source'], b?: Terms['source']): boolean {
	return a.deviceId === b?.deviceId && a.deviceGroupId === b?.deviceGroupId;
}

export function termsFor({ source, start, end, key }: Stay, userId: number): Terms {
	return {
		source,
		receiver: { userId },
		...windowFields(start, end),
		permissions: { administrate: false, remoteActivate: key === 'webKey', assignKeyfob: false },
	};
}

/** Gives the changes that make a share fit the stay, or undefined if it fits already. */
export function correctionOf(
	share: BookingShare,
	stay: Stay,
	now: number,
): Partial<Terms> | undefined {
	// Bold may keep a start that a PUT leaves out, so "from now" is sent as a start that is past in
	// every zone.
	const longAgo = `${new Date(now - DAY_MS).toISOString().slice(0, 10)}T${START_OF_DAY}`;
	const start = stay.start ?? (share.start && share.start > longAgo ? longAgo : share.start);
	const wanted = termsFor({ ...stay, start }, share.user.id);
	const { source, schedule = [], permissions = wanted.permissions } = share.terms;
	const fits =
		isSameDoor(source, stay.source) &&
		share.start === start &&
		share.end === stay.end &&
		schedule.length === 0 &&
		PERMISSIONS.every((name) => Boolean(permissions?.[name]) === wanted.permissions?.[name]);
	return fits ? undefined : { ...wanted, ...(schedule.length > 0 && { schedule: [] }) };
}

/**
 * Bold does not say whether this period counts from the end of access or from the user's creation,
 * so it is one that outlasts the stay either way. A series has no end that could be outlasted.
 */
export function removalPeriodFor(
	{ end, repeats }: Stay,
	now: number,
): 'MONTH' | 'YEAR' | undefined {
	const days = (wallTimeAsUtc(end) - now) / DAY_MS;
	if (repeats) return undefined;
	if (days < 21) return 'MONTH';
	return days < 350 ? 'YEAR' : undefined;
}

/**
 * The invitation lasts long after the stay, so that a stay that is moved keeps its link. Only the
 * share decides when the door opens.
 */
export function invitationFor({ end, repeats }: Stay): Invitation {
	const expiration = new Date(wallTimeAsUtc(end) + (repeats ? 5 * 365 : 90) * DAY_MS).toISOString();
	return { expiration, sendEmail: false, sendSms: false };
}
