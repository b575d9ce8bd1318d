import { indexBy, someOf } from '../../../input/lists';
import { badInput, Failure } from '../../../transport/failure';
import { hasEnded } from '../../revoke/share';
import type { BookingShare } from '../finder';
import { digestOf, memoOf } from '../mark';
import { doorKey, type Stay } from '../stay';
import type { Listed } from './resolve';

/** A booking at Bold. Its current share has the whole user. */
export interface Booking {
	reference: string;
	shares: BookingShare[];
	current: BookingShare;
}

/** The entries that are about one booking, and the one among them that decides its key. */
export interface Claim {
	reference?: string;
	entries: Listed[];
	lead: Listed;
	booking?: Booking;
	/** It refuses every entry, and leaves the booking as it is. */
	failure?: Failure;
}

export type MatchBy = 'reference' | 'datesAndTitle';

/** One stay that comes back under a new UID is a new guest. This many is the feed. */
const CHURN = 2;

/** Gives each entry its booking at Bold, if it has one. */
export function claimsOf(listed: Listed[], bookings: Booking[], matchBy: MatchBy): Claim[] {
	const byReference = new Map(bookings.map((booking) => [booking.reference, booking]));
	const keyOf = (entry: Listed): string | undefined =>
		matchBy === 'reference' || (entry.repeats && entry.reference)
			? entry.reference
			: referenceByDates(entry);
	const claims = [...indexBy(listed, (entry): unknown[] => [keyOf(entry) ?? entry]).values()].map(
		(entries) => claimOf(entries, matchBy),
	);
	if (matchBy === 'datesAndTitle') matchByDates(claims, byReference);
	else matchByReference(claims, byReference);
	return claims;
}

export function isWanted({ lead, failure }: Claim): boolean {
	return !failure && !lead.refusal && !lead.withdrawal && lead.stay?.isOver === false;
}

function claimOf(entries: Listed[], matchBy: MatchBy): Claim {
	const refused = entries.find(({ refusal }) => refusal);
	const isSeries = entries.every(({ repeats }) => repeats);
	// Without references, a stay that was cancelled and one that took its place look alike.
	const lead = refused ?? (isSeries || matchBy === 'datesAndTitle' ? nextOf(entries) : entries[0]);
	const claim = { reference: lead.reference, entries, lead };
	const termsOf = ({ stay, withdrawal, refusal }: Listed): string =>
		JSON.stringify([
			withdrawal?.outcome,
			!refusal && [stay?.source, stay?.start, stay?.end, stay?.key, stay?.guestName],
		]);
	const counting =
		matchBy === 'reference' ? entries : entries.filter(({ withdrawal }) => !withdrawal);
	if (entries.length === 1 || isSeries || new Set(counting.map(termsOf)).size <= 1) return claim;
	// What is over on every reading needs no key.
	if (entries.every(({ stay }) => stay?.isOver)) return claim;
	const subjects = someOf([...new Set(entries.map(({ subject }) => subject))]);
	const failure = new Failure(`These rows share one reference and differ: ${subjects}`, {
		code: 'Contradiction',
		advice: 'Give each stay, and each door of a stay, a reference of its own.',
	});
	return { ...claim, failure };
}

/** The present or next occurrence that goes ahead. Failing that, the next that does not, or the last. */
function nextOf(entries: Listed[]): Listed {
	const inOrder = entries.toSorted((a, b) =>
		(a.stay?.start ?? '').localeCompare(b.stay?.start ?? ''),
	);
	const coming = inOrder.filter(({ stay }) => !stay?.isOver);
	return coming.find(({ withdrawal }) => !withdrawal) ?? coming[0] ?? inOrder[inOrder.length - 1];
}

function matchByReference(claims: Claim[], byReference: Map<string, Booking>): void {
	const unclaimed = new Map(byReference);
	for (const claim of claims) {
		claim.booking = byReference.get(claim.reference ?? '');
		unclaimed.delete(claim.reference ?? '');
		if (claim.reference === undefined && isWanted(claim)) {
			claim.failure = badInput(
				'The entry has no UID that can be its reference',
				"Set the option 'Match By' to 'Dates and Title'.",
			);
		}
	}

	const twins = new Twins([...unclaimed.values()]);
	const returning = claims
		.filter((claim) => isWanted(claim) && !claim.booking && claim.lead.title !== undefined)
		.flatMap((claim) => {
			const booking = twins.take(claim);
			return booking ? [{ claim, booking }] : [];
		});
	for (const { claim, booking } of returning.length >= CHURN ? returning : []) {
		claim.booking = booking;
		claim.failure = new Failure(
			`${returning.length} stays have come back with the same door, dates and title under a new reference, so this one keeps the key of ${booking.reference}`,
			{
				code: 'ReferencesChanged',
				advice:
					"If this calendar makes new UIDs at every fetch, set the option 'Match By' to 'Dates and Title'. If these are other guests, cancel the old bookings with Booking › Cancel.",
			},
		);
	}
}

/** A booking keeps the reference that it was made with, so that a switch to this kills no link. */
function matchByDates(claims: Claim[], byReference: Map<string, Booking>): void {
	const twins = new Twins([...byReference.values()]);
	const inOrder = [...claims.filter(isWanted), ...claims.filter((claim) => !isWanted(claim))];
	for (const claim of inOrder) claim.booking = twins.take(claim);
	const taken = new Set(claims.map(({ booking }) => booking));
	for (const claim of inOrder) {
		const own = referenceByDates(claim.lead);
		claim.booking ??= [own, claim.lead.reference]
			.map((reference) => byReference.get(reference ?? ''))
			.find((booking) => booking && !taken.has(booking));
		taken.add(claim.booking);
		const isFree = !byReference.has(own ?? '');
		claim.reference =
			claim.booking?.reference ??
			(isFree ? own : `${own}-${byReference.get(own ?? '')?.current.id}`);
	}
}

function referenceByDates({ stay, fingerprint, title }: Listed): string | undefined {
	if (!stay) return undefined;
	return `stay-${digestOf(`${doorKey(stay.source)} ${fingerprint ?? [stay.start, stay.end, title].join()}`)}`;
}

/** Finds the booking that has an entry's door, dates and title. */
class Twins {
	private readonly index: Map<string, Booking[]>;

	constructor(bookings: Booking[]) {
		// Only a series carries on with a key that has run out, and that has a fingerprint.
		this.index = indexBy(bookings, ({ current }) => {
			const { terms, user } = current;
			const { entry } = memoOf(user);
			if (entry) return [`${doorKey(terms.source)} ${entry}`];
			return [hasEnded(current) ? undefined : hoursKey({ ...current, source: terms.source })];
		});
	}

	take({ lead: { stay, title } }: Claim): Booking | undefined {
		if (!stay) return undefined;
		const byEntry = this.index.get(`${doorKey(stay.source)} ${stay.fingerprint}`);
		if (byEntry?.length) return byEntry.shift();
		// A booking from mapped items has no fingerprint, and its guest's name is all the title it has.
		const byHours = this.index.get(hoursKey(stay)) ?? [];
		const names = [
			title,
			stay.guestName,
			stay.fingerprint || title === undefined ? 'Guest' : undefined,
		];
		const at = byHours.findIndex(({ current }) =>
			names.includes(current.user.firstName ?? 'Guest'),
		);
		return at < 0 ? undefined : byHours.splice(at, 1)[0];
	}
}

function hoursKey({
	source,
	start,
	end,
}: Pick<Stay, 'source' | 'start'> & { end?: string }): string {
	return `${doorKey(source)} ${start} ${end}`;
}
