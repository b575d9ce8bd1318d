import { aboutNewUser } from '../../access/subjects';
import { given } from '../../api/merge';
import { createUser, USERS } from '../../api/users';
import { countryOption, groupAdmin, organizationId } from '../../form/commonFields';
import { additionalFields, optional } from '../../form/field';
import { mayChoose, USER_GROUP } from '../../form/locators';
import { operation } from '../../form/operation';
import { badInput } from '../../transport/failure';
import { contact, contactHelp, invitation, invitationBody, profile, userBody } from './fields';

const userGroupId = mayChoose(
	USER_GROUP,
	'A group for a new user to join. A user who is already there is not added to it.',
	optional,
);

export const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create user',
	description: "Add a user who opens doors with Bold's app or a web key",
	endpoints: [USERS.create],
	fields: {
		contactHelp,
		...contact,
		...additionalFields({ ...profile, ...invitation, userGroupId, groupAdmin, organizationId }),
		...countryOption,
	},
	check({ email, phone, firstName, lastName, externalId }) {
		if (email ?? phone ?? firstName ?? lastName ?? externalId) return;
		throw badInput("'Email' and 'Phone' are both empty", 'Give one of them, or at least a name.');
	},
	claim: aboutNewUser,
	async perform(bold, input) {
		const { email = null, phone = null, organizationId, userGroupId, groupAdmin } = input;
		const invite = given(invitationBody(input, bold.host.timeZone));
		const { raw, userId, created } = await createUser(
			bold,
			{
				organizationId,
				...userBody(input),
				invitation: Object.keys(invite).length > 0 ? invite : undefined,
			},
			{ userGroupId, groupAdmin },
		);
		return { ...raw, userId, email, phone, created, contactConfirmed: created };
	},
});
