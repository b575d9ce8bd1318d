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
	compareWith,
	belongsInGroup,
	leaveOutPhone,
	type ListedPerson,
	refuseSecondRowsForUser,
	sharingFailure,
} from './people';
import type { Member, Roster } from './roster';
import type { PersonRow } from './rows';

/*
 * Who is who. A listed person is the member with their external ID or email. People share phones and
 * hand them on, so a phone counts only for a member whom no other row has matched, and only if the
 * names and addresses allow it. A row that could be two people is refused, and its member stays.
 */

/** Sets each person's `userId`, or their `failure`. */
export function matchMembers(people: ListedPerson[], roster: Roster): void {
	// Where two rows match one member, the row that keeps them in goes first.
	const [wanted, refused, out] = [
		people.filter(belongsInGroup),
		people.filter(({ failure }) => failure),
		people.filter(({ outcome }) => outcome === 'inactive'),
	];
	for (const person of [...wanted, ...refused, ...out]) matchByIdOrEmail(person, roster);
	refuseSecondRowsForUser(people);

	const byPhone = (
		some: ListedPerson[],
		fits: (person: ListedPerson, holder: Member) => unknown,
	): void => {
		for (const person of some.filter(({ userId, failure }) => !userId && !failure)) {
			const [holder, ...others] = roster
				.find('phone', [person])
				.filter(({ listedAs }) => !listedAs);
			if (holder && others.length === 0 && fits(person, holder)) linkToMember(person, holder);
		}
	};
	byPhone(wanted, (person, holder) => namesAgree(person.details, holder.details));
	refuseOnePhoneForTwo(wanted);
	byPhone(wanted, (person, holder) => !person.details.email && !holder.details.email);
	// Someone who is out can have a second user, from a time when their row had only a phone.
	for (const person of out) {
		for (const row of person.rows) {
			const holders = roster.find('phone', [row]).filter(({ listedAs }) => !listedAs);
			for (const holder of holders.filter(({ details }) => !mismatchOf(row.details, details))) {
				holder.listedAs = person;
				person.userId ??= holder.user.id;
			}
		}
	}
	byPhone(wanted, () => true);

	for (const person of people.filter(belongsInGroup)) {
		const holder = roster.find('phone', rowsThatCount(person)).find((one) => mayBe(person, one));
		if (holder) person.failure = phoneOfUnlistedMember(holder);
	}
}

/**
 * Decides who gets a shared phone, since Bold allows one user for a number. Its present holder
 * keeps it, and next come people with no email.
 */
export function assignPhones(
	people: ListedPerson[],
	holderOf: (person: ListedPerson) => number | undefined,
	updateDetails: boolean,
): void {
	const given = new Map<string, PersonRow>();
	const wanted = people.filter((person) => belongsInGroup(person) && person.details.phone);
	const needsIt = ({ userId, details }: ListedPerson): boolean => !userId && !details.email;
	for (const person of [...wanted.filter(needsIt), ...wanted.filter((one) => !needsIt(one))]) {
		const { phone = '' } = person.details;
		if (person.user?.phone === phone) continue;
		const userId = holderOf(person);
		const holder = userId ? `user ${userId}` : given.get(phone)?.subject;
		if (!holder) {
			if (!person.userId || updateDetails) given.set(phone, person.rows[0]);
		} else if (needsIt(person)) person.failure = phoneIsTaken(holder);
		else leaveOutPhone(person, holder);
	}
}

export function phoneIsTaken(holder: string): Failure {
	return contradiction(
		`The row has only a phone, which is that of ${holder}`,
		'Give this person an email, or a number of their own.',
	);
}

function rowsThatCount({ rows, outcome }: ListedPerson): PersonRow[] {
	return outcome === 'inactive' ? rows : rows.filter(({ isActive }) => isActive);
}

function matchByIdOrEmail(person: ListedPerson, roster: Roster): void {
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

	const mismatch = fitting.length === 1 ? linkToMember(person, fitting[0]) : undefined;
	if (!belongsInGroup(person) || (fitting.length === 1 && !mismatch)) return;
	person.failure = mismatch
		? mismatchFailure(fitting[0].user.id, mismatch)
		: contradiction(
				`The row fits more than one member: users ${someOf(hits.map(({ user }) => String(user.id)))}`,
			);
}

/** Links a person to a member. If they turn out to be different people, gives what differs instead. */
function linkToMember(person: ListedPerson, member: Member): string | undefined {
	const { details, mismatch } = compareWith(person, member.details);
	// An inactive row removes the member with its email, even if Bold has a relative's external ID there.
	const isOut =
		person.outcome === 'inactive' && details.email && details.email === member.details.email;
	if (mismatch && !isOut) return mismatch;
	Object.assign(person, { details, userId: member.user.id, user: member.details });
	if (person.outcome === 'added') person.outcome = 'unchanged';
	member.listedAs ??= person;
	return undefined;
}

function refuseOnePhoneForTwo(people: ListedPerson[]): void {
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
function mayBe(person: ListedPerson, { listedAs, details }: Member): boolean {
	if (listedAs) return false;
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
