import { indexBy, someOf } from '../../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../../input/table/columnNames';
import { Failure } from '../../../transport/failure';
import { BLOCKED } from '../../people/blocks';
import { type Details, shares } from '../../people/details';
import { namesConflict } from '../../people/names';
import type { KnownUser } from '../../people/userIndex';
import { contradiction, differenceOf, doubtAbout, type Fit, whoIsWho } from '../../people/whoIsWho';
import type { Policy } from '../policy';
import { belongsInGroup, identitiesOf, type ListedPerson, sharingFailure } from '../rows/people';
import type { PersonRow } from '../rows/read';
import type { Memberships } from './memberships';

interface Candidate {
	member: KnownUser;
	fit: Fit;
	/** The details that this user should have, if they are the person's. */
	details: Details;
}

/** Gives each person of a list the user that `whoIsWho` says is theirs, and no user to two of them. */
export class Matcher {
	/** For each user who has been given out, their person. */
	private readonly owners = new Map<number, ListedPerson>();
	private readonly idsKeptIn: Set<string | undefined>;

	constructor(
		private readonly people: readonly ListedPerson[],
		private readonly memberships: Memberships,
		private readonly policy: Policy,
	) {
		const rows = people.flatMap(rowsThatCount).filter(({ isActive }) => isActive);
		this.idsKeptIn = new Set(rows.map(({ details }) => details.externalId));
	}

	/** Gives the people with their `userId` or their `failure`, as far as the groups show them. */
	match(): ListedPerson[] {
		const people = [...this.people];
		const each = (fits: (person: ListedPerson) => unknown, kinds: Identifier[]): void => {
			for (const kind of kinds)
				for (const [at, person] of people.entries())
					if (!person.userId && fits(person)) people[at] = this.by(kind, person);
		};
		// Where two rows fit one member, the row that keeps them in goes first. People share phones and
		// hand them on, so a phone counts only for a member whom no ID or email has matched.
		const isRefused = ({ failure, outcome }: ListedPerson): unknown =>
			failure && outcome !== 'inactive';
		each(belongsInGroup, ['externalId', 'email']);
		each(isRefused, ['externalId', 'email']);
		each(isOut, ['externalId', 'email']);
		for (const [at, failure] of onePhoneForTwo(people)) people[at] = { ...people[at], failure };
		each(belongsInGroup, ['phone']);
		each(isOut, ['phone']);
		return people.map((person) =>
			person.userId || person.failure ? person : this.unfound(person),
		);
	}

	/** Gives the person with this user, or with a doubt about it. Undefined when it is not theirs. */
	compare(person: ListedPerson, member: KnownUser): ListedPerson | undefined {
		const { fit, details } = this.candidate(person, member);
		if (fit === 'not theirs') return undefined;
		if (fit === 'theirs') return this.link({ ...person, details }, member);
		return { ...person, userId: member.user.id, failure: doubtAbout(member.user.id, fit) };
	}

	/** Gives a person the user that is known to be theirs. */
	link(person: ListedPerson, { user, details: shown }: KnownUser): ListedPerson {
		const { id: userId } = user;
		const owner = this.owners.get(userId);
		const difference =
			owner && belongsInGroup(person) && differenceOf(owner.details, person.details);
		if (difference) {
			const message = `This row and ${owner.rows[0].label} both match user ${userId} in Bold, and they differ in their ${difference}`;
			return { ...person, userId, failure: contradiction(message) };
		}
		if (!owner) this.owners.set(userId, person);
		const linked = { ...person, userId, user: shown };
		if (this.memberships.isBlocked(userId)) return asBlocked(linked);
		const isMember = owner ?? this.memberships.groupsOf(userId).length > 0;
		return {
			...linked,
			outcome: isMember && person.outcome === 'added' ? 'unchanged' : person.outcome,
			// Nothing is written to a super user, whose contacts control the organization.
			details: user.superUser ? shown : person.details,
		};
	}

	private candidate(person: ListedPerson, member: KnownUser): Candidate {
		const { memberships } = this;
		const { user, details: shown } = member;
		const isOldIdOut =
			(memberships.groupsOf(user.id).length === 0 && !memberships.isBlocked(user.id)) ||
			(!this.policy.keepUnlisted && !this.idsKeptIn.has(shown.externalId));
		const identities = identitiesOf(person);
		const withId = identities.filter(({ compared }) => shares('externalId', compared, shown));
		const all = (withId.length > 0 ? withId : identities).map(({ compared, stored }) => ({
			member,
			fit: whoIsWho(compared, shown, isOldIdOut),
			details: person.leftOut?.phone ? { ...stored, phone: undefined } : stored,
		}));
		return all.find(({ fit }) => fit === 'theirs') ?? all[0];
	}

	private by(kind: Identifier, person: ListedPerson): ListedPerson {
		const isLeaving = isOut(person);
		const candidates = this.memberships
			.find(kind, kind === 'externalId' ? person.rows : [person])
			.filter(({ user }) => !this.owners.has(user.id) || (kind !== 'phone' && !isLeaving))
			.map((member) => this.candidate(person, member));
		const theirs = candidates.filter(({ fit }) => fit === 'theirs');
		if (theirs.length > 0)
			return isLeaving ? this.linkAll(person, theirs) : this.linkBest(person, theirs);
		// A whole list removes a member whom no row keeps in, whoever the row that is out is about.
		if (person.failure || (isLeaving && !this.policy.keepUnlisted)) return person;
		for (const { member, fit } of candidates)
			if (typeof fit === 'object')
				return { ...person, failure: doubtAbout(member.user.id, fit, isLeaving) };
		return person;
	}

	/** Someone who is out leaves with every user who is theirs. */
	private linkAll(person: ListedPerson, theirs: Candidate[]): ListedPerson {
		const [first, ...others] = theirs.map(({ member }) => this.link(person, member));
		return { ...first, otherUserIds: others.flatMap(({ userId }) => userId ?? []) };
	}

	/** Among several users of one person, a block decides, and then their email and their phone. */
	private linkBest(person: ListedPerson, theirs: Candidate[]): ListedPerson {
		const preferences = [
			({ member }: Candidate): boolean => this.memberships.isBlocked(member.user.id),
			...IDENTIFIERS.map(
				(kind) =>
					({ member }: Candidate): boolean =>
						shares(kind, person.details, member.details),
			),
		];
		const best = preferences.reduce(
			(some, fits) => (some.some(fits) ? some.filter(fits) : some),
			theirs,
		);
		const [{ member, details }] = best;
		if (best.length === 1 || this.memberships.isBlocked(member.user.id))
			return this.link({ ...person, details }, member);
		const ids = someOf(best.map((one) => String(one.member.user.id)));
		return {
			...person,
			failure:
				person.failure ?? contradiction(`This person fits more than one member: users ${ids}`),
		};
	}

	/** Refuses a person who has no user, if a member without a row could be them all the same. */
	private unfound(person: ListedPerson): ListedPerson {
		const { roster } = this.memberships;
		const { details } = person;
		const hasContact = details.email ?? details.phone;
		const isFree = ({ user }: KnownUser): boolean => !this.owners.has(user.id);
		const isSettled = isOut(person) ? !this.policy.keepUnlisted : !hasContact;
		if (isSettled || !(hasContact ?? details.externalId)) return person;
		const namesake = roster.withOnlyTheNameOf(details).find(isFree);
		if (namesake) return { ...person, failure: nameOfMemberWithoutContact(namesake) };
		if (!isOut(person)) return person;
		const couldBe = (member: KnownUser): boolean =>
			isFree(member) && !member.user.superUser && !member.user.groupAdmin;
		const others = hasContact ? roster.unseen : roster.withoutId;
		const first = others.find(couldBe);
		return first ? { ...person, failure: couldBeMember(first, Boolean(hasContact)) } : person;
	}
}

function isOut({ outcome, failure }: ListedPerson): boolean {
	return outcome === 'inactive' && !failure;
}

function asBlocked(person: ListedPerson): ListedPerson {
	const rows = person.rows.map((row) => ({
		...row,
		isActive: false,
		whyOut: row.whyOut ?? BLOCKED,
	}));
	return { ...person, rows, outcome: 'inactive', failure: undefined };
}

function rowsThatCount({ rows, outcome }: ListedPerson): PersonRow[] {
	return outcome === 'inactive' ? rows : rows.filter(({ isActive }) => isActive);
}

/** The failures, by place, of the people who have nothing but one and the same phone. */
function onePhoneForTwo(people: ListedPerson[]): Array<[number, Failure]> {
	const byPhone = indexBy(people.keys(), (at) => {
		const { userId, details } = people[at];
		return [belongsInGroup(people[at]) && !userId && !details.email ? details.phone : undefined];
	});
	return [...byPhone.values()].flatMap((places) => {
		if (places.length === 1) return [];
		const sharers = places.map((at) => people[at]);
		const difference = namesConflict(sharers[0].details, sharers[1].details)
			? 'name'
			: 'external ID';
		const failure = sharingFailure(sharers.flatMap(rowsThatCount), 'phone', difference);
		return places.map((at): [number, Failure] => [at, failure]);
	});
}

function nameOfMemberWithoutContact({ user }: KnownUser): Failure {
	return contradiction(
		`A member (user ${user.id}) has this full name and no email or phone, as when they were added in Bold's app, so they may be this person`,
		"If they are, give that user this person's email or phone with User › Update. If they are not, give that user a contact or an external ID of their own.",
	);
}

function couldBeMember({ user }: KnownUser, hasContact: boolean): Failure {
	const shown = hasContact ? 'email, phone or external ID' : 'external ID';
	return new Failure(
		`This person is out and was not found, but Bold shows no ${shown} for user ${user.id}, who could be them`,
		{
			code: 'MembersNotShown',
			advice: `Run a Sync that has the external IDs with 'Update Details' on, or give that user their external ID with User › Update.${hasContact ? '' : " Or send this person's email or phone too."}`,
		},
	);
}
