import { given } from '../../../api/merge';
import { getUser, updateUser } from '../../../api/users';
import type { BoldClient } from '../../../transport/client';
import { attempt, because, Failure } from '../../../transport/failure';
import { changesFor, type Contact, contactsLacking, detailsOf } from '../../people/details';
import { type ListedPerson, withoutContactOf } from '../rows/people';

/** Bold's refusal does not say which contact another user has, so each is left out in turn. */
const LEFT_OUT_IN_TURN: Contact[][] = [[], ['phone'], ['email'], ['email', 'phone']];

/**
 * Writes a person's details to their user. It gives the person as they stand afterwards, or with the
 * reason why the details were not written.
 */
export async function sendDetails(bold: BoldClient, person: ListedPerson): Promise<ListedPerson> {
	if (!changesFor(person.details, person.user ?? {})) return person;
	// A group shows only some fields of a user, and a PUT may clear the rest.
	const whole = await attempt(getUser(bold, person.userId ?? 0));
	if (whole instanceof Failure) return { ...person, failure: whole };
	const user = detailsOf(whole);
	const unchanged = person.outcome === 'updated' ? 'unchanged' : person.outcome;
	if (whole.superUser) return { ...person, details: user, user, outcome: unchanged };

	const lacking = contactsLacking(person.details, user);
	const isNew = (kind: Contact): boolean => lacking.includes(kind);
	let failure: Failure | undefined;
	for (const leftOut of LEFT_OUT_IN_TURN.filter((kinds) => kinds.every(isNew))) {
		const holderId = leftOut.length === 1 && failure?.info.details?.existingUserId;
		const holder = holderId ? `user ${holderId}` : 'another user';
		const rest = leftOut.reduce((one, kind) => withoutContactOf(one, kind, holder), person);
		const changes = changesFor(rest.details, user);
		if (!changes)
			return { ...rest, user, outcome: leftOut.length > 0 ? unchanged : person.outcome };
		failure = (await attempt(updateUser(bold, whole, changes))) ?? undefined;
		if (!failure)
			return { ...rest, user: { ...user, ...given({ ...rest.details }) }, hasSentDetails: true };
		if (failure.info.status !== 409 && failure.info.status !== 400) break;
	}
	return { ...person, failure: because('The details were not updated', failure as Failure) };
}
