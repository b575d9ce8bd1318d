import { personName } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { Failure } from '../../transport/failure';
import { contradiction, differIn, mismatchOf, type Policy } from './identity';
import { namesAgree, namesDiffer } from './names';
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
	policy: Policy,
): { people: ListedPerson[]; listed: Listed } {
	const people = listed.map((person): Draft => ({ ...person }));
	return { people, listed: new Matcher(roster, policy).match(people) };
}

class Matcher {
	private readonly listed = new Map<Member, 'in' | 'out'>();

	constructor(
		private readonly roster: Roster,
		private readonly policy: Policy,
	) {}

	match(people: Draft[]): Listed {
		// Where two rows match one member, the row that keeps them in goes first.
		const [wanted, refused, out] = [
			people.filter(belongsInGroup),
			people.filter(({ failure }) => failure),
			people.filter(({ outcome }) => outcome === 'inactive'),
		];
		for (const person of [...wanted, ...refused]) this.byIdOrEmail(person);
		for (const person of out) this.usersOfLeaver(person);
		for (const [person, finding] of secondRowsForUsers(people)) Object.assign(person, finding);

		this.byPhone(wanted, (person, holder) => namesAgree(person, holder));
		refuseOnePhoneForTwo(wanted);
		this.byPhone(wanted, (person, holder) => !person.email && !holder.email);
		for (const person of out) this.secondUsersOf(person);
		this.byPhone(wanted, () => true);

		for (const person of people)
			if (belongsInGroup(person)) person.failure = this.doubtAbout(person);
		return this.listed;
	}

	/** For one person the external ID alone decides, and an email only chooses among those who have it. */
	private candidatesFor(person: ListedPerson): { byId: Member[]; byEmail: Member[] } {
		const byId = this.roster.find('externalId', rowsThatCount(person));
		const byEmail = this.roster.find('email', [person]);
		const isById = this.policy.isOnePerson && byId.length > 0;
		return { byId, byEmail: isById ? byEmail.filter((one) => byId.includes(one)) : byEmail };
	}

	/** Someone who is out leaves with every user who has their external ID or email. */
	private usersOfLeaver(person: Draft): void {
		const { byId, byEmail } = this.candidatesFor(person);
		const { isOnePerson, keepUnlisted } = this.policy;
		for (const member of byId) {
			const mismatch = this.link(person, member);
			// Without Keep Unlisted this member goes either way, since no other row keeps them in.
			if (mismatch && keepUnlisted && !this.listed.has(member)) person.failure = mismatch;
		}
		// In a list, the member with the row's email goes even if Bold has a relative's external ID there.
		for (const member of byEmail) this.link(person, member, !isOnePerson && byId.length === 0);
	}

	private byIdOrEmail(person: Draft): void {
		const { roster } = this;
		const rows = rowsThatCount(person);
		const { byId, byEmail } = this.candidatesFor(person);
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
		person.failure =
			mismatch ??
			contradiction(
				`This person fits more than one member: users ${someOf(hits.map(({ user }) => String(user.id)))}`,
			);
	}

	/** Why a person must be refused after all, because a member without a row may be that person. */
	private doubtAbout(person: ListedPerson): Failure | undefined {
		const rows = this.policy.isOnePerson ? [] : rowsThatCount(person);
		const holder = this.unlistedWithPhone(rows).find((one) => mayBe(person, one));
		if (holder) return phoneOfUnlistedMember(holder);
		const { userId, details } = person;
		const isNew = !userId && (details.email ?? details.phone);
		const namesake =
			isNew && this.roster.withOnlyTheNameOf(details).find((one) => !this.listed.has(one));
		return namesake ? nameOfMemberWithoutContact(namesake) : undefined;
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
		if (this.policy.isOnePerson && person.userId) return;
		for (const row of person.rows) {
			for (const holder of this.unlistedWithPhone([row])) {
				if (mismatchOf(row.details, holder.details, this.policy)) continue;
				this.listed.set(holder, 'out');
				person.userId ??= holder.user.id;
			}
		}
	}

	/** Links a person to a member. If they turn out to be different people, it gives the reason instead. */
	private link(person: Draft, member: Member, isCertain = false): Failure | undefined {
		const { id } = member.user;
		const { details, mismatch } = compareWith(person, { id, details: member.details }, this.policy);
		if (mismatch && !isCertain) return mismatch;
		const isOut = person.outcome === 'inactive';
		if (!person.userId) Object.assign(person, { details, userId: id, user: member.details });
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

function nameOfMemberWithoutContact({ user }: Member): Failure {
	return contradiction(
		`A member (user ${user.id}) has this full name and no email or phone, as when they were added in Bold's app, so they may be this person`,
		"If they are, give that user this person's email or phone with User › Update. If they are not, give that user a contact or an external ID of their own.",
	);
}
