import { indexBy, someOf } from '../../../input/lists';
import { badInput, Failure } from '../../../transport/failure';
import type { BookingShare } from '../finder';
import { digestOf } from '../mark';
import { doorKey } from '../stay';
import { BookingsByDates } from './byDates';
import { type Entry, isOver } from './entry';

/*
 * Which stay is which. An entry is the booking with its reference, or with Match By at Dates and
 * Title, the one with its door, dates and title. Failing that, it may be a running stay whose start
 * the feed has moved up (see rolling.ts). A booking from another maker's file is never matched by dates.
 */

/** A booking at Bold. `current` is the share that counts, with its user's full record. */
export interface Booking {
	reference: string;
	shares: BookingShare[];
	current: BookingShare;
	/** It came from a calendar file of another maker than this run's. */
	isForeign: boolean;
}

/** One booking's entries in the list, and the booking itself if Bold has it. */
export type Match = Readonly<{
	reference?: string;
	entries: Entry[];
	/** The entry that decides the key. */
	lead: Entry;
	booking?: Booking;
	/** With a failure, every entry is refused and the booking stays as it is. */
	failure?: Failure;
	note?: string;
	/** Whether the list has moved the start of this running stay up. */
	hasRolled?: boolean;
}>;

/** A match that this file is still putting together. */
type Draft = { -readonly [Name in keyof Match]: Match[Name] };

export type MatchBy = 'reference' | 'datesAndTitle';

/** One stay that returns under a new UID is taken for a new guest. Several mean that the feed renumbers. */
const FEWEST_TO_SUSPECT_THE_FEED = 2;

const NEW_REFERENCE =
	"A booking with the same door, dates and title has left the list, so this is taken for another guest and gets a new link. If this calendar changes its UIDs, set the option 'Match By' to 'Dates and Title'.";

/** Gives each entry its booking at Bold, if it has one. */
export function matchEntries(listed: Entry[], bookings: Booking[], matchBy: MatchBy): Match[] {
	const byReference = new Map(bookings.map((booking) => [booking.reference, booking]));
	const keyOf = (entry: Entry): string | undefined =>
		matchBy === 'reference' || (entry.repeats && entry.reference)
			? entry.reference
			: referenceByDates(entry);
	const matches = [...indexBy(listed, (entry): unknown[] => [keyOf(entry) ?? entry]).values()].map(
		(entries) => matchOf(entries, matchBy),
	);
	if (matchBy === 'datesAndTitle') matchByDates(matches, byReference);
	else matchByReference(matches, byReference);
	return matches;
}

/** Gives the match with other entries in the place of some of its own. */
export function withEntries(match: Match, replace: (entry: Entry) => Entry): Match {
	const entries = match.entries.map(replace);
	return { ...match, entries, lead: entries[match.entries.indexOf(match.lead)] };
}

export function needsKey({ lead, failure }: Match): boolean {
	return !failure && !lead.refusal && !lead.withdrawal && lead.stay?.isOver === false;
}

function matchOf(entries: Entry[], matchBy: MatchBy): Match {
	if (entries.length === 1) return { reference: entries[0].reference, entries, lead: entries[0] };
	// Past entries count only when the reference has no coming one.
	const coming = entries.filter((entry) => !isOver(entry));
	const deciding = coming.length > 0 ? coming : entries;
	const isSeries = deciding.every(({ repeats }) => repeats);
	// Under Dates and Title, a cancelled stay and the one that replaced it look alike, so the one
	// that goes ahead leads.
	const lead =
		deciding.find(({ refusal }) => refusal) ??
		(isSeries || matchBy === 'datesAndTitle' ? nextOf(deciding) : deciding[0]);
	const match = { reference: lead.reference, entries, lead };
	const termsOf = ({ stay, withdrawal, refusal }: Entry): string =>
		JSON.stringify([
			withdrawal?.outcome,
			!refusal && [stay?.source, stay?.start, stay?.end, stay?.key, stay?.guestName],
		]);
	const counting =
		matchBy === 'reference' ? coming : coming.filter(({ withdrawal }) => !withdrawal);
	if (isSeries || new Set(counting.map(termsOf)).size <= 1) return match;
	const subjects = someOf([...new Set(coming.map(({ label }) => label))]);
	const failure = new Failure(`These rows share one reference and differ: ${subjects}`, {
		code: 'Contradiction',
		advice: 'Give each stay, and each door of a stay, a reference of its own.',
	});
	return { ...match, failure };
}

/**
 * Gives the earliest entry that goes ahead, or else the earliest of all. When all are over, it
 * gives the last.
 */
function nextOf(entries: Entry[]): Entry {
	const inOrder = entries.toSorted((a, b) =>
		(a.stay?.start ?? '').localeCompare(b.stay?.start ?? ''),
	);
	if (inOrder.every(isOver)) return inOrder[inOrder.length - 1];
	return inOrder.find(({ withdrawal }) => !withdrawal) ?? inOrder[0];
}

function matchByReference(matches: Draft[], byReference: Map<string, Booking>): void {
	const unmatched = new Map(byReference);
	for (const match of matches) {
		match.booking = byReference.get(match.reference ?? '');
		unmatched.delete(match.reference ?? '');
		if (match.reference === undefined && needsKey(match)) {
			match.failure = badInput(
				'The entry has no UID that can be its reference',
				"Set the option 'Match By' to 'Dates and Title'.",
			);
		}
	}

	const byDates = new BookingsByDates([...unmatched.values()]);
	const returning = matches
		.filter((match) => needsKey(match) && !match.booking && match.lead.title !== undefined)
		.flatMap((match) => {
			const booking = byDates.take(match.lead);
			return booking ? [{ match, booking }] : [];
		});
	if (returning.length < FEWEST_TO_SUSPECT_THE_FEED) {
		for (const { match } of returning) match.note = NEW_REFERENCE;
		return;
	}
	for (const { match, booking } of returning) {
		match.booking = booking;
		match.failure = new Failure(
			`${returning.length} stays have come back with the same door, dates and title under a new reference, so this one keeps the key of ${booking.reference}`,
			{
				code: 'ReferencesChanged',
				advice:
					"If this calendar makes new UIDs at every fetch, set the option 'Match By' to 'Dates and Title'. If these are other guests, cancel the old bookings with Booking › Cancel.",
			},
		);
	}
}

/**
 * Matches by door, dates and title. A booking keeps the reference that it was made with, so
 * switching to this setting ends no link.
 */
function matchByDates(matches: Draft[], byReference: Map<string, Booking>): void {
	const byDates = new BookingsByDates([...byReference.values()]);
	const inOrder = [...matches.filter(needsKey), ...matches.filter((match) => !needsKey(match))];
	for (const match of inOrder) match.booking = byDates.take(match.lead);
	const taken = new Set(matches.map(({ booking }) => booking));
	for (const match of inOrder) {
		const own = referenceByDates(match.lead);
		const isAvailable = (booking?: Booking): boolean =>
			booking !== undefined && !booking.isForeign && !taken.has(booking);
		const [byOwn, byUid] = [own, match.lead.reference].map((reference) =>
			byReference.get(reference ?? ''),
		);
		// This setting is for references that cannot be trusted, so a link never passes by one alone.
		const isSameSeries = match.entries.some(
			({ repeats, title }) => repeats && title === byUid?.current.user.firstName,
		);
		match.booking ??= [byOwn, !needsKey(match) || isSameSeries ? byUid : undefined].find(
			isAvailable,
		);
		taken.add(match.booking);
		const isFree = !byReference.has(own ?? '');
		match.reference =
			match.booking?.reference ??
			(isFree ? own : `${own}-${byReference.get(own ?? '')?.current.id}`);
	}
}

function referenceByDates({ stay, fingerprint, title }: Entry): string | undefined {
	if (!stay) return undefined;
	return `stay-${digestOf(`${doorKey(stay.source)} ${fingerprint ?? [stay.start, stay.end, title].join()}`)}`;
}
