import { parseId } from '../../input/simple';
import type { Endpoint } from '../../transport/endpoint';
import { badInput } from '../../transport/failure';
import { objectOf } from '../../transport/reply';
import { groupAdmin, organizationId } from '../shared/commonFields';
import { additionalFields, optional } from '../shared/field';
import { locator } from '../shared/locators';
import { given } from '../shared/merge';
import { steps } from '../shared/operation';
import {
	contact,
	contactHelp,
	countryOption,
	invitation,
	invitationBody,
	profile,
	userBody,
} from './fields';

const CREATE: Endpoint = { method: 'POST', path: '/v2/users', grade: 'reference', expects: 409 };

const userGroupId = optional(
	{
		...locator('User Group', 'userGroupId', 'searchUserGroups'),
		description: 'A group for a new user to join. A user who is already there is not added to it.',
	},
	parseId,
);

export const create = steps({
	name: 'Create',
	value: 'create',
	action: 'Create a user',
	description: "Add a person who opens doors with Bold's app or a web key",
	endpoints: [CREATE],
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
	subjects: ({ email, phone }) => [email, phone],
	async perform(bold, input) {
		const { email = null, phone = null, organizationId, userGroupId, groupAdmin } = input;
		const invite = given(invitationBody(input, bold.host.timeZone));
		const reply = await bold.send({
			// Without an address or a number, Bold has nothing to recognise a second send by.
			endpoint: (email ?? phone) ? CREATE : { ...CREATE, repeat: 'doubles' },
			query: { userGroupId, groupAdmin },
			body: {
				organizationId,
				...userBody(input),
				invitation: Object.keys(invite).length > 0 ? invite : undefined,
			},
		});
		const created = reply.status !== 409;
		return {
			...(created && objectOf(reply.body)),
			userId: reply.id('userId'),
			email,
			phone,
			created,
		};
	},
});
