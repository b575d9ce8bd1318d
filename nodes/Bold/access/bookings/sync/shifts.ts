import { someOf } from '../../../input/lists';
import { Failure } from '../../../transport/failure';
import { BookingsByDates } from './byDates';
import { type Change, type ClockAt, hasHoursOf, hasLiveKey } from './change';
import { type Booking, type Match, needsKey } from './match';

/*
 * Some lists use row numbers as references, so that a reference passes to the next guest when a row
 * goes. That shows when an entry has the door, dates and title of another live booking, whose own
 * entry has changed or gone. No reference of that list can then be trusted.
 */

/** If the references have shifted, fails every change that would move, pass on or take back a key. */
export function holdBackShifts(changes: Change[], bookings: Booking[], clockAt: ClockAt): Change[] {
	const byDates = new BookingsByDates(bookings);
	const matches = changes.flatMap(({ match }) => match ?? []);
	const matchOf = new Map(matches.map((match) => [match.booking, match]));
	const isAsBefore = ({ lead, booking, hasRolled }: Match): boolean =>
		hasRolled === true || byDates.find(lead).some((one) => one === booking);
	const lookalikesOf = (match: Match): Booking[] =>
		needsKey(match) && !isAsBefore(match)
			? byDates.find(match.lead).filter((one) => hasLiveKey(one, clockAt))
			: [];

	const displaced = matches.flatMap((match) =>
		lookalikesOf(match).filter((other) => {
			const own = matchOf.get(other);
			if (own && isAsBefore(own)) return false;
			// A new reference for the hours of a stay that is off is just the next guest.
			const isOff = !own?.lead.stay || (own.lead.withdrawal && hasHoursOf(other, own.lead.stay));
			return match.booking !== undefined || !isOff;
		}),
	);
	if (displaced.length === 0) return changes;

	const failure = shifted([...new Set(displaced.map(({ reference }) => reference))]);
	const isInDoubt = ({ match, outcome }: Change): boolean => {
		if (!match) return outcome === 'cancelled' || outcome === 'shortened';
		const holdsLink = match.booking && (match.lead.repeats || hasLiveKey(match.booking, clockAt));
		return Boolean(holdsLink && !isAsBefore(match)) || lookalikesOf(match).length > 0;
	};
	return changes.map((change) =>
		!change.failure && isInDoubt(change)
			? { reference: change.reference, match: change.match, outcome: 'failed', failure }
			: change,
	);
}

function shifted(references: string[]): Failure {
	return new Failure(
		"The list's references have shifted from one stay to another, as row numbers do, so no key was moved or cancelled",
		{
			code: 'ReferencesChanged',
			advice: `Give each stay an ID that never changes, or set the option 'Match By' to 'Dates and Title'. If the references are right, and a guest has taken over another's dates, cancel these with Booking › Cancel so that they get new links: ${someOf(references, 25)}.`,
		},
	);
}
