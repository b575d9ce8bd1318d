import { organizationOr } from '../../../api/accounts';
import { given } from '../../../api/merge';
import {
	createManagedUser,
	createUser,
	getUser,
	type NewUser,
	type User,
} from '../../../api/users';
import { indexBy } from '../../../input/lists';
import type { BoldClient } from '../../../transport/client';
import { attempt, Failure } from '../../../transport/failure';
import { aboutIdentifiers } from '../../facts';
import { type Contacts, type Details, sharedIdentifier } from '../../people/details';
import { knownUser } from '../../people/userIndex';
import { phoneIsTaken } from '../plan/takenContacts';
import { belongsInGroup, type ListedPerson, type Policy, withoutContactOf } from '../rows/people';
import { Matcher } from './matcher';
import type { Memberships } from './memberships';

export interface Target extends Policy {
	organizationId?: number;
	userKind: 'managed' | 'invited';
	/** Called with a user whom Bold has named, before anything is decided about them. It may throw. */
	onUser?(user: User): Promise<void>;
}

/** Whether only Bold's answer to a creation can show this person's user. */
export function needsUser(person: ListedPerson): boolean {
	const { userId, details } = person;
	return belongsInGroup(person) && !userId && Boolean(details.email ?? details.phone);
}

/** Finds the users of a list's people: first among the members, and then by asking Bold. */
export class UserFinder {
	readonly matcher: Matcher;
	private byIdentifier?: Map<string, ListedPerson[]>;

	constructor(
		private readonly people: readonly ListedPerson[],
		private readonly memberships: Memberships,
		readonly target: Target,
	) {
		this.matcher = new Matcher(people, memberships, target);
	}

	/**
	 * Gives the person with their user, or with the reason why they have none. Bold answers a second
	 * creation with the first one's ID, so nobody is made or invited twice.
	 */
	async findOrCreate(bold: BoldClient, person: ListedPerson): Promise<ListedPerson> {
		const answer = await attempt(this.create(bold, person.details));
		if (answer instanceof Failure) return { ...person, failure: answer };
		const found = await attempt(this.withUser(bold, person, answer));
		return found instanceof Failure ? { ...person, userId: answer.userId, failure: found } : found;
	}

	private async withUser(
		bold: BoldClient,
		listed: ListedPerson,
		{ userId: id, created }: NewUser,
	): Promise<ListedPerson> {
		const { details } = listed;
		const { email, phone, ...rest } = details;
		const person = { ...listed, created };
		// With an email alone there is nothing to compare, unless the user could be a blocked person's.
		const hasOnlyEmail = !phone && Object.keys(given(rest)).length === 0;
		if (created || (hasOnlyEmail && this.memberships.people.blocked.users.length === 0)) {
			const shown = created && this.target.userKind === 'invited' ? details : { email, phone };
			return this.matcher.link(person, { user: { id, raw: {} }, details: shown });
		}

		const member = knownUser(await getUser(bold, id));
		await this.target.onUser?.(member.user);
		const hidden = sharedIdentifier(details, member.details)
			? {}
			: await this.hiddenContacts(bold, details, id);
		if ('userId' in hidden)
			return await this.withUser(bold, withoutContactOf(listed, 'phone', `user ${id}`), hidden);

		const known = { ...member.details, ...given({ ...hidden }) };
		const owner =
			sharedIdentifier(details, known) === 'phone' && this.otherPersonWith(known, listed);
		const found = owner ? undefined : this.matcher.compare(person, { ...member, details: known });
		if (found) return { ...found, user: member.details };
		if (!email || !phone) throw phoneIsTaken(owner ? owner.rows[0].label : `user ${id}`);
		return await this.findOrCreate(bold, withoutContactOf(listed, 'phone', `user ${id}`));
	}

	/**
	 * For a 409 whose user shows none of the contacts that were sent, this gives those that the user
	 * has. If that is only the phone, it gives the user whom the email alone leads to.
	 */
	private async hiddenContacts(
		bold: BoldClient,
		details: Details,
		userId: number,
	): Promise<Contacts | NewUser> {
		const { email, phone } = details;
		if (!email || !phone) return { email, phone };
		const byEmail = await this.create(bold, { ...details, phone: undefined });
		if (byEmail.userId === userId) return { email };
		// Where Bold answers with a 409 only when both contacts match, neither leads to that user alone.
		const byPhone = await this.create(bold, { ...details, email: undefined });
		return byPhone.userId === userId ? byEmail : { email, phone };
	}

	/** A user who fits only by a phone may be another row's, by their external ID or email. */
	private otherPersonWith(
		{ externalId, email }: Details,
		person: ListedPerson,
	): ListedPerson | undefined {
		this.byIdentifier ??= indexBy(this.people, ({ details }) => aboutIdentifiers(details));
		return aboutIdentifiers({ externalId, email })
			.flatMap((key) => this.byIdentifier?.get(key) ?? [])
			.find(({ rows }) => rows !== person.rows);
	}

	private async create(bold: BoldClient, details: Details): Promise<NewUser> {
		if (this.target.userKind === 'managed') return await createManagedUser(bold, details);
		const { firstName, lastName, externalId, email, phone } = details;
		return await createUser(bold, {
			organizationId: await organizationOr(bold, this.target.organizationId),
			firstName,
			lastName,
			externalId,
			emailAddress: email,
			phoneNumber: phone,
			invitation: { sendEmail: Boolean(email), sendSms: !email },
		});
	}
}
