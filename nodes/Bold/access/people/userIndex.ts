import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { type Details, detailsOf, showsNothing } from './details';
import { fullNameKey } from './names';

export type KnownUser = Readonly<{ user: User; details: Details }>;

export function knownUser(user: User): KnownUser {
	return { user, details: detailsOf(user) };
}

/** The present members, indexed by external ID, email and phone. */
export class UserIndex {
	readonly users: KnownUser[];
	/** The members who have no external ID. */
	readonly withoutId: KnownUser[];
	/** The members of whom Bold shows nothing, so that only its 409 can tell whose they are. */
	readonly unseen: KnownUser[];
	private readonly indexes: Map<Identifier, Map<string, KnownUser[]>>;
	private withoutContactByName?: Map<string, KnownUser[]>;
	private byUserId?: Map<number, KnownUser[]>;

	constructor(users: User[]) {
		this.users = users.map(knownUser);
		this.withoutId = this.users.filter(({ details }) => !details.externalId);
		this.unseen = this.withoutId.filter(({ details }) => showsNothing(details));
		this.indexes = new Map(
			IDENTIFIERS.map((kind) => [kind, indexBy(this.users, ({ details }) => [details[kind]])]),
		);
	}

	withId(userId?: number): KnownUser[] {
		this.byUserId ??= indexBy(this.users, ({ user }) => [user.id]);
		return this.byUserId.get(userId ?? 0) ?? [];
	}

	/** The members who have this person's full name, and nothing else by which a row could find them. */
	withOnlyTheNameOf(person: Details): KnownUser[] {
		this.withoutContactByName ??= indexBy(this.withoutId, ({ details }) => [
			(details.email ?? details.phone) ? undefined : fullNameKey(details),
		]);
		if (this.withoutContactByName.size === 0) return [];
		return this.withoutContactByName.get(fullNameKey(person) ?? '') ?? [];
	}

	find(kind: Identifier, rows: Array<{ details: Details }>): KnownUser[] {
		const index = this.indexes.get(kind);
		const found = rows.flatMap(({ details }) => index?.get(details[kind] ?? '') ?? []);
		return found.length > 1 ? [...new Set(found)] : found;
	}
}
