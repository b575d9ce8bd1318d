import { ACCOUNTS, getOrganization, organizationOr, signedInOrganization } from '../api/accounts';
import { organizationId } from '../form/commonFields';
import { additionalFields } from '../form/field';
import { operation, type Resource } from '../form/operation';
import { withoutSecrets } from '../transport/secrets';

const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get an organization',
	description:
		"Retrieve the credential's organization, or another, with what its subscription allows",
	endpoints: [ACCOUNTS.signedInOrganization, ACCOUNTS.organization],
	fields: additionalFields({ chosenId: organizationId }),
	async perform(bold, { chosenId }) {
		const own = chosenId ? undefined : await signedInOrganization(bold);
		const { raw } = own ?? (await getOrganization(bold, await organizationOr(bold, chosenId)));
		return withoutSecrets(raw);
	},
});

export const organization: Resource = {
	name: 'Organization',
	value: 'organization',
	operations: [get],
};
