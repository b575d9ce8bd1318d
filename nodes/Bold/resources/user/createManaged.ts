import { aboutNewUser } from '../../access/subjects';
import { findOrCreateUser } from '../../access/users/findOrCreate';
import { createManagedUser, USERS } from '../../api/users';
import { countryOption } from '../../form/commonFields';
import { operation } from '../../form/operation';
import { retiredOption } from '../../form/savedSettings';
import { badInput } from '../../transport/failure';
import { contact, contactHelp, newUserOutput } from './fields';

export const createManaged = operation({
	name: 'Create Managed',
	value: 'createManaged',
	action: 'Create managed user',
	description: 'Add a user who opens doors with your own app, and needs no Bold account',
	endpoints: [USERS.createManaged],
	fields: {
		contactHelp,
		...contact,
		...countryOption,
		...retiredOption,
	},
	check({ email, phone }) {
		if (!email && !phone) throw badInput("'Email' and 'Phone' are both empty", 'Give one or both.');
	},
	claim: aboutNewUser,
	async perform(bold, input) {
		const user = await findOrCreateUser(
			bold,
			input,
			async (contacts) => await createManagedUser(bold, contacts),
		);
		return newUserOutput(user);
	},
});
