import { fullName, type User } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { Failure } from '../../transport/failure';
import { contactsOf, type Details, detailsOf, showsNothing } from './details';
import { namesConflict } from './names';

/*
 * A user belongs to an organization, and an account is the person who accepted its invitation.
 * Someone who was invited by link has an address only on their account, and can be several users.
 */

/** Only a share shows an account's address, which then holds for every user of that account. */
export function withAccountContacts(users: User[]): User[] {
	const accounts = new Map(
		users.flatMap(({ account }) =>
			account?.id && (account.email ?? account.phone) ? [[account.id, account]] : [],
		),
	);
	return users.map((user) => {
		const account = accounts.get(user.account?.id ?? 0);
		return account && account !== user.account ? { ...user, account } : user;
	});
}

/**
 * Finds all the users that one person is. The same user may be passed in several times, from
 * different lists.
 */
export class People {
	/** The users of whom Bold shows no name, contact or external ID, as it may for a managed user. */
	readonly unseen: number[];
	private readonly byContact: Map<string, User[]>;
	private readonly byExternalId: Map<string, User[]>;
	private readonly byAccount: Map<number, User[]>;
	private readonly accountOf: Map<number, number>;

	constructor(users: User[]) {
		this.byContact = indexBy(users, (user) =>
			[user, user.account ?? {}].flatMap((person) => Object.values(contactsOf(person))),
		);
		this.byExternalId = indexBy(users, (user) => [detailsOf(user).externalId]);
		const seen = new Set(
			users.filter((user) => user.account ?? !showsNothing(user)).map(({ id }) => id),
		);
		this.unseen = [...new Set(users.map(({ id }) => id))].filter((id) => !seen.has(id));
		this.byAccount = indexBy(users, ({ account }) => [account?.id]);
		this.accountOf = new Map(
			users.flatMap(({ id, account }) => (account?.id ? [[id, account.id]] : [])),
		);
	}

	ofAccount(accountId?: number): number[] {
		return [...new Set(this.byAccount.get(accountId ?? 0)?.map(({ id }) => id))];
	}

	/** Gives the user IDs of the person with this external ID, email or phone, or none. */
	find({ externalId, email, phone }: Details): number[] {
		return externalId ? this.withExternalId(externalId) : this.withContact(email ?? phone ?? '');
	}

	/** Two lists can each have a number 9, so it throws if the users' names conflict. */
	private withExternalId(externalId: string): number[] {
		const users = eachOnce(this.byExternalId.get(externalId));
		if (users.some((a) => users.some((b) => namesConflict(a, b))))
			throw severalUsers(users, externalId);
		return users.map(({ id }) => id);
	}

	/**
	 * Gives the user IDs of the person with this email or phone, or none. It throws if two people
	 * have it.
	 */
	withContact(contact: string): number[] {
		const users = eachOnce(this.byContact.get(contact));
		const accounts = new Set(users.flatMap(({ id }) => this.accountOf.get(id) ?? []));
		const withoutAccount = users.filter(({ id }) => !this.accountOf.has(id));
		// An open invitation to an account's own address is that person's too. A phone can be a household's.
		const isOnePerson =
			accounts.size + withoutAccount.length <= 1 ||
			(accounts.size === 1 && withoutAccount.length === 1 && contact.includes('@'));
		if (!isOnePerson) throw severalUsers(users, contact);
		return [...new Set([...users.map(({ id }) => id), ...this.ofAccount([...accounts][0])])];
	}
}

function eachOnce(users: User[] = []): User[] {
	return [...new Map(users.map((user) => [user.id, user])).values()];
}

export function severalUsers(users: User[], contact: string): Failure {
	const labels = users.map((user) => `${fullName(user) ?? 'no name'} (ID ${user.id})`);
	return new Failure(`'User' fits ${users.length} users: ${someOf(labels)}`, {
		code: 'SeveralMatches',
		got: contact,
		advice: 'Choose the user by ID.',
	});
}

export function nobodyWith(contact: string, hasUserList: boolean): Failure {
	const unseen = hasUserList
		? 'Check what you entered.'
		: 'Bold has no list of users, so only those with a group or a share were searched. Anyone else, such as a super user with neither, needs their ID.';
	return new Failure("'User' fits nobody in Bold", {
		code: 'NoMatch',
		got: contact,
		advice: `${unseen} Someone who was invited by link may show no address at all: find them by name in Access › Get Many.`,
	});
}
