import { joinNotes } from '../../../input/lists';
import { DAY_MS } from '../../../input/timeOfDay';
import { shifted } from '../../../input/timeZone';
import { Failure } from '../../../transport/failure';
import type { DoorClock } from '../../lookups/doorClock';
import { hasEnded } from '../../revoke/share';
import { hasName, isOtherGuest, isRenamed, RENAMED } from '../guestNames';
import { linkOf } from '../link';
import { memoOf, remembers } from '../mark';
import { type Door, doorKey, type Stay } from '../stay';
import { correctionOf, keysAmong } from '../terms';
import { type Change, type ClockAt, hasHoursOf, hasLiveKey, leftAlone } from './change';
import { type Entry, isOver } from './entry';
import {
	type Booking,
	type Match,
	type MatchBy,
	matchEntries,
	needsKey,
	withEntries,
} from './match';
import { followRollingStarts } from './rolling';
import { holdBackShifts } from './shifts';
import { planUnlisted } from './unlisted';

/*
 * The plan of Booking › Sync: a coming stay gets a key with its hours, and an entry that is cancelled,
 * skipped or past loses its key. An entry that cannot be read leaves its key as it is.
 */

export interface Policy {
	matchBy?: MatchBy;
	/** The stays are mapped from items, such as a sheet's rows. */
	isOfItems?: boolean;
	daysAhead?: number;
	replaceUnsentLinks?: boolean;
	/** The door of the node. Undefined when each item has its own. */
	fixedDoor?: Door;
}

const REFERENCE_TAKEN = new Failure(
	"The entry has the reference of a booking from another app's calendar file, and other hours",
	{
		code: 'Contradiction',
		advice:
			"Give each calendar a 'List' of its own. If it is one stay, cancel the old booking with Booking › Cancel.",
	},
);

const ANOTHER_GUEST = "The guest's name is another person's, so the link is replaced.";

/** Compares the whole list with the bookings at Bold. It sends no request. */
export function planBookings(
	listed: Entry[],
	bookings: Booking[],
	clocks: Map<string, DoorClock>,
	policy: Policy,
): Change[] {
	const clockAt: ClockAt = (door) => clocks.get(doorKey(door)) as DoorClock;
	const matches = followRollingStarts(
		matchEntries(listed, bookings, policy.matchBy ?? 'reference'),
		bookings,
		clockAt,
	).map((match) => withoutFaultsOfPastEntries(match, clockAt));
	const matched = new Set(matches.map(({ booking }) => booking));
	const unlisted = bookings.filter((booking) => !matched.has(booking));
	const changes = [
		...matches.map((match) => {
			const change = planMatch(match, clockAt, policy);
			return {
				...change,
				reference: match.reference,
				match,
				note: joinNotes(match.note, change.note),
			};
		}),
		...planUnlisted(unlisted, matches, clockAt, policy),
	];
	return policy.matchBy === 'datesAndTitle' ? changes : holdBackShifts(changes, bookings, clockAt);
}

/** A fault in a past entry must not stop the run, unless its booking still has a live key. */
function withoutFaultsOfPastEntries(match: Match, clockAt: ClockAt): Match {
	if (isOver(match.lead) && hasLiveKey(match.booking, clockAt)) return match;
	return withEntries(match, (entry) =>
		isOver(entry) ? { ...entry, refusal: undefined, withdrawal: undefined } : entry,
	);
}

function planMatch(match: Match, clockAt: ClockAt, policy: Policy): Change {
	const { lead, booking } = match;
	const { stay, withdrawal } = lead;
	const failure = lead.refusal ?? match.failure;
	if (failure) return { outcome: 'failed', failure };
	if (stay && needsKey(match)) {
		if (booking?.isForeign && !hasHoursOf(booking, stay) && hasLiveKey(booking, clockAt))
			return { outcome: 'failed', failure: REFERENCE_TAKEN };
		return planKey(stay, booking, clockAt(stay.source), policy);
	}

	const isRemoval = hasLiveKey(booking, clockAt);
	// A cancelled stay loses its key, also when the node has been given another door since.
	const ownDoor = withdrawal?.outcome === 'cancelled' ? undefined : policy.fixedDoor;
	return (
		(booking && leftAlone(booking, ownDoor)) ?? {
			outcome: withdrawal?.outcome ?? 'over',
			stay,
			share: stay ? undefined : booking?.current,
			note: joinNotes(withdrawal?.note, isRemoval && 'Its key is taken back.'),
			action: match.reference === undefined ? undefined : { revoke: true },
			isDue: booking !== undefined,
			isRemoval,
		}
	);
}

function planKey(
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
	if (isOtherGuest(share, stay))
		return {
			outcome: 'updated',
			stay,
			share,
			note: ANOTHER_GUEST,
			action: { upsert: stay },
			isDue: true,
		};
	const link = linkOf(share, stay.key, clock.now);
	const replaceLink = policy.replaceUnsentLinks && link?.isHidden && !link.sent;
	const fits =
		link &&
		!replaceLink &&
		keys.length === 1 &&
		!hasEnded(share) &&
		hasName(share, stay) &&
		!correctionOf(share, stay, clock.now);
	const isRetitled =
		!stay.repeats &&
		!stay.guestName &&
		stay.title !== undefined &&
		memoOf(share.user).entry !== undefined &&
		memoOf(share.user).entry !== stay.memo?.entry &&
		share.user.firstName !== stay.title.slice(0, 100);
	return {
		note: isRetitled || isRenamed(share, stay) ? RENAMED : undefined,
		outcome: fits ? 'unchanged' : 'updated',
		stay,
		share,
		link: replaceLink ? undefined : link,
		action: { upsert: { ...stay, replaceLink } },
		isDue: !fits || !remembers(share.user, stay.memo),
	};
}
