import type { Endpoint } from '../../transport/endpoint';
import { updateFields } from '../shared/field';
import { userId } from '../shared/locators';
import { merged, pick, requireChange } from '../shared/merge';
import { confirmed, steps } from '../shared/operation';
import { contact, countryOption, profile, userBody } from './fields';
import { GET_USER } from './get';

const UPDATE: Endpoint = { method: 'PUT', path: '/v2/users/{userId}', grade: 'reference' };

/** They limit who can accept an invitation. The node does not offer them, and must not clear them. */
const SIGN_IN_RULES = [
	'autoEmailMatch',
	'requireEmailMatch',
	'authOrganizationId',
	'emailMatchCredentialFilter',
];

export const update = steps({
	name: 'Update',
	value: 'update',
	action: 'Update a user',
	description: 'Change some details of a user, and keep the others',
	endpoints: [UPDATE],
	fields: { userId, ...updateFields({ ...contact, ...profile }), ...countryOption },
	check: (input) => requireChange(userBody(input)),
	subjects: ({ userId }) => [`user ${userId}`],
	async perform(bold, input) {
		const path = { userId: input.userId };
		const user = (await bold.send({ endpoint: GET_USER, path })).record();
		const body = { ...pick(user, SIGN_IN_RULES), ...merged(user, userBody(input)) };
		return confirmed(await bold.send({ endpoint: UPDATE, path, body }), { ...path, updated: true });
	},
});
