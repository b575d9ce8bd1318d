import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { Failure } from '../../transport/failure';
import { type Details, differIn, IDENTIFIER_WORDS, sharedIdentifier, shares } from './details';
import { namesAgree, namesConflict } from './names';

/** A user who has one of a person's identifiers, and may still be someone else. */
export interface Doubt {
	shared: Identifier;
	differs: 'name' | 'externalId' | 'nothing';
}

export type Fit = 'theirs' | 'not theirs' | Doubt;

/**
 * The one place that decides whether a user is a person's. `isOldIdOut` says that the user's external
 * ID is known to be that of someone who is out, so that the person's ID may replace it.
 */
export function whoIsWho(person: Details, user: Details, isOldIdOut = false): Fit {
	const shared = sharedIdentifier(person, user);
	if (!shared) return 'not theirs';
	const theirsIf = (isSo: boolean, differs: Doubt['differs']): Fit =>
		isSo ? 'theirs' : { shared, differs };
	const hasOtherId = differIn('externalId', person, user);

	if (shared === 'externalId') {
		const sharesContact = shares('email', person, user) || shares('phone', person, user);
		return theirsIf(sharesContact || !namesConflict(person, user), 'name');
	}
	if (shared === 'email' && !hasOtherId) return theirsIf(!namesConflict(person, user), 'name');
	if (shared === 'email') return theirsIf(isOldIdOut && namesAgree(person, user), 'externalId');
	if (hasOtherId || differIn('email', person, user) || namesConflict(person, user))
		return 'not theirs';
	return theirsIf(!person.email || namesAgree(person, user), 'nothing');
}

const DIFFERENCES = {
	name: ['who has another first name', "this person's first name"],
	externalId: ['who has another external ID', "this person's external ID"],
	nothing: ["who shows nothing else of this person's", "this person's email"],
};

const IF_TWO: Record<Identifier, string> = {
	externalId: 'give them different external IDs, for example with a prefix for each list',
	email:
		'give this person an email of their own, or, if the address has passed to them, give that user another one',
	phone:
		"leave this person's phone out, or, if the number has passed to them, give that user another one",
};

/** It names only the user's ID, because a workflow may pass the message on to whoever called its webhook. */
export function doubtAbout(userId: number, { shared, differs }: Doubt, isOut = false): Failure {
	const [difference, cure] = DIFFERENCES[differs];
	const ifTwo =
		isOut && shared !== 'externalId' ? `leave this person's ${shared} out` : IF_TWO[shared];
	return contradiction(
		`Bold has this ${IDENTIFIER_WORDS[shared]} for user ${userId}, ${difference} and may be someone else`,
		`If they are one person, give that user ${cure} with User › Update. If they are two, ${ifTwo}.`,
	);
}

/** Names the field that shows two rows to be different people, if there is one. */
export function differenceOf(a: Details, b: Details): string | undefined {
	const kind = IDENTIFIERS.find((one) => differIn(one, a, b));
	if (kind) return IDENTIFIER_WORDS[kind];
	return sharedIdentifier(a, b) !== 'externalId' && namesConflict(a, b) ? 'name' : undefined;
}

export function contradiction(
	message: string,
	advice = 'Give each person their own email, phone and external ID, in the list and in Bold.',
): Failure {
	return new Failure(message, { code: 'Contradiction', advice });
}
