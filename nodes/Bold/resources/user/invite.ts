import type { Endpoint } from '../../transport/endpoint';
import { badInput } from '../../transport/failure';
import { textIn } from '../../transport/reply';
import { additionalFields, notice } from '../shared/field';
import { userId } from '../shared/locators';
import { confirmed, steps } from '../shared/operation';
import { contact, countryOption, invitation, invitationBody } from './fields';
import { GET_USER } from './get';

const INVITE: Endpoint = {
	method: 'PUT',
	path: '/v2/users/{userId}/invitation',
	grade: 'reference',
};

export const invite = steps({
	name: 'Invite',
	value: 'invite',
	action: 'Invite a user',
	description: "Send a user an invitation to Bold's app: by email, or else by text message",
	endpoints: [INVITE],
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
	async perform(bold, input) {
		const path = { userId: input.userId };
		// An address that the builder gives is the only one to use: the stored ones may be outdated.
		const user =
			(input.email ?? input.phone)
				? { emailAddress: input.email, phoneNumber: input.phone }
				: (await bold.send({ endpoint: GET_USER, path })).record();
		const [emailAddress, phoneNumber] = [textIn(user.emailAddress), textIn(user.phoneNumber)];
		const sendEmail = input.sendEmail ?? (!input.sendSms && Boolean(emailAddress));
		const sendSms = input.sendSms ?? (!emailAddress && input.sendEmail === undefined);
		if ((sendEmail && !emailAddress) || (sendSms && !phoneNumber)) {
			throw badInput(
				`'${sendEmail && !emailAddress ? 'Email' : 'Phone'}' is missing, so the invitation cannot be sent`,
				"Add it under 'Additional Fields'.",
			);
		}
		const body = {
			...invitationBody(input, bold.host.timeZone),
			emailAddress,
			sendEmail,
			phoneNumber,
			sendSms,
		};
		const reply = await bold.send({ endpoint: INVITE, path, body });
		return confirmed(reply, { ...path, invited: true, sendEmail, sendSms });
	},
});
