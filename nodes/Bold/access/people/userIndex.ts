import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import type { Identifier } from '../../input/table/columnNames';
import { contactsOf, type Details, detailsOf } from './details';
import { fullNameKey } from './names';

export type KnownUser = Readonly<{ user: User; details: Details }>;

export function knownUser(user: User): KnownUser {
	return { user, details: detailsOf(user) };
}

const KEYS = {
	userId: ({ user }) => [user.id],
	externalId: ({ details }) => [details.externalId],
	email: ({ details }) => [details.email],
	phone: ({ details }) => [details.phone],
	fullName: ({ details }) => [fullNameKey(details)],
	account: ({ user }) => [user.account?.id],
	accountContact: ({ user }) => Object.values(contactsOf(user.account ?? {})),
} satisfies Record<string, (known: KnownUser) => unknown[]>;

export type UserKey = keyof typeof KEYS;

/** Some users, and the ways to look them up. Each index is built when it is first needed. */
export class UserIndex {
	readonly users: KnownUser[];
	private readonly indexes = new Map<UserKey, Map<unknown, KnownUser[]>>();
	private withoutExternalId?: KnownUser[];

	constructor(users: User[]) {
		this.users = users.map(knownUser);
	}

	get withoutId(): KnownUser[] {
		return (this.withoutExternalId ??= this.users.filter(({ details }) => !details.externalId));
	}

	with(key: UserKey, value: unknown): KnownUser[] {
		if (value === undefined) return [];
		const index = this.indexes.get(key) ?? indexBy<KnownUser, unknown>(this.users, KEYS[key]);
		this.indexes.set(key, index);
		return index.get(value) ?? [];
	}

	/** The users who have this identifier of one of these people. */
	find(kind: Identifier, people: ReadonlyArray<{ details: Details }>): KnownUser[] {
		const found = people.flatMap(({ details }) => this.with(kind, details[kind]));
		return found.length > 1 ? [...new Set(found)] : found;
	}

	/** The users who have this person's full name, and no external ID. */
	namesakesOf(person: Details): KnownUser[] {
		if (this.withoutId.length === 0) return [];
		return this.with('fullName', fullNameKey(person)).filter(({ details }) => !details.externalId);
	}
}
