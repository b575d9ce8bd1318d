import { DAY_MS } from '../../../input/timeOfDay';
import { shifted } from '../../../input/timeZone';
import type { DoorClock } from '../../lookups/doorClock';
import { hasEnded } from '../../revoke/share';
import { linkOf } from '../link';
import { memoOf } from '../mark';
import { type Door, doorKey, type Stay } from '../stay';
import { correctionOf, hasName, isSameDoor, keysAmong } from '../terms';
import { type Change, type ClockAt, onAnotherDoor } from './change';
import { type Booking, type Claim, claimsOf, isWanted, type MatchBy } from './match';
import { changesForUnlisted } from './unlisted';
import type { Listed } from './resolve';

export interface Policy {
	matchBy?: MatchBy;
	daysAhead?: number;
	replaceUnsentLinks?: boolean;
	/** The node's one door, unless it differs by item. */
	fixedDoor?: Door;
}

/** Compares the whole list with the bookings at Bold. It reads nothing, and changes nothing. */
export function planOf(
	listed: Listed[],
	bookings: Booking[],
	clocks: Map<string, DoorClock>,
	policy: Policy,
): Change[] {
	const clockAt: ClockAt = (door) => clocks.get(doorKey(door)) as DoorClock;
	const claims = claimsOf(listed, bookings, policy.matchBy ?? 'reference');
	const claimed = new Set(claims.map(({ booking }) => booking));
	const unlisted = bookings.filter((booking) => !claimed.has(booking));
	return [
		...claims.map((claim) => ({
			reference: claim.reference,
			claim,
			...changeFor(claim, clockAt, policy),
		})),
		...changesForUnlisted(unlisted, claims, clockAt, policy.fixedDoor),
	];
}

function changeFor(claim: Claim, clockAt: ClockAt, policy: Policy): Change {
	const { lead, booking } = claim;
	const { stay, withdrawal } = lead;
	const failure = lead.refusal ?? claim.failure;
	if (failure) return { outcome: 'failed', failure };
	if (stay && isWanted(claim)) return keyFor(stay, booking, clockAt(stay.source), policy);

	const outcome = withdrawal?.outcome ?? 'over';
	const door = booking?.current.terms.source;
	if (booking && policy.fixedDoor && !isSameDoor(policy.fixedDoor, door))
		return onAnotherDoor(booking);
	const end = booking?.current.end;
	return {
		outcome,
		stay,
		share: withdrawal && !stay ? booking?.current : undefined,
		note: [withdrawal?.note, withdrawal && booking && 'Its key is taken back.']
			.filter(Boolean)
			.join(' '),
		action: claim.reference === undefined ? undefined : { revoke: true },
		isDue: booking !== undefined,
		isRemoval: withdrawal && door && !(end && clockAt(door).knowsPast(end)),
	};
}

function keyFor(
	stay: Stay,
	booking: Booking | undefined,
	clock: DoorClock,
	policy: Policy,
): Change {
	const keys = keysAmong(booking?.shares ?? [], stay);
	const { daysAhead } = policy;
	if (!booking || keys.length === 0) {
		const dueAt =
			daysAhead !== undefined && stay.start && String(shifted(stay.start, -daysAhead * DAY_MS));
		if (dueAt && clock.knowsPast(dueAt) === false)
			return { outcome: 'later', stay, note: `It gets its key from ${dueAt.replace('T', ' ')}.` };
		return { outcome: 'created', stay, action: { upsert: stay }, isDue: true };
	}

	const share = booking.current;
	const link = linkOf(share, stay.key, clock.now);
	const replaceLink = policy.replaceUnsentLinks && link?.isHidden && !link.sent;
	const fits =
		link &&
		!replaceLink &&
		keys.length === 1 &&
		!hasEnded(share) &&
		hasName(share, stay) &&
		!correctionOf(share, stay, clock.now);
	const isRemembered = !stay.fingerprint || memoOf(share.user).entry === stay.fingerprint;
	return {
		outcome: fits ? 'unchanged' : 'updated',
		stay,
		share,
		link: replaceLink ? undefined : link,
		action: { upsert: { ...stay, replaceLink } },
		isDue: !fits || !isRemembered,
	};
}
