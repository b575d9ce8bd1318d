import { aboutNewUser } from '../../access/subjects';
import { createManagedUser, USERS } from '../../api/users';
import { countryOption } from '../../form/commonFields';
import { operation } from '../../form/operation';
import { badInput } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { contact, contactHelp } from './fields';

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
	},
	check({ email, phone }) {
		if (!email && !phone) throw badInput("'Email' and 'Phone' are both empty", 'Give one or both.');
	},
	claim: aboutNewUser,
	async perform(bold, { email, phone }) {
		const { userId, created } = await createManagedUser(bold, { email, phone });
		return withNulls({ userId, email, phone, created, contactConfirmed: created });
	},
});
