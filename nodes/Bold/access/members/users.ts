import { organizationOr } from '../../api/accounts';
import { createManagedUser, createUser, getUser, updateUser, type NewUser } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import { compareContacts } from '../lookups/contacts';
import { changesFor, detailsOf, mismatchFailure, namesAgree, sharedIdentifier } from './identity';
import { compareWith, withoutPhone, type ListedPerson } from './people';
import { phoneIsTaken } from './phones';
import type { Policy } from './plan';
import type { Details } from './rows';

export interface Target extends Policy {
	organizationId?: number;
	userKind: 'managed' | 'invited';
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
		if (created || !(phone ?? externalId)) return person;

		// A 409 does not say which contact matched, and it may have been a phone that someone else has.
		const whole = await attempt(getUser(bold, userId));
		if (whole instanceof Failure) return { ...person, failure: whole };
		const user = detailsOf(whole);
		const isByPhone = sharedIdentifier(details, user) === 'phone';
		const { borrowed } = compareContacts(details, user, 'email');
		// A list can show by the external ID, or by the name of a user without an email, that it is one person.
		if (borrowed && isByPhone && (user.email || !namesAgree(details, user)))
			return await this.findOrCreate(bold, withoutPhone(listed, `user ${userId}`));
		// A user who matches only by phone, and has an email, may be the person of another row.
		const others = [user.email, phone].flatMap(
			(contact) => this.byContact.get(contact ?? '') ?? [],
		);
		const owner = isByPhone && user.email && others.find(({ rows }) => rows !== listed.rows);
		if (owner) return { ...person, user, failure: phoneIsTaken(owner.rows[0].subject) };
		const { mismatch, details: own } = compareWith(person, user);
		if (mismatch) return { ...person, user, failure: mismatchFailure(userId, mismatch) };
		return { ...person, user, details: person.phoneNote ? details : own };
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

/** Gives the person as they stand after their details were sent, or with the reason why those were not. */
export async function updateUserOf(bold: BoldClient, person: ListedPerson): Promise<ListedPerson> {
	if (!changesFor(person.details, person.user ?? {})) return person;
	// A group shows only some fields of a user, and a PUT may clear the rest.
	const whole = await attempt(getUser(bold, person.userId ?? 0));
	if (whole instanceof Failure) return { ...person, failure: whole };
	const changes = changesFor(person.details, detailsOf(whole));
	const failure = changes && (await attempt(updateUser(bold, whole, changes)));
	if (!failure) return person;
	if (failure.facts.status !== 409 || !changes.phoneNumber || changes.emailAddress)
		return { ...person, failure: because('The details were not updated', failure) };

	const rest = withoutPhone(person, 'another user');
	if (changesFor(rest.details, detailsOf(whole))) return await updateUserOf(bold, rest);
	return rest.outcome === 'updated' ? { ...rest, outcome: 'unchanged' } : rest;
}
