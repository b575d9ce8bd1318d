import { fullName, type User } from '../../api/users';
import { someOf } from '../../input/lists';
import type { Identifier } from '../../input/table/columnNames';
import { Failure } from '../../transport/failure';
import { type Details, IDENTIFIER_WORDS } from './details';
import type { KnownUser } from './userIndex';
import type { Doubt } from './whoIsWho';

/* The messages for doubts. */

const DIFFERENCES = {
	name: ['who has another first name', "this person's first name"],
	externalId: ['who has another external ID', "this person's external ID"],
	nothing: ["who shows nothing else of this person's", "this person's email"],
	groups: [
		"who is in other groups, shows nothing else of this person's",
		"this person's email or full name",
	],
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
	const inEveryList = differs === 'externalId' ? ', and use that one ID in every list' : '';
	return contradiction(
		`Bold has this ${IDENTIFIER_WORDS[shared]} for user ${userId}, ${difference} and may be someone else`,
		`If they are one person, give that user ${cure} with User › Update${inEveryList}. If they are two, ${ifTwo}.`,
	);
}

export function contradiction(
	message: string,
	advice = 'Give each person their own email, phone and external ID, in the list and in Bold.',
): Failure {
	return new Failure(message, { code: 'Contradiction', advice });
}

export const ONE_ID_FOR_TWO = `If they are one person, give both users one full name with User › Update. If they are two, ${IF_TWO.externalId}.`;

/** For a further user who has the external ID of a person's user, with nothing else to go by. */
export function doubtAboutFurtherUser(own: number, further: number): Failure {
	return contradiction(
		`User ${further} has the same external ID as user ${own}, and may be the same person or someone else`,
		ONE_ID_FOR_TWO,
	);
}

/** For someone who is out and was not found, while `couldBeUnfound` holds for this member. */
export function couldBeMember({ user }: KnownUser, { email, phone }: Details): Failure {
	const hasContact = Boolean(email ?? phone);
	const shown = hasContact ? 'email, phone or external ID' : 'external ID';
	return new Failure(
		`This person was not found, but Bold shows no ${shown} for user ${user.id}, who could be them`,
		{
			code: 'MembersNotShown',
			advice: `Run a Sync that has the external IDs with 'Update Details' on, or give that user their external ID with User › Update.${hasContact ? '' : ' Or name this person by their email or phone.'}`,
		},
	);
}

export function severalUsers(
	users: User[],
	contact: string,
	advice = 'Choose the user by ID.',
): Failure {
	const labels = users.map((user) => `${fullName(user) ?? 'no name'} (ID ${user.id})`);
	return new Failure(`'User' fits ${users.length} users: ${someOf(labels)}`, {
		code: 'SeveralMatches',
		got: contact,
		advice,
	});
}

export function nobodyWith(contact: string, hasUserList: boolean): Failure {
	const unseen = hasUserList
		? 'Check what you entered.'
		: 'Bold has no list of users, so only those with a group or a share were searched. Anyone else, such as a super user with neither, needs their ID.';
	return new Failure("'User' fits nobody in Bold", {
		code: 'NoMatch',
		got: contact,
		advice: `${unseen} Someone who was invited by link may show no address at all: find them by name in Access › Get Many.`,
	});
}
