import type { User } from '../../api/users';
import { indexBy } from '../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { type Details, detailsOf, showsNothing } from './details';
import { fullNameKey } from './names';

export type Member = Readonly<{ user: User; details: Details }>;

export function memberOf(user: User): Member {
	return { user, details: detailsOf(user) };
}

/** The present members, indexed by external ID, email and phone. */
export class Roster {
	readonly members: Member[];
	/** The members who have no external ID. */
	readonly withoutId: Member[];
	/** The members of whom Bold shows nothing, so that only its 409 can tell whose they are. */
	readonly unseen: Member[];
	private readonly indexes: Map<Identifier, Map<string, Member[]>>;
	private withoutContactByName?: Map<string, Member[]>;
	private byUserId?: Map<number, Member[]>;

	constructor(users: User[]) {
		this.members = users.map(memberOf);
		this.withoutId = this.members.filter(({ details }) => !details.externalId);
		this.unseen = this.withoutId.filter(({ details }) => showsNothing(details));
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
		this.withoutContactByName ??= indexBy(this.withoutId, ({ details }) => [
			(details.email ?? details.phone) ? undefined : fullNameKey(details),
		]);
		if (this.withoutContactByName.size === 0) return [];
		return this.withoutContactByName.get(fullNameKey(person) ?? '') ?? [];
	}

	find(kind: Identifier, rows: Array<{ details: Details }>): Member[] {
		const index = this.indexes.get(kind);
		const found = rows.flatMap(({ details }) => index?.get(details[kind] ?? '') ?? []);
		return found.length > 1 ? [...new Set(found)] : found;
	}
}
