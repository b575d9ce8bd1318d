import { organizationOr } from '../../api/accounts';
import { createManagedUser, createUser, getUser, type NewUser, updateUser } from '../../api/users';
import { indexBy } from '../../input/lists';
import { BoldClient } from '../../transport/client';
import { attempt, because } from '../../transport/failure';
import { compareContacts } from '../lookups/contacts';
import { changesFor, detailsOf, mismatchFailure, namesAgree, sharedIdentifier } from './identity';
import { phoneIsTaken } from './match';
import { compareWith, leaveOutPhone, type ListedPerson } from './people';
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
		people: ListedPerson[],
		private readonly target: Target,
	) {
		this.byContact = indexBy(people, ({ details }) => [details.email ?? details.phone]);
	}

	/** Bold answers a second creation with the first one's ID, so nobody is made or invited twice. */
	async findOrCreate(bold: BoldClient, person: ListedPerson): Promise<number> {
		const { details } = person;
		const { email, phone, externalId } = details;
		const { userId, created } = await this.create(bold, details);
		const isWhole = created && this.target.userKind === 'invited';
		Object.assign(person, { userId, created, user: isWhole ? details : { email, phone } });
		if (created || !(phone ?? externalId)) return userId;

		// A 409 does not say which contact matched, and it may have been a phone that someone else has.
		const user = (person.user = detailsOf(await getUser(bold, userId)));
		const isByPhone = sharedIdentifier(details, user) === 'phone';
		const { borrowed } = compareContacts(details, user, 'email');
		// A list can show by the external ID, or by the name of a user without an email, that it is one person.
		if (borrowed && isByPhone && (user.email || !namesAgree(details, user))) {
			leaveOutPhone(Object.assign(person, { userId: undefined }), `user ${userId}`);
			return await this.findOrCreate(bold, person);
		}
		// A user who matches only by phone, and has an email, may be the person of another row.
		const others = [user.email, phone].flatMap(
			(contact) => this.byContact.get(contact ?? '') ?? [],
		);
		const owner = isByPhone && user.email && others.find((other) => other !== person);
		if (owner) throw phoneIsTaken(owner.rows[0].subject);
		const compared = compareWith(person, user);
		if (compared.mismatch) throw mismatchFailure(userId, compared.mismatch);
		if (!person.phoneNote) person.details = compared.details;
		return userId;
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

export async function updateUserOf(bold: BoldClient, person: ListedPerson): Promise<void> {
	if (!changesFor(person.details, person.user ?? {})) return;
	// A group shows only some fields of a user, and a PUT may clear the rest.
	const whole = await getUser(bold, person.userId ?? 0);
	const changes = changesFor(person.details, detailsOf(whole));
	const failure = changes && (await attempt(updateUser(bold, whole, changes)));
	if (!failure) return;
	if (failure.facts.status !== 409 || !changes.phoneNumber || changes.emailAddress)
		throw because('The details were not updated', failure);

	leaveOutPhone(person, 'another user');
	if (changesFor(person.details, detailsOf(whole))) await updateUserOf(bold, person);
	else if (person.outcome === 'updated') person.outcome = 'unchanged';
}
