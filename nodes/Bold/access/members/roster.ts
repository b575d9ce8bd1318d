import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { detailsOf } from './identity';
import { fullNameKey } from './names';
import type { Details } from './rows';

export type Member = Readonly<{ user: User; details: Details }>;

/** The present members, indexed by external ID, email and phone. */
export class Roster {
	readonly members: Member[];
	private readonly indexes: Map<Identifier, Map<string, Member[]>>;
	private withoutContactByName?: Map<string, Member[]>;
	private byUserId?: Map<number, Member[]>;

	constructor(users: User[]) {
		this.members = users.map((user) => ({ user, details: detailsOf(user) }));
		this.indexes = new Map(
			IDENTIFIERS.map((kind) => [kind, indexBy(this.members, ({ details }) => [details[kind]])]),
		);
	}

	withId(userId?: number): Member[] {
		this.byUserId ??= indexBy(this.members, ({ user }) => [user.id]);
		return this.byUserId.get(userId ?? 0) ?? [];
	}

	/** The members who have this person's full name, and nothing else by which a row could find them. */
	withOnlyTheNameOf(person: Details): Member[] {
		this.withoutContactByName ??= indexBy(this.members, ({ details }) => [
			(details.email ?? details.phone) ? undefined : fullNameKey(details),
		]);
		if (this.withoutContactByName.size === 0) return [];
		const namesakes = this.withoutContactByName.get(fullNameKey(person) ?? '') ?? [];
		return namesakes.filter(({ details }) => !details.externalId);
	}

	find(kind: Identifier, rows: Array<{ details: Details }>): Member[] {
		const index = this.indexes.get(kind);
		const found = rows.flatMap(({ details }) => index?.get(details[kind] ?? '') ?? []);
		return found.length > 1 ? [...new Set(found)] : found;
	}
}
