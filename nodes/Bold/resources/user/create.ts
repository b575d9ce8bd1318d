import type { IDataObject } from 'n8n-workflow';
import { onNewUser } from '../../access/decisions';
import { Contacts } from '../../access/lookups/contacts';
import { aboutNewUser } from '../../access/subjects';
import { findOrCreateUser } from '../../access/users/findOrCreate';
import { given } from '../../api/merge';
import { createUser, USERS } from '../../api/users';
import { countryOption, groupAdmin, organizationId } from '../../form/commonFields';
import { additionalFields, optional } from '../../form/field';
import { mayChoose, USER_GROUP } from '../../form/locators';
import { operation } from '../../form/operation';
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
import { recognition, requireChosenContact } from './recognition';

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
		...recognition,
	},
	check({ email, phone, firstName, lastName, externalId, recognizeBy }) {
		requireChosenContact({ email, phone, recognizeBy });
		if (email ?? phone ?? firstName ?? lastName ?? externalId) return;
		throw badInput("'Email' and 'Phone' are both empty", 'Give one of them, or at least a name.');
	},
	claim: aboutNewUser,
	decides: (input) => onNewUser(input, Boolean(input.userGroupId ?? input.superUser)),
	async perform(bold, input) {
		const { organizationId, userGroupId, groupAdmin } = input;
		const invitationTo = ({ email, phone }: Contacts): IDataObject | undefined => {
			// Bold cannot send an invitation to a contact that was left out.
			const { sendEmail, sendSms, ...rest } = invitationBody(input, bold.host.timeZone);
			const invite = given({
				...rest,
				sendEmail: sendEmail && email === input.email,
				sendSms: sendSms && phone === input.phone,
			});
			return Object.keys(invite).length > 0 ? invite : undefined;
		};
		const user = await findOrCreateUser(
			bold,
			input,
			async (contacts) =>
				await createUser(
					bold,
					{
						organizationId,
						...userBody({ ...input, ...contacts }),
						invitation: invitationTo(contacts),
					},
					{ userGroupId, groupAdmin },
				),
		);
		return { ...user.raw, ...newUserOutput(user) };
	},
});
