import type { Failure } from '../../transport/failure';
import { contradiction } from './identity';
import { belongsInGroup, type Findings, type ListedPerson, withoutContactOf } from './people';
import type { PersonRow } from './rows';

/**
 * Decides who gets a shared phone, since Bold allows one user for a number. Its present holder
 * keeps it, and next come people with no email.
 */
export function assignPhones(
	people: readonly ListedPerson[],
	holderOf: (person: ListedPerson) => number | undefined,
	updateDetails: boolean,
): Findings {
	const findings: Findings = new Map();
	const given = new Map<string, PersonRow>();
	const wanted = people.filter((person) => belongsInGroup(person) && person.details.phone);
	const needsIt = ({ userId, details }: ListedPerson): boolean => !userId && !details.email;
	for (const person of [...wanted.filter(needsIt), ...wanted.filter((one) => !needsIt(one))]) {
		const { phone = '' } = person.details;
		if (person.user?.phone === phone) continue;
		const userId = holderOf(person);
		const holder = userId ? `user ${userId}` : given.get(phone)?.subject;
		if (holder)
			findings.set(
				person,
				needsIt(person)
					? { failure: phoneIsTaken(holder) }
					: withoutContactOf(person, 'phone', holder),
			);
		else if (!person.userId || updateDetails) given.set(phone, person.rows[0]);
	}
	return findings;
}

export function phoneIsTaken(holder: string): Failure {
	return contradiction(
		`This person has only a phone, which is that of ${holder}`,
		'Give this person an email, or a number of their own.',
	);
}
