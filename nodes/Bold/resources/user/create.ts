import { aboutNewUser } from '../../access/subjects';
import { assertNewcomerNotBlocked, findOrCreateUser } from '../../access/users/findOrCreate';
import { given } from '../../api/merge';
import { createUser, USERS } from '../../api/users';
import { countryOption, groupAdmin, organizationId } from '../../form/commonFields';
import { additionalFields, optional } from '../../form/field';
import { mayChoose, USER_GROUP } from '../../form/locators';
import { operation } from '../../form/operation';
import { retiredOption } from '../../form/savedSettings';
import { badInput } from '../../transport/failure';
import {
	contact,
	contactHelp,
	invitation,
	invitationBody,
	newUserOutput,
	profile,
	userBody,
} from './fields';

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
		...retiredOption,
	},
	check({ email, phone, firstName, lastName, externalId }) {
		if (email ?? phone ?? firstName ?? lastName ?? externalId) return;
		throw badInput("'Email' and 'Phone' are both empty", 'Give one of them, or at least a name.');
	},
	claim: aboutNewUser,
	async perform(bold, input) {
		const { organizationId, userGroupId, groupAdmin } = input;
		if (userGroupId ?? input.superUser) await assertNewcomerNotBlocked(bold, input, organizationId);
		const invite = given(invitationBody(input, bold.host.timeZone));
		const user = await findOrCreateUser(
			bold,
			input,
			async (contacts) =>
				await createUser(
					bold,
					{
						organizationId,
						...userBody({ ...input, ...contacts }),
						invitation: Object.keys(invite).length > 0 ? invite : undefined,
					},
					{ userGroupId, groupAdmin },
				),
		);
		return { ...user.raw, ...newUserOutput(user) };
	},
});
