import { personName } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { Failure } from '../../transport/failure';
import {
	contradiction,
	differIn,
	mismatchFailure,
	mismatchOf,
	namesAgree,
	namesDiffer,
} from './identity';
import {
	belongsInGroup,
	compareWith,
	type Draft,
	type ListedPerson,
	secondRowsForUsers,
	sharingFailure,
} from './people';
import type { Member, Roster } from './roster';
import type { Details, PersonRow } from './rows';

/*
 * Who is who. A listed person is the member with their external ID or email. People share phones and
 * hand them on, so a phone counts only for a member whom no other row has matched, and only if the
 * names and addresses allow it. A row that could be two people is refused, and its member stays.
 */

/** For each member who has a row, whether that row says that they are in or out. */
export type Listed = ReadonlyMap<Member, 'in' | 'out'>;

/** Gives the people with their `userId` or their `failure`, and the members who have a row. */
export function matchMembers(
	listed: readonly ListedPerson[],
	roster: Roster,
): { people: ListedPerson[]; listed: Listed } {
	const people = listed.map((person): Draft => ({ ...person }));
	return { people, listed: new Matcher(roster).match(people) };
}

class Matcher {
	private readonly listed = new Map<Member, 'in' | 'out'>();

	constructor(private readonly roster: Roster) {}

	match(people: Draft[]): Listed {
		// Where two rows match one member, the row that keeps them in goes first.
		const [wanted, refused, out] = [
			people.filter(belongsInGroup),
			people.filter(({ failure }) => failure),
			people.filter(({ outcome }) => outcome === 'inactive'),
		];
		for (const person of [...wanted, ...refused, ...out]) this.byIdOrEmail(person);
		for (const [person, finding] of secondRowsForUsers(people)) Object.assign(person, finding);

		this.byPhone(wanted, (person, holder) => namesAgree(person, holder));
		refuseOnePhoneForTwo(wanted);
		this.byPhone(wanted, (person, holder) => !person.email && !holder.email);
		for (const person of out) this.secondUsersOf(person);
		this.byPhone(wanted, () => true);

		for (const person of people.filter(belongsInGroup) as Draft[]) {
			const holder = this.unlistedWithPhone(rowsThatCount(person)).find((one) =>
				mayBe(person, one),
			);
			if (holder) person.failure = phoneOfUnlistedMember(holder);
		}
		return this.listed;
	}

	private byIdOrEmail(person: Draft): void {
		const { roster } = this;
		const rows = rowsThatCount(person);
		const [byId, byEmail] = [roster.find('externalId', rows), roster.find('email', [person])];
		const hits = [...new Set([...byEmail, ...byId])];
		if (hits.length === 0) return;
		// Rows of a family share an email, and each may have had a user of its own with its own external
		// ID.
		const isFamily = rows.some(({ details }) => differIn('externalId', details, person.details));
		const agreed = [byEmail, isFamily && byEmail.length > 0 ? [] : byId].filter(
			(some) => some.length,
		);
		let fitting = hits.filter((member) => agreed.every((some) => some.includes(member)));
		if (fitting.length > 1)
			fitting = fitting.filter((one) => roster.find('phone', rows).includes(one));

		const mismatch = fitting.length === 1 ? this.link(person, fitting[0]) : undefined;
		if (!belongsInGroup(person) || (fitting.length === 1 && !mismatch)) return;
		person.failure = mismatch
			? mismatchFailure(fitting[0].user.id, mismatch)
			: contradiction(
					`The row fits more than one member: users ${someOf(hits.map(({ user }) => String(user.id)))}`,
				);
	}

	private byPhone(people: Draft[], fits: (person: Details, holder: Details) => boolean): void {
		for (const person of people.filter(({ userId, failure }) => !userId && !failure)) {
			const [holder, ...others] = this.unlistedWithPhone([person]);
			if (holder && others.length === 0 && fits(person.details, holder.details))
				this.link(person, holder);
		}
	}

	/** Someone who is out can have a second user, from a time when their row had only a phone. */
	private secondUsersOf(person: Draft): void {
		for (const row of person.rows) {
			for (const holder of this.unlistedWithPhone([row])) {
				if (mismatchOf(row.details, holder.details)) continue;
				this.listed.set(holder, 'out');
				person.userId ??= holder.user.id;
			}
		}
	}

	/** Links a person to a member. If they turn out to be different people, gives what differs instead. */
	private link(person: Draft, member: Member): string | undefined {
		const { details, mismatch } = compareWith(person, member.details);
		const isOut = person.outcome === 'inactive';
		// An inactive row removes the member with its email, even if Bold has a relative's external ID there.
		if (mismatch && !(isOut && details.email && details.email === member.details.email))
			return mismatch;
		Object.assign(person, { details, userId: member.user.id, user: member.details });
		if (person.outcome === 'added') person.outcome = 'unchanged';
		if (!this.listed.has(member)) this.listed.set(member, isOut ? 'out' : 'in');
		return undefined;
	}

	private unlistedWithPhone(rows: Array<{ details: Details }>): Member[] {
		return this.roster.find('phone', rows).filter((member) => !this.listed.has(member));
	}
}

function rowsThatCount({ rows, outcome }: ListedPerson): PersonRow[] {
	return outcome === 'inactive' ? rows : rows.filter(({ isActive }) => isActive);
}

function refuseOnePhoneForTwo(people: Draft[]): void {
	const byPhone = indexBy(people, ({ userId, failure, details }) => [
		userId || failure || details.email ? undefined : details.phone,
	]);
	for (const sharers of byPhone.values()) {
		if (sharers.length === 1) continue;
		const difference = namesDiffer(sharers[0].details, sharers[1].details) ? 'name' : 'external ID';
		const failure = sharingFailure(sharers.flatMap(rowsThatCount), 'phone', difference);
		for (const person of sharers) person.failure = failure;
	}
}

/** Whether a member without a row, who has this person's phone, may be this person after all. */
function mayBe(person: ListedPerson, { details }: Member): boolean {
	const isOther = (row: PersonRow): boolean =>
		namesDiffer(row.details, details) || differIn('externalId', row.details, details);
	return !person.userId || !rowsThatCount(person).every(isOther);
}

function phoneOfUnlistedMember({ user }: Member): Failure {
	return contradiction(
		`The row has the phone of ${personName(user) ?? 'a member'} (user ${user.id}), who is not on the list, and nothing shows that they are one person`,
		"If they are, give that user the row's email with User › Update. If they are not, take that user out of the group, or clear the row's phone for one run.",
	);
}
