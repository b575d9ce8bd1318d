import { given } from '../../../api/merge';
import { getUser, replacePhone, updateUser } from '../../../api/users';
import type { BoldClient } from '../../../transport/client';
import { attempt, because, Failure } from '../../../transport/failure';
import {
	changesFor,
	type Contact,
	contactsLacking,
	type Details,
	detailsOf,
} from '../../people/details';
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
		const ownerId = leftOut.length === 1 && failure?.info.details?.existingUserId;
		const owner = ownerId ? `user ${ownerId}` : 'another user';
		const rest = leftOut.reduce((one, kind) => withoutContactOf(one, kind, owner), person);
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

/**
 * Takes a phone from a user, and gives their details as Bold shows them afterwards. Bold does not say
 * how a phone is cleared, so this tries their `next` number, null, and leaving the field out.
 */
export async function releasePhone(
	bold: BoldClient,
	userId: number,
	phone?: string,
	next?: string,
): Promise<Details> {
	let user = await getUser(bold, userId);
	for (const phoneNumber of [...(next ? [next] : []), null, undefined]) {
		if (detailsOf(user).phone !== phone) break;
		const refusal = await attempt(replacePhone(bold, user, phoneNumber));
		if (refusal && refusal.info.status !== 400 && refusal.info.status !== 409) throw refusal;
		if (!refusal) user = await getUser(bold, userId);
	}
	if (detailsOf(user).phone !== phone) return detailsOf(user);
	throw new Failure('Bold does not clear it', { code: 'ContactTaken' });
}

export function phoneStays(userId: number, cause: Failure): Failure {
	return because(
		`This person's phone still belongs to user ${userId}, and would sign that user in`,
		cause,
		{
			advice: `Give user ${userId} another number in the list, or remove theirs in Bold's portal.`,
		},
	);
}
