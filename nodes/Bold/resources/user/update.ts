import { aboutRecord } from '../../access/subjects';
import { getUser, updateUser, USERS } from '../../api/users';
import { requireChange } from '../../form/changes';
import { countryOption } from '../../form/commonFields';
import { updateFields } from '../../form/field';
import { userId } from '../../form/locators';
import { operation } from '../../form/operation';
import { contact, profile, userBody } from './fields';

export const update = operation({
	name: 'Update',
	value: 'update',
	action: 'Update user',
	description: 'Change some details of a user, and keep the others',
	endpoints: [USERS.update],
	fields: { userId, ...updateFields({ ...contact, ...profile }), ...countryOption },
	check: (input) => requireChange(userBody(input)),
	claim: ({ userId }) => aboutRecord('user', userId),
	async perform(bold, input) {
		await updateUser(bold, await getUser(bold, input.userId), userBody(input));
		return { userId: input.userId, updated: true };
	},
});
