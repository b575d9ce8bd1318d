import { indexBy } from '../input/lists';
import type { BoldClient } from '../transport/client';
import { aboutIdentifiers } from './facts';
import { usersById } from './lookups/directory';
import { type Contacts, type Details, detailsOf } from './people/details';
import { whoIsWho } from './people/whoIsWho';

/**
 * For a retry whose first try failed before it found its user: the user whom that try would have
 * found, if a later call has changed or deleted them since.
 */
export async function userBeforeLaterCalls(
	bold: BoldClient,
	person: Details,
): Promise<number | undefined> {
	return (await usersBeforeLaterCalls(bold))(person);
}

/** The same for many people. */
export async function usersBeforeLaterCalls(
	bold: BoldClient,
): Promise<(person: Details) => number | undefined> {
	const sightings = bold.facts.later().filter(({ kind }) => kind === 'seen');
	const unread = await usersById(
		bold,
		sightings.flatMap(({ of, was }) => (was ? [] : Number(of))),
	);
	const users = sightings.map(({ of, was }) => {
		const user = unread.get(Number(of));
		return { id: Number(of), details: (was ?? (user ? detailsOf(user) : {})) as Details };
	});
	const byIdentifier = indexBy(users, ({ details }) => aboutIdentifiers(details));
	return (person) =>
		aboutIdentifiers(person)
			.flatMap((key) => byIdentifier.get(key) ?? [])
			.find(({ details }) => whoIsWho(person, details) === 'theirs')?.id;
}

/** The users whom a call is about. A retry gets those of its first try, whoever has their contacts by now. */
export async function sameUsersOnRetry(
	bold: BoldClient,
	person: Details,
	find: () => Promise<number[]>,
): Promise<number[]> {
	const { found, isRetry } = bold.facts;
	if (!isRetry || found.length === 0) {
		const earlier = await userBeforeLaterCalls(bold, person);
		found.splice(0, Infinity, ...(earlier ? [earlier] : await find()));
	}
	return [...found];
}

export function asContacts(contact: string): Contacts {
	return contact.includes('@') ? { email: contact } : { phone: contact };
}
