import type { Contacts, RecognizeBy } from '../../access/lookups/contacts';
import { defaulted, type Field, options, since, until } from '../../form/field';
import { oneOf } from '../../input/simple';
import { does } from '../../input/versions';
import { badInput } from '../../transport/failure';

const chosen = since(
	'checksExistingUser',
	until(
		'needsEveryContact',
		defaulted(
			{
				displayName: 'Recognize People By',
				name: 'recognizeBy',
				type: 'options',
				options: [
					{
						name: 'Email and Phone',
						value: 'both',
						description: 'The user must have every contact that you give',
					},
					{
						name: 'Email',
						value: 'email',
						description: 'For people who have proved that the email is their own',
					},
					{
						name: 'Phone',
						value: 'phone',
						description: 'For people who have proved that the phone is their own',
					},
				],
				default: 'both',
				description:
					'What a user who is already in Bold must have to count as this person. An item that lacks the chosen contact is refused.',
			},
			oneOf(['both', 'email', 'phone']),
		),
	),
);

/** Which contacts an existing user must have. Only version 1.3 lets the builder choose. */
const recognizeBy: Field<RecognizeBy | undefined> = {
	...chosen,
	read: (entry) => (does(entry.version, 'needsEveryContact') ? 'both' : chosen.read(entry)),
};

export const recognition = options({ recognizeBy });

/** The other contact is one that the person has not proved, so it may find nobody's user. */
export function requireChosenContact(input: Contacts & { recognizeBy?: RecognizeBy }): void {
	const { recognizeBy: by } = input;
	if (!by || by === 'both' || input[by]) return;
	throw badInput(
		`'${by === 'email' ? 'Email' : 'Phone'}' is empty, and people are recognized by it`,
		`Send the ${by} that this person has proved to be their own.`,
	);
}
