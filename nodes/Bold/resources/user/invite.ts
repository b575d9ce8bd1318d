import { aboutRecord } from '../../access/subjects';
import { getUser, inviteUser, USERS } from '../../api/users';
import { countryOption } from '../../form/commonFields';
import { additionalFields, notice } from '../../form/field';
import { userId } from '../../form/locators';
import { operation } from '../../form/operation';
import { badInput } from '../../transport/failure';
import { contact, invitation, invitationBody } from './fields';

export const invite = operation({
	name: 'Invite',
	value: 'invite',
	action: 'Invite user',
	description: "Send a user an invitation to Bold's app: by email, or else by text message",
	endpoints: [USERS.invite],
	fields: {
		userId,
		help: notice({
			displayName:
				"Bold sends the invitation to the user's email address, or by text message if they have none. Add a field to choose otherwise.",
			name: 'inviteNotice',
			type: 'notice',
			default: '',
		}),
		...additionalFields({ ...contact, ...invitation }),
		...countryOption,
	},
	claim: ({ userId }) => aboutRecord('user', userId),
	async perform(bold, input) {
		const { userId } = input;
		// An address that the builder gives is the only one to use: the stored ones may be outdated.
		const { email: emailAddress, phone: phoneNumber } =
			(input.email ?? input.phone) ? input : await getUser(bold, userId);
		const sendEmail = input.sendEmail ?? (!input.sendSms && Boolean(emailAddress));
		const sendSms = input.sendSms ?? (!emailAddress && input.sendEmail === undefined);
		if ((sendEmail && !emailAddress) || (sendSms && !phoneNumber)) {
			throw badInput(
				`'${sendEmail && !emailAddress ? 'Email' : 'Phone'}' is missing, so the invitation cannot be sent`,
				"Add it under 'Additional Fields'.",
			);
		}
		if (!sendEmail && !sendSms)
			throw badInput(
				"'Invite by Email' and 'Invite by SMS' are both off, so nobody would get an invitation",
				'Switch one of them on.',
			);
		const body = {
			...invitationBody(input, bold.host.timeZone),
			emailAddress,
			sendEmail,
			phoneNumber,
			sendSms,
		};
		await inviteUser(bold, userId, body);
		return { userId, invited: true, sendEmail, sendSms };
	},
});
