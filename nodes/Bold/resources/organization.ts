import { selfTest } from '../access/selfTest/selfTest';
import { ACCOUNTS, getOrganization, organizationOr, signedInOrganization } from '../api/accounts';
import { CODE_ROUTES } from '../api/authorizations';
import { OAUTH } from '../api/oauth';
import { SHARES } from '../api/shares';
import { USER_GROUPS } from '../api/userGroups';
import { USERS } from '../api/users';
import { organizationId } from '../form/commonFields';
import { additionalFields, notice, optional, options } from '../form/field';
import { operation, type Resource } from '../form/operation';
import { singleRunOperation } from '../form/singleRunOperation';
import { parseRedirectUri } from '../input/url';
import { withoutSecrets } from '../transport/secrets';
import { redirectUri } from './oauth/fields';

const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get organization',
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

const selfTestOperation = singleRunOperation({
	name: 'Self-Test',
	value: 'selfTest',
	action: 'Run self test for organization',
	description:
		'Check with throwaway records whether Bold answers as this node expects for your organization',
	endpoints: [
		USERS.createManaged,
		CODE_ROUTES.integration,
		CODE_ROUTES.impersonate,
		OAUTH.exchange,
		OAUTH.signOut,
		USER_GROUPS.create,
		SHARES.create,
		USERS.create,
	],
	fields: {
		help: notice({
			displayName:
				"This makes a throwaway user, groups and a booking at Bold, marked n8n-self-test, and removes them again. Their shares last one minute, next year. It never activates a lock, and changes nothing that it did not make. The report holds no secret and nobody's details.",
			name: 'selfTestNotice',
			type: 'notice',
			default: '',
		}),
		...options({
			redirectUri: optional(
				{
					...redirectUri.property,
					required: undefined,
					description:
						"To see whom a code signs in, give the address that Bold has for your app's client. The credential needs that client's ID and secret.",
				},
				parseRedirectUri,
			),
		}),
	},
	unordered: 'It changes only records that it has made itself',
	perform: async (newClient, input) => await selfTest(newClient, input.redirectUri),
});

export const organization: Resource = {
	name: 'Organization',
	value: 'organization',
	operations: [get, selfTestOperation],
};
