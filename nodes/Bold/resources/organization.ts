import type { Endpoint } from '../transport/endpoint';
import {
	GET_SIGNED_IN_ORGANIZATION,
	organizationOr,
	signedInOrganization,
} from '../transport/identity';
import { withoutSecrets } from '../transport/secrets';
import { organizationId } from './shared/commonFields';
import { additionalFields } from './shared/field';
import { type Resource, steps } from './shared/operation';

const GET_BY_ID: Endpoint = { method: 'GET', path: '/v1/organizations/{id}', grade: 'reference' };

const get = steps({
	name: 'Get',
	value: 'get',
	action: 'Get an organization',
	description:
		"Retrieve the credential's organization, or another, with what its subscription allows",
	endpoints: [GET_SIGNED_IN_ORGANIZATION, GET_BY_ID],
	fields: additionalFields({ chosenId: organizationId }),
	async perform(bold, { chosenId }) {
		const own = chosenId ? undefined : await signedInOrganization(bold);
		if (own) return withoutSecrets(own);
		const id = await organizationOr(bold, chosenId);
		return withoutSecrets((await bold.send({ endpoint: GET_BY_ID, path: { id } })).record());
	},
});

export const organization: Resource = {
	name: 'Organization',
	value: 'organization',
	operations: [get],
};
