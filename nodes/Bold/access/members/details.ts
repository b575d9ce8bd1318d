import { given } from '../../api/merge';
import { getUser, updateUser } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { attempt, because, Failure } from '../../transport/failure';
import type { Contact } from '../lookups/contacts';
import { changesFor, detailsOf, type Policy } from './identity';
import { type ListedPerson, withoutContactOf } from './people';

/**
 * Writes a person's details to their user. It gives the person as they stand afterwards, or with the
 * reason why the details were not written.
 */
export async function sendDetails(
	bold: BoldClient,
	person: ListedPerson,
	{ isOnePerson }: Policy,
): Promise<ListedPerson> {
	if (!changesFor(person.details, person.user ?? {})) return person;
	// A group shows only some fields of a user, and a PUT may clear the rest.
	const whole = await attempt(getUser(bold, person.userId ?? 0));
	if (whole instanceof Failure) return { ...person, failure: whole };
	const user = detailsOf(whole);

	// Bold's 409 does not say which contact another user has, so each is left out in turn.
	const ways: Contact[][] = [[], ['phone'], ...(isOnePerson ? EMAIL_TOO : [])];
	const isNew = (kind: Contact): unknown =>
		person.details[kind] && person.details[kind] !== user[kind];
	let failure: Failure | void = undefined;
	for (const leftOut of ways.filter((kinds) => kinds.every(isNew))) {
		const rest = leftOut.reduce((one, kind) => withoutContactOf(one, kind, 'another user'), person);
		const changes = changesFor(rest.details, user);
		const isNeedless = !changes && leftOut.length > 0 && person.outcome === 'updated';
		if (!changes) return { ...rest, user, outcome: isNeedless ? 'unchanged' : person.outcome };
		failure = await attempt(updateUser(bold, whole, changes));
		if (!failure)
			return { ...rest, user: { ...user, ...given({ ...rest.details }) }, hasSentDetails: true };
		if (failure.facts.status !== 409) break;
	}
	return { ...person, failure: because('The details were not updated', failure as Failure) };
}

const EMAIL_TOO: Contact[][] = [['email'], ['email', 'phone']];
