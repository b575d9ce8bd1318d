import type { User } from '../../../api/users';
import { indexBy, someOf } from '../../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../../input/table/columnNames';
import { Failure } from '../../../transport/failure';
import { BLOCKED } from '../../people/blocks';
import { type Details, differIn, shares } from '../../people/details';
import { contradiction, doubtAbout, ONE_ID_FOR_TWO } from '../../people/doubts';
import { namesAgree, namesConflict } from '../../people/names';
import { People, type Person, userIdsOf } from '../../people/people';
import { type KnownUser, UserIndex } from '../../people/userIndex';
import { type Circumstances, differenceOf, type Fit, whoIsWho } from '../../people/whoIsWho';
import {
	belongsInGroup,
	identitiesOf,
	inDoubt,
	isOut,
	type ListedPerson,
	type Policy,
	sharingFailure,
} from '../rows/people';
import type { PersonRow } from '../rows/read';
import { Memberships } from './memberships';

interface Candidate {
	known: KnownUser;
	fit: Fit;
	/** The details that this user should have, if they are the person's. */
	details: Details;
}

type Find = (kind: Identifier, people: ReadonlyArray<{ details: Details }>) => KnownUser[];

/** Gives each person of a list the users that `access/people` says are theirs, and no user to two of them. */
export class Matcher {
	/** For each user who has been given out, their person. */
	private readonly owners = new Map<number, ListedPerson>();
	private readonly idsKeptIn: Set<string | undefined>;
	private people: People;

	constructor(
		private readonly listed: readonly ListedPerson[],
		readonly memberships: Memberships,
		private readonly policy: Policy,
	) {
		const rows = listed.flatMap(rowsThatCount).filter(({ isActive }) => isActive);
		this.idsKeptIn = new Set(rows.map(({ details }) => details.externalId));
		this.people = memberships.people;
	}

	/** Gives the people with their `userId` or their `failure`, as far as the members and the blocked show them. */
	amongMembers(): ListedPerson[] {
		const people = [...this.listed];
		const find: Find = (kind, some) => this.memberships.find(kind, some);
		// Where two rows fit one member, the row that keeps them in goes first. People share phones and
		// hand them on, so a phone counts only for a member whom no ID or email has matched.
		const isRefused = ({ failure, outcome }: ListedPerson): unknown =>
			failure && outcome !== 'inactive';
		for (const fits of [belongsInGroup, isRefused, isOut])
			this.each(people, fits, ['externalId', 'email'], find);
		for (const [at, failure] of onePhoneForTwo(people)) people[at] = { ...people[at], failure };
		for (const fits of [belongsInGroup, isOut]) this.each(people, fits, ['phone'], find);
		return people;
	}

	/** Looks for the newcomers among users who are no members, so that a former member stays one user. */
	amongOthers(found: readonly ListedPerson[], searched: User[]): ListedPerson[] {
		const people = [...found];
		const { outsiders } = this.memberships;
		const more = new UserIndex(
			searched.filter(({ id }) => this.people.with('userId', id).length === 0),
		);
		this.people = this.people.including(more);
		const find: Find = (kind, some) => [outsiders, more].flatMap((index) => index.find(kind, some));
		this.each(people, belongsInGroup, ['externalId', 'email'], find);
		return people;
	}

	/** Gives the person with this user, or with a doubt about it. Undefined when it is not theirs. */
	compare(person: ListedPerson, known: KnownUser): ListedPerson | undefined {
		const { fit, details } = this.candidate(person, known);
		if (fit === 'not theirs') return undefined;
		if (fit === 'theirs') return this.link({ ...person, details }, known);
		return inDoubt({ ...person, userId: known.user.id }, [known], doubtAbout(known.user.id, fit));
	}

	/** Gives a person the user that is known to be theirs, with that user's further ones. */
	link(person: ListedPerson, known: KnownUser): ListedPerson {
		const { memberships, people } = this;
		const { user, details: shown } = known;
		const whole = people.personWith([known], person.details);
		const owner = this.owners.get(user.id);
		if (!owner) this.owners.set(user.id, person);
		const created = person.created ?? false;
		const linked = {
			...person,
			userId: user.id,
			otherUserIds: userIdsOf(whole).slice(1),
			user: shown,
			created,
		};
		const isLeaving = isOut(person) || whole.blockedAs !== undefined;
		const staysWithoutRow = (one: KnownUser): unknown =>
			isLeaving &&
			this.policy.keepUnlisted &&
			memberships.isMember(one.user.id) &&
			!this.owners.has(one.user.id);
		const doubt = people.doubtAbout(whole, staysWithoutRow);
		if (whole.blockedAs) return { ...asBlocked(linked), failure: doubt };

		const difference =
			owner && belongsInGroup(person) && differenceOf(owner.details, person.details);
		if (difference) {
			const message = `This row and ${owner.rows[0].label} both match user ${user.id} in Bold, and they differ in their ${difference}`;
			return { ...person, userId: user.id, failure: contradiction(message) };
		}
		if (doubt)
			return inDoubt({ ...person, userId: user.id }, [...whole.unsure, ...whole.users], doubt);
		const isMember = owner ?? memberships.isMember(user.id);
		const keepsId =
			differIn('externalId', person.details, shown) &&
			memberships.otherGroupsOf(user.id).length > 0;
		const details = keepsId ? { ...person.details, externalId: shown.externalId } : person.details;
		return {
			...linked,
			outcome: isMember && person.outcome === 'added' ? 'unchanged' : person.outcome,
			// Nothing is written to a super user, whose contacts control the organization.
			details: user.superUser ? shown : details,
			isSuperUser: user.superUser,
			keepsId,
		};
	}

	private each(
		people: ListedPerson[],
		fits: (person: ListedPerson) => unknown,
		kinds: Identifier[],
		find: Find,
	): void {
		for (const kind of kinds)
			for (const [at, person] of people.entries())
				if (!person.userId && fits(person)) people[at] = this.by(kind, person, find);
	}

	private by(kind: Identifier, person: ListedPerson, find: Find): ListedPerson {
		const isLeaving = isOut(person);
		const isOpen = (known: KnownUser): boolean =>
			!this.owners.has(known.user.id) ||
			(!isLeaving && (kind !== 'phone' || this.people.isInBlockGroup(known)));
		const candidates = find(kind, kind === 'externalId' ? person.rows : [person])
			.filter(isOpen)
			.map((known) => this.candidate(person, known));
		const best = bestOf(person, candidates);
		const mayBe = candidates.filter(({ fit }) => fit !== 'not theirs').map(({ known }) => known);
		const isOnePerson =
			best.length === 1 ||
			(best.length > 1 && isAmong(this.people.personWith([best[0].known]), best));
		if (isOnePerson) return this.link({ ...person, details: best[0].details }, best[0].known);

		// A whole list removes a member whom no row keeps in, whoever the row that is out is about.
		const stays = ({ user }: KnownUser): unknown =>
			this.policy.keepUnlisted || this.memberships.protectedGroupsOf(user.id).length;
		if (person.failure || (isLeaving && !mayBe.some(stays))) return person;
		if (best.length > 1) return inDoubt(person, mayBe, fitsSeveral(best));
		for (const { known, fit } of candidates)
			if (typeof fit === 'object')
				return inDoubt(person, mayBe, doubtAbout(known.user.id, fit, isLeaving));
		return person;
	}

	private candidate(person: ListedPerson, known: KnownUser): Candidate {
		const { user, details: shown } = known;
		const circumstances = this.circumstancesOf(person, known);
		const identities = identitiesOf(person);
		const withId = identities.filter(({ compared }) => shares('externalId', compared, shown));
		const all = (withId.length > 0 ? withId : identities).map(({ compared, stored }) => ({
			known,
			fit: whoIsWho(compared, shown, circumstances),
			details: person.leftOut?.phone ? { ...stored, phone: undefined } : stored,
		}));
		const theirs = all.find(({ fit }) => fit === 'theirs');
		// A shared user outlasts the row that gave it its name and ID, and keeps them.
		const isShared =
			this.policy.shareUserByEmail &&
			shares('email', person.details, shown) &&
			this.memberships.isMember(user.id) &&
			!this.owners.has(user.id);
		return theirs ?? (isShared ? { known, fit: 'theirs', details: shown } : all[0]);
	}

	private circumstancesOf(person: ListedPerson, known: KnownUser): Circumstances {
		const { user, details } = known;
		const isMember = this.memberships.isMember(user.id);
		const isBlocked = this.people.isInBlockGroup(known);
		const hasOtherGroups = this.memberships.otherGroupsOf(user.id).length > 0;
		const isOldIdOut =
			(!isMember && !isBlocked) ||
			(!this.policy.keepUnlisted && !this.idsKeptIn.has(details.externalId)) ||
			// An ID that stays for another list's sake must not refuse this person's second post.
			(this.policy.keepUnlisted === true && hasOtherGroups && !isOut(person));
		return { isOldIdOut, isBlocked, isOfAnotherList: hasOtherGroups && !isMember && !isBlocked };
	}
}

/** Among the users that are a person's by the table, their email decides, then their phone, and then their name. */
function bestOf({ details }: ListedPerson, candidates: Candidate[]): Candidate[] {
	const theirs = candidates.filter(({ fit }) => fit === 'theirs');
	if (theirs.length < 2) return theirs;
	const preferences = [
		...IDENTIFIERS.map(
			(kind) =>
				({ known }: Candidate) =>
					shares(kind, details, known.details),
		),
		({ known }: Candidate) => namesAgree(details, known.details),
	];
	return preferences.reduce((some, fits) => (some.some(fits) ? some.filter(fits) : some), theirs);
}

function isAmong(person: Person, candidates: Candidate[]): boolean {
	return candidates.every(({ known }) => userIdsOf(person).includes(known.user.id));
}

function fitsSeveral(candidates: Candidate[]): Failure {
	const ids = someOf(candidates.map(({ known }) => String(known.user.id)));
	return contradiction(`This person fits more than one user: ${ids}`, ONE_ID_FOR_TWO);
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
