import { seen, userDetails } from '../../access/facts';
import { assertNotBlocked } from '../../access/people/blocks';
import type { Contacts } from '../../access/people/details';
import { aboutRecord } from '../../access/subjects';
import { getUser, updateUser, USERS } from '../../api/users';
import { requireChange } from '../../form/changes';
import { countryOption } from '../../form/commonFields';
import { updateFields } from '../../form/field';
import { userId } from '../../form/locators';
import { operation } from '../../form/operation';
import { attempt, Failure } from '../../transport/failure';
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
	sets: (input) => userDetails(input.userId, userBody(input)),
	async perform(bold, input) {
		const user = await getUser(bold, input.userId);
		bold.facts.set([seen(user)]);
		if (input.superUser) await assertNotBlocked(bold, user.id, user.organizationId);
		const failure = await attempt(updateUser(bold, user, userBody(input)));
		if (failure) throw failure.info.status === 409 ? contactIsTaken(input, failure) : failure;
		return { userId: input.userId, updated: true };
	},
});

/** Bold's 409 does not say which field it is about, so this names those that it can be. */
function contactIsTaken({ email, phone }: Contacts, { info }: Failure): Failure {
	const labels = [(email ?? !phone) && "'Email'", (phone ?? !email) && "'Phone'"].filter(Boolean);
	return new Failure(
		`${labels.join(' or ')} belongs to another user, so nothing was changed (409)`,
		info,
	);
}
