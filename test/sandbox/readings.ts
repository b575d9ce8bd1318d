const DELETES = ['works', '404', '405', 'changes nothing'] as const;

/** What Bold's documents leave open, and each way to read it. The first is the sandbox's default. */
export const READINGS = {
	deleteShare: DELETES,
	deleteUser: DELETES,
	userList: ['works', '404'],
	sharePaging: ['as other lists', 'whole list', 'pages of 50', 'offset ignored'],
	shareFilter: ["the receiver's", 'ignored', 'matches nothing'],
	shareExternalId: ['shown', 'left out'],
	shareWebKey: ['shown', 'left out'],
	put: ['clears', 'keeps'],
	putSource: ['taken', 'ignored'],
	conflict: ['{userId}', '{id}', '{user: {id}}', 'a bare number'],
	managedContacts: ['shown', 'left out until written'],
	receiverName: ['as written', 'changed by an admin'],
	autoRemove: ['from the end of access', "from the user's creation"],
	webKeyRefusal: ['403', '400'],
	bulk: ['any length', '400 past 100'],
	eventsWithoutDevice: ['all devices', '400'],
	eventHistory: ['more than a week', 'a week'],
	authorizationUser: ['named', 'ignored', 'retired', 'refused (400)', 'refused (403)'],
	impersonate: ['works', 'absent (405)', 'absent (404)', 'not allowed (400)', 'not allowed (403)'],
} as const;

export type Readings = {
	-readonly [Question in keyof typeof READINGS]: (typeof READINGS)[Question][number];
};

export function defaultReadings(): Readings {
	return Object.fromEntries(
		Object.entries(READINGS).map(([question, [first]]) => [question, first]),
	) as Readings;
}

export const CONFLICTS = ['the email or the phone', 'only the email', 'only both'] as const;

/** What a PUT of a user does with a contact that another user has. */
export const TAKEN_CONTACTS = ['409', '400', 'accepted'] as const;
