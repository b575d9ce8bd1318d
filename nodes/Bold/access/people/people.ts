import { Failure } from '../../transport/failure';
import { CONTACTS, type Details } from './details';
import { doubtAboutFurtherUser, ONE_ID_FOR_TWO, severalUsers } from './doubts';
import { namesAgree } from './names';
import { type KnownUser, UserIndex, type UserKey } from './userIndex';
import { compareUsers } from './whoIsWho';

/*
 * A user belongs to an organization, and an account is whoever accepted its invitation. A door is
 * opened by a person, who can be several users.
 */

export interface Person {
	/** Their users, beginning with the one by which they were found. */
	users: KnownUser[];
	/** Further users who have their external ID, with nothing to show whose they are. */
	unsure: KnownUser[];
	/** The user in a block group by whom this person is blocked. */
	blockedAs?: KnownUser;
}

const NOBODY = new UserIndex([]);

/** The one step that finds all of a person's users among those that were read, and their block. */
export class People {
	/** `blocked` are the members of the block groups. */
	constructor(
		private readonly indexes: UserIndex[],
		readonly blocked = NOBODY,
	) {}

	including(more: UserIndex): People {
		return new People([...this.indexes, more], this.blocked);
	}

	/** Each user once, as the first index that has them shows them. */
	with(key: UserKey, value: unknown): KnownUser[] {
		if (value === undefined) return [];
		const all = [...this.indexes, this.blocked].flatMap((index) => index.with(key, value));
		return eachOnce(all);
	}

	isInBlockGroup({ user }: KnownUser): boolean {
		return this.blocked.with('userId', user.id).length > 0;
	}

	/** The person who has these users. `stated` is what a row says of them, which a block can go by too. */
	personWith(own: KnownUser[], stated: Details = {}): Person {
		const [users, unsure]: KnownUser[][] = [[...own], []];
		for (let at = 0; at < users.length; at++) {
			const { user, details } = users[at];
			const near = [
				...this.with('account', user.account?.id),
				...this.with('externalId', details.externalId),
			];
			for (const other of near) {
				if (hasUser(users, other)) continue;
				const likeness = compareUsers(users[at], other);
				if (likeness === 'one person') users.push(other);
				if (likeness === 'unsure') unsure.push(other);
			}
		}
		return {
			users,
			unsure: unsure.filter((one) => !hasUser(users, one)),
			blockedAs: this.blockOf(users, stated),
		};
	}

	/** The person with this one external ID, email or phone. It throws if that could be two people. */
	personNamedBy({ externalId, email, phone }: Details): Person | undefined {
		const found = externalId
			? this.with('externalId', externalId)
			: [
					...this.with(email ? 'email' : 'phone', email ?? phone),
					...this.with('accountContact', email ?? phone),
				];
		const users = eachOnce(found);
		if (users.length === 0) return undefined;
		// An open invitation to an account's own address is that person's too. A phone can be a household's.
		const invited = users.filter(({ user }) => !user.account?.id);
		const withAccount = users.find(({ user }) => user.account?.id);
		const isInvitedAgain = email && withAccount && invited.length === 1;
		const person = this.personWith(isInvitedAgain ? [withAccount, ...invited] : [users[0]]);
		const others = users.filter((one) => !hasUser(person.users, one));
		if (others.length === 0) return person;
		throw severalUsers(
			users.map(({ user }) => user),
			String(externalId ?? email ?? phone),
			others.some((one) => hasUser(person.unsure, one)) ? ONE_ID_FOR_TWO : undefined,
		);
	}

	/** The doubt about a further user who is blocked, or who `matters` in another way. */
	doubtAbout(
		{ users, unsure, blockedAs }: Person,
		matters?: (user: KnownUser) => unknown,
	): Failure | undefined {
		const further = unsure.find(
			(one) => (!blockedAs && this.isInBlockGroup(one)) || matters?.(one),
		);
		return further && doubtAboutFurtherUser(users[0].user.id, further.user.id);
	}

	/** A blocked person's full name beside their email or phone is them, under whatever ID. */
	private blockOf(users: KnownUser[], stated: Details): KnownUser | undefined {
		if (this.blocked.users.length === 0) return undefined;
		const fitting = (details: Details): KnownUser[] =>
			CONTACTS.flatMap((kind) => this.blocked.with(kind, details[kind])).filter((one) =>
				namesAgree(details, one.details),
			);
		return (
			users.find((one) => this.isInBlockGroup(one)) ??
			[stated, ...users.map(({ details }) => details)].flatMap(fitting)[0]
		);
	}
}

function hasUser(users: KnownUser[], { user }: KnownUser): boolean {
	return users.some((one) => one.user.id === user.id);
}

function eachOnce(users: KnownUser[]): KnownUser[] {
	return users.length > 1 ? users.filter((one, at) => !hasUser(users.slice(0, at), one)) : users;
}

export function userIdsOf({ users }: Person): number[] {
	return users.map(({ user }) => user.id);
}
