import { indexBy } from '../../../input/lists';
import type { Failure } from '../../../transport/failure';
import { differIn, showsNothing } from '../../people/details';
import { fullNameKey } from '../../people/names';
import type { KnownUser, UserIndex } from '../../people/userIndex';
import type { ListedPerson } from '../rows/people';
import type { PersonRow } from '../rows/read';

/** For each member who has a row, their person. */
export type Listed = ReadonlyMap<KnownUser, ListedPerson>;

/**
 * Works out which members a refused or unclear row could be about. Those members must not be
 * removed yet.
 */
export class RefusedRows {
	readonly byMember = new Map<KnownUser, PersonRow>();
	/** For each member whose own row was refused, the reason. */
	readonly refusals = new Map<KnownUser, Failure>();
	/** The members whom a row in doubt may be. That row's item tells of them. */
	readonly doubted = new Set<KnownUser>();
	unplaced = 0;
	/**
	 * Of the rows that match no member, one with a readable email and one without are enough to hold
	 * removals back.
	 */
	private readonly unplacedRows = new Map<boolean, PersonRow>();
	/** A refused row for which Bold named no user. It could be that of a member of whom Bold shows nothing. */
	private rowWithoutUser: PersonRow | undefined;
	private readonly skippedByName: Map<string, ListedPerson[]>;

	constructor(
		people: readonly ListedPerson[],
		roster: UserIndex,
		private readonly listed: Listed,
	) {
		for (const person of people) {
			if (person.doubtfulRow) this.noteUnplaced(person.doubtfulRow);
			for (const row of person.failure ? person.rows : [])
				if (row.isActive) this.noteRefused(person, row, roster);
		}
		this.skippedByName = indexBy(people, ({ outcome, details }) => [
			(outcome === 'skipped' && fullNameKey(details)) || undefined,
		]);
	}

	rowThatCouldBe(member: KnownUser): PersonRow | undefined {
		const { details } = member;
		// A member whose own row says that they are out does not wait for some other, unclear row.
		if (this.byMember.has(member) || this.listed.get(member)?.outcome === 'inactive')
			return this.byMember.get(member);
		if (this.rowWithoutUser && showsNothing(details)) return this.rowWithoutUser;
		// A different external ID does not rule a member out: a family has several, and someone who is
		// hired again gets a new one.
		const couldBe = (row: PersonRow): boolean =>
			row.isGarbled === true || !differIn('email', row.details, details);
		return (
			[...this.unplacedRows.values()].find(couldBe) ??
			this.skippedByName.get(fullNameKey(details) ?? '')?.[0].rows[0]
		);
	}

	private noteRefused(
		{ failure, userId, mayBe }: ListedPerson,
		row: PersonRow,
		roster: UserIndex,
	): void {
		const hits = [
			// Bold's 409 may have matched the row with a member, by an address that the group does not show.
			...[userId, ...(mayBe ?? []).map(({ user }) => user.id)].flatMap((id) =>
				roster.with('userId', id),
			),
			...roster.find('externalId', [row]),
			...roster.find('email', [row]),
		];
		for (const member of hits) {
			this.byMember.set(member, row);
			this.refusals.set(member, failure as Failure);
			if (mayBe) this.doubted.add(member);
		}
		// A row in doubt has been read well, so it can be about no other member.
		if (mayBe) return;

		// People share phones and names, so these may point to a member, and never rule out the others.
		for (const member of [...roster.find('phone', [row]), ...roster.namesakesOf(row.details)])
			if (!this.listed.has(member) && !this.byMember.has(member)) this.byMember.set(member, row);
		if (!userId) this.rowWithoutUser ??= row;
		const isClear = hits.length > 0 || (row.details.email && !row.phoneNote);
		if (row.isGarbled || !isClear) this.noteUnplaced(row);
	}

	private noteUnplaced(row: PersonRow): void {
		this.unplaced++;
		const hasEmail = Boolean(row.details.email && !row.isGarbled);
		if (!this.unplacedRows.has(hasEmail)) this.unplacedRows.set(hasEmail, row);
	}
}
