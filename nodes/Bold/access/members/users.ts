import { organizationOr } from '../../api/accounts';
import { createManagedUser, createUser, getUser, type NewUser, type User } from '../../api/users';
import { indexBy } from '../../input/lists';
import type { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { compareContacts } from '../lookups/contacts';
import { superUserFailure } from '../users/findOrCreate';
import { detailsOf, idReplacedBy, sharedIdentifier, type Policy } from './identity';
import { namesAgree } from './names';
import { compareWith, withoutContactOf, type ListedPerson } from './people';
import { phoneIsTaken } from './phones';
import type { Details } from './rows';

export interface Target extends Policy {
	organizationId?: number;
	userKind: 'managed' | 'invited';
	/** Called when a new person's user is known, before anything is written to it. It may throw. */
	onUser?(user: Pick<User, 'id' | 'externalId'>, created: boolean): Promise<void>;
}

/** Gets the user of each person who is no member yet. */
export class UserFinder {
	private readonly byContact: Map<string, ListedPerson[]>;

	constructor(
		people: readonly ListedPerson[],
		private readonly target: Target,
	) {
		this.byContact = indexBy(people, ({ details }) => [details.email ?? details.phone]);
	}

	/**
	 * Gives the person with their user, or with the reason why they have none. Bold answers a second
	 * creation with the first one's ID, so nobody is made or invited twice.
	 */
	async findOrCreate(bold: BoldClient, listed: ListedPerson): Promise<ListedPerson> {
		const { details } = listed;
		const { email, phone, externalId } = details;
		const answer = await attempt(this.create(bold, details));
		if (answer instanceof Failure) return { ...listed, failure: answer };
		const { userId, created } = answer;
		const isWhole = created && this.target.userKind === 'invited';
		const person = { ...listed, userId, created, user: isWhole ? details : { email, phone } };
		if (!created && !phone && !externalId) return person;
		const checked = await attempt(
			created ? this.announce(person, externalId) : this.check(bold, listed, person),
		);
		return checked instanceof Failure ? { ...person, failure: checked } : checked;
	}

	/** A 409 does not say which contact matched, and it may have been a phone that someone else has. */
	private async check(
		bold: BoldClient,
		listed: ListedPerson,
		person: ListedPerson,
	): Promise<ListedPerson> {
		const { details, userId: id = 0 } = person;
		const whole = await getUser(bold, id);
		const user = detailsOf(whole);
		const isByPhone = sharedIdentifier(details, user) === 'phone';
		const { borrowed } = compareContacts(details, user, 'email');
		// A list can show by the external ID, or by the name of a user without an email, that it is one person.
		if (borrowed && isByPhone && (user.email || user.externalId || !namesAgree(details, user)))
			return await this.findOrCreate(bold, withoutContactOf(listed, 'phone', `user ${id}`));
		const other = sharedIdentifier(details, user)
			? undefined
			: await this.ownUser(bold, listed, id);
		if (other) return other;

		// A user who matches only by phone, and has an email, may be the person of another row.
		const others = [user.email, details.phone].flatMap(
			(contact) => this.byContact.get(contact ?? '') ?? [],
		);
		const owner = isByPhone && user.email && others.find(({ rows }) => rows !== listed.rows);
		if (owner) throw phoneIsTaken(owner.rows[0].subject);
		const { mismatch, details: own } = compareWith(person, { id, details: user }, this.target);
		if (mismatch) throw mismatch;
		if (whole.superUser && this.target.isOnePerson) throw superUserFailure(id);
		const replacedId = this.target.updateDetails ? idReplacedBy(own, user) : undefined;
		const found = {
			...person,
			user,
			replacedId,
			details: person.leftOut ? { ...own, phone: undefined } : own,
		};
		return await this.announce(found, user.externalId);
	}

	/**
	 * For a 409 whose user shows neither of the two contacts that were sent, this asks about each
	 * alone. If only the phone is that user's, it gives the person with a user of their own.
	 */
	private async ownUser(
		bold: BoldClient,
		listed: ListedPerson,
		userId: number,
	): Promise<ListedPerson | undefined> {
		const { details } = listed;
		if (!details.email || !details.phone) return undefined;
		const rest = withoutContactOf(listed, 'phone', `user ${userId}`);
		const byEmail = await this.create(bold, rest.details);
		if (byEmail.userId === userId) return undefined;
		// Where Bold answers with a 409 only when both contacts match, neither leads to that user alone.
		if ((await this.create(bold, { ...details, email: undefined })).userId !== userId)
			return undefined;
		return { ...(await this.findOrCreate(bold, rest)), created: byEmail.created };
	}

	private async announce(person: ListedPerson, externalId?: string): Promise<ListedPerson> {
		await this.target.onUser?.({ id: person.userId ?? 0, externalId }, person.created === true);
		return person;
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
